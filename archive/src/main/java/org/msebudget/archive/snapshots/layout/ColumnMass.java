package org.msebudget.archive.snapshots.layout;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.msebudget.core.Text;

/** Holds the layers' thicknesses against surface pressure, and finds the cells under the ground. */
final class ColumnMass {
  /** As a share of surface pressure, beyond what storage explains. */
  private static final double SLACK = 1e-5;

  private ColumnMass() {}

  /** Refuses a column whose layers do not add up to {@code ps - top}, beyond {@code slack} Pa. */
  static void require(
      Slab slab, double[] dp, double[] ps, double top, RunColumns columns, double slack) {
    double[] sums = new double[ps.length];
    for (int n = 0; n < dp.length; n++) {
      sums[n % ps.length] += dp[n];
    }
    for (int n = 0; n < ps.length; n++) {
      if (Math.abs(sums[n] - (ps[n] - top)) > slack + SLACK * ps[n]) {
        throw slab.source()
            .bad(
                "adds up to "
                    + Text.number(sums[n])
                    + " Pa"
                    + slab.at(columns.place(n))
                    + ", which is "
                    + Text.number(sums[n] - ps[n] + top)
                    + " Pa from ps - ptop, "
                    + Text.number(ps[n])
                    + " - "
                    + Text.number(top)
                    + " Pa. Are all layers there, with 0 only under the ground, are both moist or both dry, and is ptop right?");
      }
    }
  }

  static BitSet underGround(double[] dp) {
    BitSet cells = new BitSet();
    IntStream.range(0, dp.length).filter(n -> dp[n] == 0).forEach(cells::set);
    return cells;
  }
}

package org.msebudget.core.column;

import java.util.function.IntPredicate;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.mesh.Neighbourhood;
import org.msebudget.core.mesh.PlaneFit;

/** The eastward and the northward weight, per radius, of each of a block's neighbours in turn. */
final class PlaneWeights {
  /** Where every neighbour is present. */
  final double[] all;

  private final PlaneFit[] fits;
  private final int[] starts;
  private final double[] eastward = new double[Grid.MOST_NEIGHBOURS];
  private final double[] northward = new double[Grid.MOST_NEIGHBOURS];

  /** {@code starts} is as in {@link ListBlock}. */
  PlaneWeights(Neighbourhood mesh, int[] columns, int[] starts) {
    this.starts = starts;
    fits = new PlaneFit[columns.length];
    all = new double[2 * starts[columns.length]];
    for (int i = 0; i < columns.length; i++) {
      fits[i] = new PlaneFit(mesh, columns[i]);
      fit(i, neighbour -> true, all);
    }
  }

  /** Writes one column's weights, for those of its neighbours that are used, to their place. */
  void fit(int column, IntPredicate used, double[] weights) {
    fits[column].weigh(used, eastward, northward);
    for (int at = starts[column], n = 0; at < starts[column + 1]; at++, n++) {
      weights[2 * at] = eastward[n];
      weights[2 * at + 1] = northward[n];
    }
  }
}

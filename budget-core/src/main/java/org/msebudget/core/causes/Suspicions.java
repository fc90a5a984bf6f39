package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.msebudget.core.Text;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.terms.StepInput;

/** Signs of a wrong coupling that no leak shows. */
public final class Suspicions {
  /**
   * A column's wind crosses the isobars if its pressure work is over this share of what a wind of
   * its strength would do, blowing straight across those that balance it.
   */
  static final double CROSSES = 0.2;

  /** The share of the columns with such a wind from which the winds are suspect. */
  private static final double TOO_MANY = 0.4;

  /** Twice the Earth's rate of rotation, s-1. */
  private static final double CORIOLIS = 1.4584e-4;

  /**
   * Nearer the equator, and with less wind than this (J m-2, about 8 m s-1), there is no balance.
   */
  private static final double LEAST_LATITUDE = 25;

  private static final double LEAST_KINETIC_ENERGY = 3e5;

  /** Over higher ground, m, pressure work is large in a sound run too. */
  private static final double HIGHEST_GROUND = 200;

  /** A coarser grid does not resolve the pressure gradient. */
  private static final int FEWEST_COLUMNS = 1500;

  private static final int FEWEST_PROBES = 25;

  private Suspicions() {}

  /** For each scheme, 1 if it has changed the state in some column, and else 0. */
  static double[] changed(StepInput in) {
    return IntStream.range(0, in.spec().schemes().all().size())
        .mapToDouble(n -> in.differs(n, n + 1) ? 1 : 0)
        .toArray();
  }

  /** Each column's share as in {@link #CROSSES}; NaN where it says nothing. */
  static double[] crossing(StepInput in, double[] latitudes) {
    int boundary = in.spec().schemes().beforeCore();
    double[] work = in.aroundCore(Integrals.PRESSURE_WORK).values();
    double[] kinetic = in.kineticEnergy(boundary).values();
    double[] ground = in.surfaceAltitude().values();
    double[] share = new double[work.length];
    Arrays.setAll(
        share,
        i ->
            Math.abs(latitudes[i]) < LEAST_LATITUDE
                    || kinetic[i] < LEAST_KINETIC_ENERGY
                    || ground[i] > HIGHEST_GROUND
                ? Double.NaN
                : Math.abs(
                    work[i]
                        / (2
                            * kinetic[i]
                            * CORIOLIS
                            * StrictMath.sin(Math.toRadians(latitudes[i])))));
    return share;
  }

  /** In sentences. */
  public static List<String> of(Evidence evidence) {
    RunSpec spec = evidence.plan.spec;
    List<String> notes = new ArrayList<>();
    List<Scheme> schemes = spec.schemes().all();
    List<String> idle =
        IntStream.range(0, schemes.size())
            .filter(n -> evidence.steps() > 0 && !schemes.get(n).isFixer() && !evidence.changed(n))
            .mapToObj(n -> schemes.get(n).name())
            .toList();
    if (!idle.isEmpty()) {
      notes.add(
          Text.list(idle)
              + (idle.size() > 1 ? " have" : " has")
              + " never changed the state"
              + (spec.kineticEnergy() ? "" : ", unless in the winds alone")
              + "; a snapshot is likely taken too early, before the scheme's tendencies are added");
    }
    double share = evidence.crossing() / evidence.windy();
    if (spec.grid().whole().size() >= FEWEST_COLUMNS
        && evidence.windy() >= FEWEST_PROBES
        && share > TOO_MANY) {
      notes.add(
          "the wind does not follow the isobars in "
              + Math.round(100 * share)
              + "% of the columns sampled outside the tropics, which spoils pressure work and advection;"
              + " check that the rows are in the order of lat, that v is northward, and that the winds"
              + " are turned from the grid's axes to east and north");
    }
    return notes;
  }
}

package org.msebudget.core.causes;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.terms.ColumnValues;
import org.msebudget.core.terms.StepInput;

/** Signs of a wrong coupling that no leak shows. */
final class Suspicions {
  /**
   * A column's wind crosses the isobars if its pressure work is over this share of what a wind of
   * its strength would do, blowing straight across those that balance it.
   */
  private static final double CROSSES = 0.2;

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

  private static final int FEWEST_ROWS = 25;

  /** A wind that starts from rest blows down the gradient, and takes this long to balance; s. */
  private static final double SPIN_UP = 10 * 86_400;

  private Suspicions() {}

  /** Each column's share as in {@link #CROSSES}; NaN where it says nothing. */
  static IntToDoubleFunction crossing(StepInput in, double[] latitudes) {
    double[] work = in.aroundCore(Integrals.PRESSURE_WORK).values();
    double[] kinetic = in.kineticEnergy(in.spec().schemes().beforeCore()).values();
    double[] ground = in.surfaceAltitude().values();
    return i ->
        Math.abs(latitudes[i]) < LEAST_LATITUDE
                || kinetic[i] < LEAST_KINETIC_ENERGY
                || ground[i] > HIGHEST_GROUND
            ? Double.NaN
            : Math.abs(
                work[i]
                    / (2 * kinetic[i] * CORIOLIS * StrictMath.sin(Math.toRadians(latitudes[i]))));
  }

  /** In sentences. */
  static List<String> of(Sample sample, double[] changed) {
    return Stream.concat(idle(sample.spec, changed), winds(sample)).toList();
  }

  /** Physics may well be idle, as a sponge is in calm air. If it has fluxes, its leak will tell. */
  private static Stream<String> idle(RunSpec spec, double[] changed) {
    List<Scheme> schemes = spec.schemes().all();
    return IntStream.range(0, schemes.size())
        .filter(n -> changed[n] == 0 && !schemes.get(n).isFixer())
        .mapToObj(
            n ->
                schemes.get(n).name()
                    + " has never changed the state"
                    + (spec.kineticEnergy() ? "" : ", unless in the winds alone")
                    + (n == spec.schemes().beforeCore()
                        ? "; its snapshot is likely taken too early"
                        : ""));
  }

  private static Stream<String> winds(Sample sample) {
    double[] steps = sample.value(Sampling.STEP);
    int[] first = IntStream.range(0, steps.length).filter(i -> steps[i] == steps[0]).toArray();
    ColumnValues kinetic = sample.in.kineticEnergy(sample.spec.schemes().beforeCore());
    boolean fromRest =
        SampledLeak.known(kinetic.select(first)).average().orElse(0) < LEAST_KINETIC_ENERGY / 3;
    double from = fromRest ? steps[0] + SPIN_UP / sample.spec.timeline().stepSeconds() : 0;
    DoubleSummaryStatistics crosses =
        sample
            .sampling
            .even(sample.rows)
            .filter(row -> row[Sampling.STEP] >= from && !Double.isNaN(row[Sampling.CROSSING]))
            .mapToDouble(row -> row[Sampling.CROSSING] > CROSSES ? 1 : 0)
            .summaryStatistics();
    if (sample.spec.grid().whole().size() < FEWEST_COLUMNS
        || crosses.getCount() < FEWEST_ROWS
        || crosses.getAverage() <= TOO_MANY) {
      return Stream.empty();
    }
    return Stream.of(
        "the wind does not follow the isobars in "
            + Math.round(100 * crosses.getAverage())
            + "% of the columns sampled outside the tropics, which spoils pressure work and advection;"
            + " check that the rows are in the order of lat, that v is northward, and that the winds"
            + " are turned from the grid's axes to east and north");
  }
}

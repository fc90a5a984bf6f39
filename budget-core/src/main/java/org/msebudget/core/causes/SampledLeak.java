package org.msebudget.core.causes;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;

/** One check's leak in a sample, and the quantities that a candidate builds its parts from. */
record SampledLeak(Sample sample, Check check) {
  /** The integral that is the lowest layer's temperature. */
  static final String LOWEST = Integrals.Operator.LOWEST_LAYER.of(Component.TEMPERATURE);

  /** Of one check, that are tried one by one. */
  private static final int MOST_FLUXES = 12;

  RunSpec spec() {
    return sample.spec;
  }

  ColumnValues values() {
    return sample.leak(check);
  }

  boolean ofEnergy() {
    return check.law() == Law.ENERGY;
  }

  /** The schemes that the check covers: its own, or all physics. */
  List<Scheme> schemes() {
    return spec().schemes().all().stream().filter(check::covers).toList();
  }

  /** The place of the first of them in the step; negative for a gap. */
  int scheme() {
    return schemes().isEmpty() ? -1 : spec().schemes().all().indexOf(schemes().get(0));
  }

  /** The names of the fluxes that may enter the check. */
  List<String> fluxes() {
    Stream<String> own = schemes().stream().flatMap(s -> s.fluxes().stream()).map(SchemeFlux::name);
    return Stream.concat(own, check.coversAllPhysics() ? Stream.of("pr") : Stream.empty())
        .filter(spec().fluxNames()::contains)
        .distinct()
        .limit(MOST_FLUXES)
        .toList();
  }

  /** The schemes' flux of one kind. Precipitation that is no one scheme's may be any scheme's. */
  ColumnValues flux(FluxKind kind) {
    return kind == FluxKind.PR && !spec().schemes().has(kind)
        ? sample.in.total(kind)
        : sample.in.total(schemes(), kind);
  }

  /** A quantity's change across the schemes, per second. */
  ColumnValues change(IntFunction<ColumnValues> atBoundary) {
    return sample.in.rateAcross(check::covers, atBoundary);
  }

  ColumnValues change(Component part) {
    return change(b -> sample.in.content(b, part));
  }

  /** What a mend takes from the leak. */
  ColumnValues removedBy(UnaryOperator<Sample> mend) {
    return values().minus(mend.apply(sample).leak(check));
  }

  /** An integral over the layers, per second; NaN in the rows that have no profile. */
  ColumnValues overLayers(Profile.Integrand x) {
    List<Integer> places = schemes().stream().map(spec().schemes().all()::indexOf).toList();
    return sample.each(
        i ->
            sample.sampling.hasProfile(sample.rows.get(i))
                ? places.stream()
                    .mapToDouble(n -> new Profile(sample.sampling, sample.rows.get(i), n).rate(x))
                    .sum()
                : Double.NaN);
  }

  /** The lowest layer's temperature at the start of the step. */
  ColumnValues lowestTemperature() {
    return sample.in.integral(0, LOWEST);
  }

  /** The rows in which these values are over the check's tolerance. */
  int[] over(ColumnValues watts) {
    double[] values = watts.values();
    return IntStream.range(0, values.length).filter(i -> check.exceeds(values[i])).toArray();
  }

  /** Over the rows in which the values are known; 0 if there are none. */
  static double meanSquare(ColumnValues values) {
    double sum = 0;
    int count = 0;
    for (double x : values.values()) {
      sum += Double.isFinite(x) ? x * x : 0;
      count += Double.isFinite(x) ? 1 : 0;
    }
    return sum / Math.max(1, count);
  }

  static double worst(ColumnValues values) {
    return known(values).map(Math::abs).max().orElse(0);
  }

  static DoubleStream known(ColumnValues values) {
    return Arrays.stream(values.values()).filter(Double::isFinite);
  }
}

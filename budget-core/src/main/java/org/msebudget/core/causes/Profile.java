package org.msebudget.core.causes;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.RunSpec;

/**
 * The layers of one sampled column, top first, as one scheme finds and leaves them. A layer's dp is
 * the weight of the air that its water is given per kilogram of.
 */
final class Profile {
  /** The pressure, Pa, at which potential temperature is temperature. */
  private static final double REFERENCE = 1e5;

  /** A value for each layer, per kilogram. */
  interface Integrand {
    double at(Profile column, int layer);
  }

  private final RunSpec spec;
  private final List<Field> fields;
  private final double[] row;
  private final int start;
  private final int scheme;

  Profile(Sampling sampling, double[] row, int scheme) {
    spec = sampling.spec;
    fields = fields(spec);
    this.row = row;
    start = sampling.profileStart();
    this.scheme = scheme;
  }

  static List<Field> fields(RunSpec spec) {
    return Stream.of(Field.DP, Field.T, Field.QV, Field.QL, Field.QI)
        .filter(field -> field == Field.DP || spec.fields().contains(field))
        .toList();
  }

  static int length(RunSpec spec) {
    return spec.schemes().boundaries() * fields(spec).size() * spec.levels().count();
  }

  /** A row with its column's profile after it, if a {@link ProfileTaker} has given all of that. */
  static double[] append(RunSpec spec, double[] row, Map<String, double[]> profiles) {
    List<double[]> given =
        fields(spec).stream()
            .flatMap(
                field ->
                    Stream.ofNullable(
                        profiles.get(ProfileTaker.name((int) row[Sampling.COLUMN], field))))
            .filter(values -> values.length == spec.schemes().boundaries() * spec.levels().count())
            .toList();
    return given.size() < fields(spec).size()
        ? row
        : Stream.concat(Stream.of(row), given.stream()).flatMapToDouble(Arrays::stream).toArray();
  }

  /** 0 for a phase of water that the run has none of. */
  double at(int boundary, Field field, int layer) {
    int n = fields.indexOf(field);
    return n < 0
        ? 0
        : row[start + (n * spec.schemes().boundaries() + boundary) * spec.levels().count() + layer];
  }

  double before(Field field, int layer) {
    return at(scheme, field, layer);
  }

  double change(Field field, int layer) {
    return at(scheme + 1, field, layer) - before(field, layer);
  }

  /** The scheme's heating of a layer, J kg-1. */
  double heating(int layer) {
    return spec.constants().cp() * change(Field.T, layer);
  }

  double waterChange(int layer) {
    return change(Field.QV, layer) + change(Field.QL, layer) + change(Field.QI, layer);
  }

  boolean changes(int layer) {
    return fields.stream().anyMatch(field -> field != Field.DP && change(field, layer) != 0);
  }

  /** The layers above the ground. */
  IntStream layers() {
    return IntStream.range(0, spec.levels().count()).filter(k -> before(Field.DP, k) > 0);
  }

  /** Exner's function at the middle of a layer. */
  double exner(int layer) {
    double pressure = spec.levels().top() + before(Field.DP, layer) / 2;
    for (int k = 0; k < layer; k++) {
      pressure += before(Field.DP, k);
    }
    return exner(spec.constants(), pressure);
  }

  static double exner(Constants c, double pressure) {
    return StrictMath.pow(pressure / REFERENCE, c.rd() / c.cp());
  }

  /** The integral over the column's mass, per second of the step. */
  double rate(Integrand x) {
    return layers().mapToDouble(k -> rate(k, x.at(this, k))).sum();
  }

  /** The same over one layer. */
  double rate(int layer, double perKilogram) {
    return perKilogram
        * before(Field.DP, layer)
        / (spec.constants().gravity() * spec.timeline().stepSeconds());
  }
}

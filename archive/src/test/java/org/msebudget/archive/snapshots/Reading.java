package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.AbstractStringAssert;
import org.msebudget.core.BadInputException;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;
import org.msebudget.shim.Declared;
import org.msebudget.shim.Run;

/**
 * All that the reader hands over for some files, under keys such as {@code 0/2/T} and {@code
 * 0/rad}.
 */
final class Reading implements Run {
  final Map<String, double[]> fields = new TreeMap<>();
  RunSpec spec;
  long[] steps;
  String notes;

  /** Options are written as {@code var.T=temp}. */
  static ReadOptions options(String... settings) {
    return new ReadOptions(
        Optional.empty(),
        Arrays.stream(settings)
            .map(s -> s.split("=", 2))
            .collect(Collectors.toMap(s -> s[0], s -> s[1])));
  }

  static Reading of(Path file, String... settings) {
    return of(List.of(file), settings);
  }

  static Reading of(List<Path> files, String... settings) {
    return of(SnapshotFiles.open(files, options(settings)));
  }

  static Reading of(SnapshotFiles opened) {
    try (SnapshotFiles files = opened) {
      Reading reading = new Reading();
      reading.spec = Declared.spec(files.settings("test"), files.patch());
      reading.fields.put("zs", Declared.surfaceAltitude(files.patch()));
      reading.fields.compute("sftlf", (key, old) -> Declared.landFraction(files.patch()));
      reading.steps = files.steps();
      reading.notes = String.join("\n", files.notes());
      for (int index = 0; index < reading.steps.length; index++) {
        files.publish(index, reading, reading.steps[index]);
      }
      return reading;
    }
  }

  static AbstractStringAssert<?> refusal(Path file, String... settings) {
    return refusal(List.of(file), settings).contains(file.toString());
  }

  /** The message with which these files are refused, which is one line. */
  static AbstractStringAssert<?> refusal(List<Path> files, String... settings) {
    return assertThatThrownBy(() -> of(files, settings))
        .isInstanceOf(BadInputException.class)
        .message()
        .doesNotContain("\n", "Exception");
  }

  @Override
  public void snapshot(long step, int boundary, Map<Field, double[]> state) {
    assertThat(state.keySet()).containsAll(spec.fieldsAt(boundary));
    state.forEach(
        (field, values) -> fields.put(step + "/" + boundary + "/" + field.label(), values));
  }

  @Override
  public void fluxes(long step, Map<Flux, double[]> fluxes) {
    throw new AssertionError("the reader hands over every flux by its name");
  }

  @Override
  public void namedFluxes(long step, Map<String, double[]> fluxes) {
    assertThat(fluxes.keySet()).containsExactlyInAnyOrderElementsOf(spec.fluxNames());
    fluxes.forEach((name, values) -> fields.put(step + "/" + name, values));
  }

  @Override
  public void close() {
    throw new AssertionError("the reader must leave the run open");
  }

  @Override
  public void closeAfter(long count) {
    close();
  }

  /** Asserts the same run, bit for bit. */
  Reading is(Reading other) {
    assertThat(spec).isEqualTo(other.spec);
    return isNear(other, 0);
  }

  /** Asserts the same run, within this share of each field's largest value. */
  Reading isNear(Reading other, double share) {
    assertThat(spec)
        .extracting(
            RunSpec::grid,
            RunSpec::timeline,
            RunSpec::schemes,
            RunSpec::constants,
            RunSpec::kineticEnergy)
        .containsExactly(
            other.spec.grid(),
            other.spec.timeline(),
            other.spec.schemes(),
            other.spec.constants(),
            other.spec.kineticEnergy());
    assertThat(distance(spec.levels().ak(), other.spec.levels().ak()))
        .isLessThanOrEqualTo(share * 1e5);
    assertThat(distance(spec.levels().bk(), other.spec.levels().bk())).isLessThanOrEqualTo(share);
    assertThat(fields.keySet()).isEqualTo(other.fields.keySet());
    other.fields.forEach(
        (key, expected) ->
            assertThat(distance(fields.get(key), expected))
                .as(key)
                .isLessThanOrEqualTo(share * distance(expected, new double[expected.length])));
    return this;
  }

  /** The largest difference from another reading in the fields with this label. */
  double distance(Reading other, String label) {
    return fields.keySet().stream()
        .filter(key -> key.endsWith("/" + label))
        .mapToDouble(key -> distance(fields.get(key), other.fields.get(key)))
        .max()
        .orElseThrow();
  }

  private static double distance(double[] a, double[] b) {
    assertThat(a).hasSameSizeAs(b);
    return IntStream.range(0, a.length).mapToDouble(n -> Math.abs(a[n] - b[n])).max().orElseThrow();
  }
}

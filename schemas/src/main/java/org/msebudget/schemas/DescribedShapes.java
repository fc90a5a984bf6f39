package org.msebudget.schemas;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.run.PlaneOptions;
import org.msebudget.core.run.RunSpec;

/**
 * Planes, and layers of height, in a run's description, whose schema has no fields for them. A
 * plane's y and x are in lat and lon, and all else is among the words, under the names of the
 * options. A release that lacks those options therefore refuses the run.
 */
final class DescribedShapes {
  private DescribedShapes() {}

  /** The words for a run's grid and layers; none on a sphere with layers of pressure. */
  static Map<Option, String> words(RunSpec spec) {
    Map<Option, String> words = new EnumMap<>(Option.class);
    if (spec.grid().domain() instanceof Plane plane) {
      words.put(Option.GRID, "plane");
      words.put(Option.PERIODIC, PlaneOptions.periodic(plane));
      words.put(Option.WINDS, PlaneOptions.winds(plane));
    }
    if (spec.levels().vertical() != Vertical.PRESSURE) {
      words.put(Option.VERTICAL, spec.levels().vertical().label());
    }
    if (spec.levels() instanceof AnelasticLevels levels) {
      words.put(Option.Z, exact(levels.z()));
      words.put(Option.ZI, exact(levels.zi()));
      words.put(Option.RHO, exact(levels.rho()));
      levels.rhoi().ifPresent(rhoi -> words.put(Option.RHOI, exact(rhoi)));
    }
    return words;
  }

  /** Hexadecimal, since the decimal text of a double differs between Java versions. */
  private static String exact(double[] values) {
    return Arrays.stream(values)
        .mapToObj(value -> Double.toHexString(value + 0.0))
        .collect(Collectors.joining(" "));
  }

  /** Takes the words of a plane out of {@code words}, if there are any. */
  static Optional<Grid> takePlane(double[] x, double[] y, Map<Option, String> words) {
    return words.remove(Option.GRID, "plane")
        ? Optional.of(
            new Grid(
                PlaneOptions.plane(x, y, take(Option.PERIODIC, words), take(Option.WINDS, words))))
        : Optional.empty();
  }

  /** The same for the words of layers that are not of pressure. */
  static Optional<Levels> takeLevels(int count, Map<Option, String> words) {
    if (words.remove(Option.VERTICAL, Vertical.HEIGHT.label())) {
      return Optional.of(new HeightLevels(count));
    }
    if (!words.remove(Option.VERTICAL, Vertical.ANELASTIC.label())) {
      return Optional.empty();
    }
    return Optional.of(
        new AnelasticLevels(
            Setting.numbers(take(Option.Z, words)),
            Setting.numbers(take(Option.ZI, words)),
            Setting.numbers(take(Option.RHO, words)),
            words.containsKey(Option.RHOI) ? Setting.numbers(take(Option.RHOI, words)) : null));
  }

  private static String take(Option option, Map<Option, String> words) {
    return Optional.ofNullable(words.remove(option))
        .orElseThrow(() -> option.refusal("is required"));
  }
}

package org.msebudget.core.run;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Lookup;
import org.msebudget.core.Text;

/**
 * What counts as closed, W m-2. Water and mass meet these as latent heat, times Lv.
 *
 * @param tolerance the user's limit on a leak or gap in any column and step; if empty, {@link
 *     #DEFAULT_TOLERANCE} or the input's rounding noise, whichever is larger
 * @param named limits in its place for a scheme, a law, or {@code SCHEME.LAW}
 * @param convergence the limit on the global means of what the core adds, over the run
 */
public record Thresholds(
    OptionalDouble tolerance, Map<String, Double> named, double convergence, Rounding rounding) {
  public static final double DEFAULT_TOLERANCE = 0.01;
  public static final Thresholds DEFAULT = new Thresholds(OptionalDouble.empty(), 1, Rounding.NONE);

  public Thresholds {
    named = Collections.unmodifiableMap(new TreeMap<>(named));
    requirePositive(tolerance.orElse(DEFAULT_TOLERANCE));
    requirePositive(convergence);
    named.values().forEach(Thresholds::requirePositive);
  }

  /** With one tolerance for every scheme and law. */
  public Thresholds(OptionalDouble tolerance, double convergence, Rounding rounding) {
    this(tolerance, Map.of(), convergence, rounding);
  }

  private static void requirePositive(double limit) {
    if (!(limit > 0) || Double.isInfinite(limit)) {
      throw new BadInputException("a tolerance must be a positive number of W m-2, not " + limit);
    }
  }

  public Thresholds withTolerance(double watts) {
    return new Thresholds(OptionalDouble.of(watts), named, convergence, rounding);
  }

  public Thresholds withConvergence(double watts) {
    return new Thresholds(tolerance, named, watts, rounding);
  }

  public Thresholds withRounding(Rounding other) {
    return new Thresholds(tolerance, named, convergence, other);
  }

  /** Takes a list such as {@code 0.01,diffusion=20,water=0.5}. What it does not name stays. */
  public Thresholds withTolerances(String list) {
    Map<String, Double> given = new TreeMap<>();
    for (String item : list.strip().replaceAll("\\s*=\\s*", "=").split("[\\s,]+", -1)) {
      int equals = item.indexOf('=');
      OptionalDouble watts = Text.decimal(item.substring(equals + 1));
      if (watts.isEmpty() || equals == 0) {
        throw new BadInputException(
            "the tolerance "
                + Text.quote(list)
                + " must be like 0.01, or 0.01,diffusion=20,water=0.5");
      }
      String name = item.substring(0, Math.max(0, equals));
      if (given.put(name, watts.getAsDouble()) != null) {
        throw new BadInputException(
            "the tolerance "
                + Text.quote(list)
                + " has two values for "
                + (name.isEmpty() ? "the default; write decimals with a point" : Text.quote(name)));
      }
    }
    Double usual = given.remove("");
    Double core = given.remove(Law.CORE.label());
    named.forEach(given::putIfAbsent);
    return new Thresholds(
        usual == null ? tolerance : OptionalDouble.of(usual),
        given,
        Objects.requireNonNullElse(core, convergence),
        rounding);
  }

  /**
   * The user's limit on one check. A scheme's own holds for its energy, and for its water and mass
   * unless that law has one.
   */
  public OptionalDouble given(Law law, String scheme) {
    String first = law == Law.ENERGY ? scheme : law.label();
    return Stream.of(scheme + "." + law.label(), first, law.label(), scheme)
        .filter(named::containsKey)
        .map(name -> OptionalDouble.of(Lookup.get(named, name)))
        .findFirst()
        .orElse(tolerance);
  }

  /** Refuses a tolerance that would apply to nothing, or to two things. */
  void requireKnown(SchemeList schemes) {
    List<String> laws = Law.OF_COLUMNS.stream().map(Law::label).toList();
    List<String> checked =
        Stream.concat(
                schemes.all().stream().filter(Scheme::isPhysics).map(Scheme::name),
                Stream.of(Scheme.GAP))
            .toList();
    for (String name : named.keySet()) {
      String[] parts = name.split("\\.", 2);
      if (laws.contains(name) && checked.contains(name)) {
        throw new BadInputException(
            "the tolerance of "
                + name
                + " could be the scheme's or the law's; write SCHEME.LAW, as in "
                + name
                + ".energy");
      }
      if (!laws.contains(name)
          && !(checked.contains(parts[0]) && (parts.length == 1 || laws.contains(parts[1])))) {
        throw new BadInputException(
            "there is a tolerance for "
                + Text.quote(name)
                + ", which is not checked; name one of "
                + String.join(", ", checked)
                + ", or a law: energy, water, mass or core");
      }
    }
  }
}

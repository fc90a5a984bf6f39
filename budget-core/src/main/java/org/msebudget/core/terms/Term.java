package org.msebudget.core.terms;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.msebudget.core.terms.TermKind.Role;

/**
 * A named result. All terms are positive where the column gains, but for precipitation.
 *
 * @param entry its place in the catalogue; empty for what an analysis makes of other terms
 */
public record Term(String name, String longName, String units, Optional<Entry> entry) {
  public static final String WATTS = "W m-2";

  /** Of water, and of mass. */
  public static final String WATER = "kg m-2 s-1";

  public static final String JOULES = "J m-2";
  public static final String KILOGRAMS = "kg m-2";

  // The names of the terms that most readers look up.
  public static final String FLUX_CONVERGENCE = TermKind.FLUX_CONVERGENCE.term().name();
  public static final String ENERGY_FLUX_CONVERGENCE = TermKind.TOTAL_CONVERGENCE.term().name();
  public static final String PRESSURE_WORK = TermKind.PRESSURE_WORK.term().name();
  public static final String RESIDUAL = TermKind.RESIDUAL.term().name();

  /** None of these has a user's word in it, so they are the same in every run. */
  private static final Set<String> WITH_GRADIENT =
      Arrays.stream(TermKind.values())
          .filter(TermKind::needsGradient)
          .flatMap(
              kind ->
                  kind.role() == Role.ESTIMATE
                      ? Arrays.stream(Method.values()).map(method -> method.term(kind))
                      : kind.subjects().stream().map(kind::of))
          .map(Term::name)
          .collect(Collectors.toUnmodifiableSet());

  /**
   * A place in the catalogue.
   *
   * @param owner the name of the term's scheme, flux or method; empty if it has none
   */
  public record Entry(TermKind kind, Subject subject, String owner) {
    /** The words for the term in a list of one subject's terms. */
    public String shortName() {
      return kind.shortName(subject, owner);
    }
  }

  /** What an analysis makes of other terms. */
  public Term(String name, String longName, String units) {
    this(name, longName, units, Optional.empty());
  }

  /** {@link #needsGradient}, for a field of which only the name was stored. */
  public static boolean hasGradient(String name) {
    return WITH_GRADIENT.contains(name);
  }

  /** Whether it has a derivative in it, and so can be lost with a neighbouring column. */
  public boolean needsGradient() {
    return entry.filter(e -> e.kind().needsGradient()).isPresent();
  }

  public boolean is(TermKind kind) {
    return entry.filter(e -> e.kind() == kind).isPresent();
  }

  public boolean is(Role role) {
    return entry.filter(e -> e.kind().role() == role).isPresent();
  }

  public boolean isOf(Subject subject) {
    return entry.filter(e -> e.subject() == subject).isPresent();
  }

  public boolean isWater() {
    return units.equals(WATER);
  }

  /** Whether it is what a column holds, and not a rate. */
  public boolean isContent() {
    return is(Role.CONTENT);
  }

  /** The power of 2 that brings its values to about the size of W m-2, as exact sums need. */
  public double scale() {
    return isWater() ? 0x1p21 : units.equals(JOULES) ? 0x1p-24 : 1;
  }
}

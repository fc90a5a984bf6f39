package org.msebudget.core.causes;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.msebudget.core.terms.Check;

/**
 * What explains some leaks.
 *
 * @param checks those that it explains
 * @param text the evidence and the mend
 * @param explained the share of their squared leak, 0 to 1
 * @param replay the flags with which a replay mends it
 */
public record Cause(
    String kind,
    List<Check> checks,
    String text,
    double explained,
    OptionalDouble value,
    Optional<String> replay) {
  public static final String UNKNOWN = "unknown";

  /** One that has no value, and that no replay mends. */
  static Cause plain(String kind, List<Check> checks, String text, double explained) {
    return new Cause(kind, checks, text, explained, OptionalDouble.empty(), Optional.empty());
  }

  public List<String> schemes() {
    return checks.stream().map(Check::scheme).distinct().toList();
  }

  Cause withText(String other) {
    return new Cause(kind, checks, other, explained, value, replay);
  }
}

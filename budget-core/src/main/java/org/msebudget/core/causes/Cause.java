package org.msebudget.core.causes;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.msebudget.core.terms.Check;

/**
 * One part of some leaks, or a leak that is not explained.
 *
 * @param text the evidence and the mend
 * @param explained its share of their squared leak, 0 to 1
 * @param replay the flags with which a replay mends it
 * @param closes whether it, with those leaks' other parts, leaves every sampled column in tolerance
 * @param leftRms what they leave in the sample, W m-2
 * @param where the steps or places that it is confined to; empty if it is not
 */
public record Cause(
    String kind,
    List<Check> checks,
    String text,
    double explained,
    OptionalDouble value,
    Optional<String> replay,
    boolean closes,
    double leftRms,
    double leftWorst,
    String where) {
  public static final String UNKNOWN = "unknown";

  /** Takes NaN for no value. */
  static Cause of(
      String kind,
      List<Account> accounts,
      String text,
      double explained,
      double value,
      Optional<String> replay,
      String where) {
    return new Cause(
        kind,
        Account.checks(accounts),
        text,
        explained,
        Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value),
        replay,
        accounts.stream().allMatch(one -> one.closes),
        Math.sqrt(
            accounts.stream()
                .mapToDouble(one -> SampledLeak.meanSquare(one.left))
                .max()
                .orElseThrow()),
        accounts.stream().mapToDouble(one -> SampledLeak.worst(one.left)).max().orElseThrow(),
        where);
  }

  /** One with no value, that no replay mends. */
  static Cause plain(
      String kind, List<Account> accounts, String text, double explained, String where) {
    return of(kind, accounts, text, explained, Double.NaN, Optional.empty(), where);
  }

  public List<String> schemes() {
    return checks.stream().map(Check::scheme).distinct().toList();
  }
}

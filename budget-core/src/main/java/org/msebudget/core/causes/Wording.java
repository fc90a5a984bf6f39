package org.msebudget.core.causes;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.msebudget.core.Text;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.Thresholds;
import org.msebudget.core.terms.Check;

/** The phrases that the causes share. */
final class Wording {
  private Wording() {}

  /** Such as "cloud leaks" or "cloud and the water budget of turbulence leak". */
  static String leak(List<Check> checks) {
    return subject(checks) + (checks.size() > 1 ? " leak " : " leaks ");
  }

  static String subject(List<Check> checks) {
    return Text.list(checks.stream().map(Wording::subject).toList());
  }

  private static String subject(Check check) {
    String scheme =
        check.isGap()
            ? "the gap between steps"
            : check.coversAllPhysics() ? "all physics" : check.scheme();
    return check.law() == Law.ENERGY
        ? scheme
        : "the " + check.law().label() + " budget of " + scheme;
  }

  /** Rounded down, so that only what is whole is called 100%. */
  static String percent(double share) {
    double tenths = Math.floor(share * 1000 + 1e-3);
    return Text.number(tenths > 990 || tenths < 10 ? tenths / 10 : Math.floor(tenths / 10), 4)
        + "%";
  }

  /**
   * The list of tolerances that accepts these leaks, with those that the run has. Each is twice the
   * worst in the sample, rounded up, since a longer run will find worse.
   */
  static String tolerances(Thresholds given, Map<Check, Double> worst) {
    Map<String, Double> named = new TreeMap<>(given.named());
    worst.forEach(
        (check, watts) ->
            named.put(
                (check.coversAllPhysics() ? "" : check.scheme() + ".") + check.law().label(),
                BigDecimal.valueOf(2 * watts)
                    .round(new MathContext(1, RoundingMode.UP))
                    .doubleValue()));
    List<String> items = new ArrayList<>();
    given.tolerance().ifPresent(watts -> items.add(Text.number(watts, 9)));
    named.forEach((name, watts) -> items.add(name + "=" + Text.number(watts, 9)));
    if (given.convergence() != Thresholds.DEFAULT.convergence()) {
      items.add("core=" + Text.number(given.convergence(), 9));
    }
    return String.join(",", items);
  }
}

package org.msebudget.core.causes;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.msebudget.core.Text;
import org.msebudget.core.run.Law;
import org.msebudget.core.terms.Check;

/**
 * Some checks whose leaks one cause explains, with the words for saying so.
 *
 * @param factors those of the cause's candidates
 * @param explained the share of their squared leak
 */
record Finding(List<Check> checks, List<Double> factors, double explained) {
  /** Takes the share of each one's squared leak that is left at the probes. */
  static Finding atProbes(Map<Suspect, Double> left) {
    double all = left.keySet().stream().mapToDouble(Suspect::squares).sum();
    double rest =
        left.entrySet().stream().mapToDouble(e -> e.getKey().squares() * e.getValue()).sum();
    return new Finding(
        left.keySet().stream().map(suspect -> suspect.check).toList(), List.of(), 1 - rest / all);
  }

  double factor() {
    return factors.get(0);
  }

  /** Such as "cloud leaks" or "cloud and the water of turbulence leak". */
  String leak() {
    return subject(checks) + (checks.size() > 1 ? " leak" : " leaks");
  }

  String its() {
    return checks.size() > 1 ? "their" : "its";
  }

  /** Such as "closes both (explains 99.9%)". */
  String closes() {
    String what = checks.size() == 1 ? "it" : checks.size() == 2 ? "both" : "all " + checks.size();
    return "closes " + what + " " + explains();
  }

  String explains() {
    return "(explains " + share(explained) + ")";
  }

  String explainsSample() {
    return "(explains " + share(explained) + " in a sample of columns)";
  }

  static String subject(List<Check> checks) {
    return Text.list(checks.stream().map(Finding::subject).toList());
  }

  private static String subject(Check check) {
    String scheme = check.isGap() ? "the gap between steps" : check.scheme();
    return check.law() == Law.ENERGY
        ? scheme
        : "the "
            + check.law().label()
            + " budget of "
            + (check.coversAllPhysics() ? "all physics" : scheme);
  }

  /** Rounded down, so that only what is whole is called 100%. */
  static String share(double share) {
    return Text.number(Math.floor(share * 1000 + 1e-3) / 10, 4) + "%";
  }

  /** A fitted value, without the digits that the order of summing could change. */
  static OptionalDouble value(double value) {
    return OptionalDouble.of(Double.parseDouble(Text.number(value, 9)));
  }
}

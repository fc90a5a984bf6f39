package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.msebudget.core.Text;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;

/** One check's leak as a sum of findings, each with its share, and what they leave. */
final class Account {
  final SampledLeak leak;
  final ColumnValues left;

  /** Each finding's share of the squared leak, the largest first. */
  final Map<Finding, Double> shares = new LinkedHashMap<>();

  final double explained;

  /** Rows that a part cannot tell count against this only if they leak far more than the others. */
  final boolean closes;

  Account(SampledLeak leak, Explanation explanation) {
    this.leak = leak;
    Check check = leak.check();
    left = explanation.left(check);
    ColumnValues tested = leak.values().plus(0, left);
    explained = Math.max(0, 1 - SampledLeak.meanSquare(left) / SampledLeak.meanSquare(tested));
    ToDoubleFunction<Finding> size =
        one -> SampledLeak.meanSquare(get(one.effects(), check).plus(0, left));
    List<Finding> own =
        explanation.findings.stream()
            .filter(one -> explained > 0 && one.effects().containsKey(check))
            .filter(one -> leak.over(get(one.effects(), check)).length > 0)
            .sorted(Comparator.comparingDouble(size).reversed())
            .toList();
    double all = own.stream().mapToDouble(size).sum();
    own.forEach(one -> shares.put(one, explained * size.applyAsDouble(one) / all));
    closes =
        !own.isEmpty()
            && leak.over(left).length == 0
            && SampledLeak.worst(leak.values()) < 10 * SampledLeak.worst(tested);
  }

  static List<Check> checks(List<Account> accounts) {
    return accounts.stream().map(account -> account.leak.check()).toList();
  }

  /** Whether enough is left to be told as a leak of its own. */
  boolean isOpen() {
    return shares.isEmpty() || (!closes && (1 - explained) * Search.GAIN > 1);
  }

  double squares() {
    return SampledLeak.meanSquare(leak.values());
  }

  /** Such as "friction (68%) and the heat of sublimation (31%); 0.15 W m-2 RMS is left". */
  String sum() {
    long rows = SampledLeak.known(left).count();
    return Text.list(shares.keySet().stream().map(this::part).toList())
        + (closes
            ? ", which closes all "
                + rows
                + " sampled columns"
                + (rows < left.values().length ? " that can tell" : "")
            : "; %s W m-2 RMS is left, and %s at worst"
                .formatted(
                    Text.number(Math.sqrt(SampledLeak.meanSquare(left)), 2),
                    Text.number(SampledLeak.worst(left), 2)));
  }

  String part(Finding finding) {
    return finding.words() + " (" + Wording.percent(get(shares, finding)) + ")";
  }
}

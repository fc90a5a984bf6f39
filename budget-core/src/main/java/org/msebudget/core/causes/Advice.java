package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.msebudget.core.terms.Check;

/** Words the findings as causes, with the mends that pass their trial. */
final class Advice {
  /** Values within this share of each other are told as one. */
  private static final double SAME = 0.02;

  private final List<Account> accounts;
  private final List<Finding> findings;
  private final Trial trial;

  /** The worst that the mends leave of each leak that is the model's own. */
  private final Map<Check, Double> accepted = new LinkedHashMap<>();

  Advice(Sample sample, List<Account> accounts, List<Finding> findings) {
    this.accounts = accounts;
    this.findings = findings.stream().filter(one -> !accountsOf(List.of(one)).isEmpty()).toList();
    trial = new Trial(sample, this.findings);
    for (Account account : accounts) {
      Check check = account.leak.check();
      double worst = SampledLeak.worst(trial.after.leak(check));
      if (!account.isOpen()
          && check.exceeds(worst)
          && account.shares.keySet().stream().anyMatch(one -> one.part().ofModel)) {
        accepted.put(check, worst);
      }
    }
  }

  List<Cause> causes() {
    List<List<Finding>> groups = new ArrayList<>();
    for (Finding finding : findings) {
      groups.stream()
          .filter(group -> areOne(group.get(0), finding))
          .findFirst()
          .ifPresentOrElse(
              group -> group.add(finding), () -> groups.add(new ArrayList<>(List.of(finding))));
    }
    return groups.stream().map(this::cause).toList();
  }

  private boolean areOne(Finding a, Finding b) {
    return a.part().isSame(b.part())
        && a.where().words().equals(b.where().words())
        && !(Math.abs(a.value() - b.value())
            > SAME * Math.abs(a.value()) * (a.part().match == Part.Match.EXACT ? 1e-4 : 1))
        && closes(a) == closes(b)
        && trial.advised(a).equals(trial.advised(b));
  }

  private boolean closes(Finding finding) {
    return accountsOf(List.of(finding)).stream().allMatch(account -> account.closes);
  }

  private List<Account> accountsOf(List<Finding> group) {
    return accounts.stream()
        .filter(one -> group.stream().anyMatch(one.shares::containsKey))
        .toList();
  }

  private Cause cause(List<Finding> group) {
    Finding first = group.get(0);
    List<Account> some = accountsOf(group);
    Map<String, List<Check>> sums = new LinkedHashMap<>();
    double explained = 0;
    for (Account account : some) {
      Finding own = group.stream().filter(account.shares::containsKey).findFirst().orElseThrow();
      // The whole sum is told once, with its largest part.
      boolean leads = account.shares.keySet().iterator().next().equals(own);
      sums.computeIfAbsent(leads ? account.sum() : account.part(own), key -> new ArrayList<>())
          .add(account.leak.check());
      explained += get(account.shares, own) * account.squares();
    }
    List<String> text = new ArrayList<>();
    text.add(
        sums.keySet().stream()
            .map(sum -> Wording.leak(get(sums, sum)) + sum)
            .collect(Collectors.joining("; ", "", ".")));
    text.add(first.part().meaning.apply(first.factor()));
    if (!first.alike().isEmpty()) {
      text.add("A leak of " + String.join(", or of ", first.alike()) + " fits alike.");
    }
    text.addAll(mend(first, some));
    text.removeIf(String::isEmpty);
    return Cause.of(
        first.part().kind,
        some,
        String.join(" ", text),
        explained / some.stream().mapToDouble(Account::squares).sum(),
        first.value(),
        trial.replay(first),
        first.place());
  }

  private List<String> mend(Finding finding, List<Account> some) {
    List<String> text = new ArrayList<>();
    Optional<Mend> mend = trial.advised(finding);
    text.add(mend.map(Mend::advice).or(() -> trial.failure(finding)).orElse(""));
    if (finding.part().ofModel && Account.checks(some).stream().anyMatch(accepted::containsKey)) {
      String flag = "--tolerance " + Wording.tolerances(trial.after.spec.thresholds(), accepted);
      text.add(
          mend.isPresent()
              ? "What is then left is the model's own, and " + flag + " accepts it."
              : "The model itself is inconsistent here: mend it, or accept that with "
                  + flag
                  + ".");
    }
    return text;
  }
}

package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;

/**
 * Tries the mends of a run's findings on its sample, by the code of the laws. A mend passes if,
 * with the others that pass, it takes its part out of the leak and makes no check worse.
 */
final class Trial {
  /** The share of its part's squares that a mend may leave. */
  private static final double MISSED = 0.04;

  private final Sample sample;
  private final Map<String, Mend> passed = new LinkedHashMap<>();
  private final Map<String, String> failures = new HashMap<>();
  private final Set<Finding> mended = new HashSet<>();

  /** The sample after all mends that have passed. */
  final Sample after;

  Trial(Sample sample, List<Finding> findings) {
    this.sample = sample;
    findings.forEach(finding -> finding.mend().ifPresent(mend -> add(mend, finding)));
    for (boolean dropped = true; dropped; ) {
      dropped = List.copyOf(passed.keySet()).stream().anyMatch(this::dropIfHarmful);
    }
    after = allBut("");
  }

  /** If an earlier finding has set the same option, its value must serve this one too. */
  private void add(Mend own, Finding finding) {
    Mend mend = passed.getOrDefault(own.key(), own);
    if (removes(mend, finding)) {
      passed.put(mend.key(), mend);
      mended.add(finding);
    }
  }

  private boolean removes(Mend mend, Finding finding) {
    Sample before = allBut(mend.key());
    Sample tried = mend.tryOn(before).orElse(before);
    double all = 0;
    double missed = 0;
    for (Map.Entry<Check, ColumnValues> effect : finding.effects().entrySet()) {
      ColumnValues removed = before.leak(effect.getKey()).minus(tried.leak(effect.getKey()));
      ColumnValues miss = effect.getValue().minus(removed);
      all += SampledLeak.meanSquare(effect.getValue().plus(0, miss));
      missed += SampledLeak.meanSquare(miss);
    }
    return missed < MISSED * all;
  }

  private boolean dropIfHarmful(String key) {
    Sample with = allBut("");
    Sample without = allBut(key);
    List<Check> worse =
        sample.sampling.checks.stream()
            .filter(check -> isWorse(check, with.leak(check), without.leak(check)))
            .toList();
    if (!worse.isEmpty()) {
      List<String> options = new ArrayList<>(get(passed, key).options().keySet());
      String what = options.isEmpty() ? "Mending it" : "Setting " + Text.list(options);
      failures.put(key, what + " would make " + Wording.subject(worse) + " worse.");
      passed.remove(key);
    }
    return !worse.isEmpty();
  }

  private static boolean isWorse(Check check, ColumnValues leak, ColumnValues before) {
    return check.exceeds(SampledLeak.worst(leak))
        && SampledLeak.meanSquare(leak) > 1.001 * SampledLeak.meanSquare(before.plus(0, leak));
  }

  private Sample allBut(String key) {
    Sample tried = sample;
    for (Mend mend : passed.values()) {
      tried = mend.key().equals(key) ? tried : mend.tryOn(tried).orElse(tried);
    }
    return tried;
  }

  /** A finding's mend, if it has one that passed. */
  Optional<Mend> advised(Finding finding) {
    return finding.mend().filter(any -> mended.contains(finding)).map(one -> passed.get(one.key()));
  }

  /** Why its mend is not advised, if that would do harm. */
  Optional<String> failure(Finding finding) {
    return finding.mend().map(mend -> failures.get(mend.key()));
  }

  /** The flags for all the mends that a replay can make, since they passed together. */
  Optional<String> replay(Finding finding) {
    List<String> flags = new ArrayList<>();
    for (Mend mend : passed.values()) {
      if (replays(mend)) {
        mend.options()
            .forEach((name, value) -> flags.add("--" + name.replace('_', '-') + " " + value));
      }
    }
    return advised(finding).filter(this::replays).map(any -> String.join(" ", flags));
  }

  private boolean replays(Mend mend) {
    Set<String> names = mend.options().keySet();
    return !names.isEmpty()
        && names.stream().allMatch(name -> Option.named(name).use() == Option.Use.REPLAY);
  }
}

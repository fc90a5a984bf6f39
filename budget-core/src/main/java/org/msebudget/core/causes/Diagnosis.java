package org.msebudget.core.causes;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.msebudget.core.run.Law;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;

/**
 * The causes of a run's leaks, as a pure function of its sample. Each leak is explained as a sum of
 * a few parts, each mend is tried, and what is left is described. A wrong cause is worse than none.
 */
public final class Diagnosis {
  private static final String IDLE =
      " The scheme never changes the state: is its snapshot taken too early?";

  private final Sample sample;
  private final Map<Check, Totals> leaking;
  private final List<Account> accounts = new ArrayList<>();
  private final List<Cause> causes = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  /** What a reader should know of a scheme whose leaks cannot be fitted. */
  private final Map<Check, String> obstacles = new HashMap<>();

  /**
   * Diagnoses the checks that leak, but for any whose leak the sample has missed.
   *
   * @param changed positive for each scheme that has changed the state
   */
  public Diagnosis(Sample sample, Map<Check, Totals> leaking, double[] changed) {
    this.sample = sample;
    this.leaking = leaking;
    List<SampledLeak> leaks =
        sample.sampling.checks.stream().map(check -> new SampledLeak(sample, check)).toList();
    leaks.stream()
        .filter(leak -> leak.check().law() == Law.MASS && isSeen(leak))
        .forEach(this::noteMass);
    List<Check> witnesses =
        sample.sampling.checks.stream()
            .filter(check -> check.law() != Law.MASS && !obstacles.containsKey(check))
            .toList();
    Set<Check> seen =
        leaks.stream().filter(this::isSeen).map(SampledLeak::check).collect(Collectors.toSet());
    Predicate<SampledLeak> idle = leak -> leak.schemes().size() == 1 && changed[leak.scheme()] == 0;
    leaks.stream().filter(idle).forEach(leak -> obstacles.put(leak.check(), IDLE));
    Explanation explanation =
        new Explanation(
            sample,
            seen.isEmpty() ? List.of() : witnesses,
            leak ->
                seen.contains(leak.check()) && !leak.check().isGap()
                    ? Candidates.of(leak, !idle.test(leak))
                    : List.of());
    leaks.stream()
        .filter(leak -> leak.check().law() != Law.MASS && isSeen(leak))
        .forEach(leak -> accounts.add(new Account(leak, explanation)));
    causes.addAll(new Advice(sample, accounts, explanation.findings).causes());
    describeTheRest();
    causes.sort(
        Comparator.comparing((Cause cause) -> cause.kind().equals(Cause.UNKNOWN))
            .thenComparingDouble(cause -> -size(cause)));
    notes.addAll(Suspicions.of(sample, changed));
  }

  /** Of the leaks of energy and water: the named ones first, and then by size. */
  public List<Cause> causes() {
    return causes;
  }

  /** Sentences on the leaks of mass, and on what looks wrongly coupled though it may close. */
  public List<String> notes() {
    return notes;
  }

  /** One for each leak that was diagnosed, the largest first. */
  public List<Plot> plots() {
    return accounts.stream()
        .sorted(Comparator.comparingDouble(Account::squares).reversed())
        .map(Plot::of)
        .toList();
  }

  private boolean isSeen(SampledLeak leak) {
    Totals totals = leaking.get(leak.check());
    return totals != null
        && (!leak.check().exceeds(totals.worst()) || leak.over(leak.values()).length > 0);
  }

  /**
   * Air that comes or goes takes its energy and water along, and that would pass for a wrong Lv or
   * flux. So the other leaks of a scheme that leaks mass are not fitted.
   */
  private void noteMass(SampledLeak mass) {
    if (mass.check().isGap()) {
      return;
    }
    boolean moist = sample.spec.energy().moistMass();
    ColumnValues other =
        mass.values().plus((moist ? 1 : -1) * mass.check().watts(), mass.change(sample.in::water));
    String fault =
        moist
            ? " changes the dry mass of a column, which physics must not"
            : " changes the mass of a column, which physics must not";
    if (SampledLeak.meanSquare(other) * Search.GAIN < SampledLeak.meanSquare(mass.values())
        && !sample.spec.energy().mixingRatios()) {
      fault =
          moist
              ? " changes the water of a column but not its mass, as under air_mass = fixed"
              : " changes the mass of a column with its water, as under air_mass = moist";
    }
    String note = mass.check().scheme() + fault;
    notes.add(note);
    sample.sampling.checks.stream()
        .filter(check -> check.covers(mass.schemes().get(0)))
        .forEach(check -> obstacles.put(check, " Mend the mass first: " + note + "."));
  }

  private void describeTheRest() {
    Map<Candidates.Shape, List<Account>> shapes = new LinkedHashMap<>();
    for (Account account : accounts.stream().filter(Account::isOpen).toList()) {
      Check check = account.leak.check();
      Candidates.SHAPES.stream()
          .filter(any -> account.shares.isEmpty() && !obstacles.containsKey(check))
          .flatMap(shape -> shape.apply(account.leak, get(leaking, check)).stream())
          .findFirst()
          .ifPresentOrElse(
              shape -> shapes.computeIfAbsent(shape, key -> new ArrayList<>()).add(account),
              () -> causes.add(unknown(account)));
    }
    shapes.forEach(
        (shape, some) -> {
          String text = Wording.leak(Account.checks(some)) + shape.words() + ". " + shape.advice();
          causes.add(Cause.plain(shape.kind(), some, text, shape.explained(), ""));
        });
  }

  private Cause unknown(Account account) {
    List<Check> checks = List.of(account.leak.check());
    Symptoms description = new Symptoms(account.leak, account.left);
    String text =
        "No known cause explains %s %s leaks. %s%s"
            .formatted(
                account.shares.isEmpty() ? "why" : "the rest of what",
                Wording.subject(checks),
                description.text(),
                obstacles.getOrDefault(checks.get(0), ""));
    return Cause.plain(Cause.UNKNOWN, List.of(account), text, 0, description.where);
  }

  private double size(Cause cause) {
    return accounts.stream()
            .filter(one -> cause.checks().contains(one.leak.check()))
            .mapToDouble(Account::squares)
            .sum()
        * (cause.explained() > 0 ? cause.explained() : 1);
  }
}

package org.msebudget.core.terms;

import java.util.List;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/** Something that physics conserves in each column, and that nothing changes between steps. */
public interface ColumnLaw {

  Subject subject();

  default Law law() {
    return subject().law();
  }

  /** How much of it the columns hold at a boundary. */
  ColumnValues content(StepInput in, int boundary);

  /** What a physics scheme adds beyond what it answers for, given its increment per second. */
  ColumnValues leak(StepInput in, Scheme scheme, ColumnValues increment);

  /** The schemes that each have a leak: the physics whose fluxes the run reports. */
  default List<Scheme> judged(RunSpec spec) {
    return spec.schemes().all().stream()
        .filter(scheme -> scheme.isPhysics() && spec.lacking(scheme, law()).isEmpty())
        .toList();
  }

  default Term leakTerm(Scheme scheme) {
    return TermKind.LEAK.of(subject(), scheme);
  }

  /** What the dynamics brings to a column from the others. */
  Term convergenceTerm();

  default Term gapTerm() {
    return TermKind.GAP.of(subject());
  }

  /**
   * Whether the run has mixing schemes, and reports all the fluxes of theirs that this law needs.
   */
  default boolean hasMixing(RunSpec spec) {
    List<Scheme> mixing = spec.schemes().mixing();
    return !mixing.isEmpty()
        && mixing.stream().allMatch(scheme -> spec.lacking(scheme, law()).isEmpty());
  }

  default Term mixingTerm() {
    return TermKind.MIXING.of(subject());
  }

  default Term fixerTerm() {
    return TermKind.FIXER.of(subject());
  }
}

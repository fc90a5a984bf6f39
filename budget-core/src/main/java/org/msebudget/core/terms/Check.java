package org.msebudget.core.terms;

import java.util.ArrayList;
import java.util.List;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/**
 * A term that is 0 in a closed budget.
 *
 * @param scheme the scheme that answers for it, or {@link Scheme#GAP}
 */
public record Check(String scheme, String term) {
  /** The leak of each physics scheme whose fluxes the run reports, and then the gap. */
  public static List<Check> of(RunSpec spec) {
    List<Check> checks = new ArrayList<>();
    for (Scheme scheme : spec.schemes().all()) {
      if (scheme.isPhysics() && spec.lacking(scheme).isEmpty()) {
        checks.add(new Check(scheme.name(), Term.LEAK + scheme.name()));
      }
    }
    checks.add(new Check(Scheme.GAP, Term.GAP));
    return checks;
  }
}

package org.msebudget.core.terms;

import java.util.function.ToDoubleFunction;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/** Transport only moves things about, so over the globe it and its fixers add nothing. */
public final class CoreLaw {
  /** A core that is this many times over its threshold points to a wrong coupling. */
  public static final double FAR_OFF = 10;

  private CoreLaw() {}

  /** What they add, W m-2, given the terms' global means; NaN if that is not known. */
  public static double added(RunSpec spec, ColumnLaw law, ToDoubleFunction<String> globalMean) {
    boolean fixers = spec.schemes().all().stream().anyMatch(Scheme::isFixer);
    String transport =
        law.law() == Law.ENERGY && !spec.gradients()
            ? Term.ENERGY_FLUX_CONVERGENCE
            : law.convergenceTerm().name();
    double sum =
        globalMean.applyAsDouble(transport)
            + (fixers ? globalMean.applyAsDouble(law.fixerTerm().name()) : 0);
    return spec.grid().global() ? sum * Check.watts(spec, law.law()) : Double.NaN;
  }
}

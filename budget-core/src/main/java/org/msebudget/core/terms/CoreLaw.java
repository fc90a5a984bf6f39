package org.msebudget.core.terms;

import java.util.function.ToDoubleFunction;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/**
 * Transport and mixing only move things about, so over a closed domain they and the fixers add
 * nothing.
 */
public final class CoreLaw {
  /** A core that is this many times over its threshold points to a wrong coupling. */
  public static final double FAR_OFF = 10;

  private CoreLaw() {}

  /**
   * Whether the core's energy is judged on {@code energy_flux_convergence}, which needs no pressure
   * work, since that is doubtful or unknown.
   *
   * @param cutLayers whether the ground cuts the layers of some columns
   */
  public static boolean judgesTotalEnergy(RunSpec spec, boolean cutLayers) {
    return switch (spec.levels().vertical()) {
      case PRESSURE -> cutLayers || !spec.gradients();
      case ANELASTIC -> false;
      case HEIGHT -> true;
    };
  }

  /**
   * What they add, W m-2, given the terms' means over the domain; NaN if that is not known.
   *
   * @param totalEnergy as {@link #judgesTotalEnergy} says
   */
  public static double added(
      RunSpec spec, ColumnLaw law, boolean totalEnergy, ToDoubleFunction<String> mean) {
    boolean total = law.law() == Law.ENERGY && totalEnergy;

    double sum =
        mean.applyAsDouble(total ? Term.ENERGY_FLUX_CONVERGENCE : law.convergenceTerm().name());
    if (spec.schemes().all().stream().anyMatch(Scheme::isFixer)) {
      sum += mean.applyAsDouble(law.fixerTerm().name());
    }
    if (!spec.schemes().mixing().isEmpty()) {
      sum += mean.applyAsDouble(law.mixingTerm().name());
    }
    return spec.grid().closed() ? sum * Check.watts(spec, law.law()) : Double.NaN;
  }
}

package org.msebudget.core.terms;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/**
 * One tile's integrals at every boundary of a step, and its fluxes. What a run lacks reads as 0.
 */
public final class StepInput {
  private final RunSpec spec;
  private final ColumnValues zs;
  private final List<Map<String, double[]>> boundaries;
  private final Map<String, double[]> fluxes;
  private final ColumnValues zero;

  /** Takes the surface altitude without a halo, and the fluxes by their labels. */
  public StepInput(
      RunSpec spec,
      double[] zs,
      List<Map<String, double[]>> boundaries,
      Map<String, double[]> fluxes) {
    this.spec = spec;
    this.zs = new ColumnValues(zs);
    this.boundaries = boundaries;
    this.fluxes = fluxes;
    zero = new ColumnValues(new double[zs.length]);
  }

  public ColumnValues zero() {
    return zero;
  }

  public ColumnValues flux(Flux flux) {
    double[] values = fluxes.get(flux.label());
    return values == null ? zero : new ColumnValues(values);
  }

  public ColumnValues integral(int boundary, String name) {
    double[] values = boundaries.get(boundary).get(name);
    return values == null ? zero : new ColumnValues(values);
  }

  public ColumnValues integral(int boundary, Field field) {
    return integral(boundary, field.label());
  }

  /** Column energy, J m-2: {@code <cp T> + zs ps}, and if moist also {@code <Lv qv - Lf qi>}. */
  public ColumnValues energy(int boundary, boolean moist) {
    Constants c = spec.constants();
    ColumnValues dry =
        zs.times(integral(boundary, Field.PS)).plus(c.cp(), integral(boundary, Field.T));
    return moist
        ? dry.plus(c.lv(), integral(boundary, Field.QV)).plus(-c.lf(), integral(boundary, Field.QI))
        : dry;
  }

  /** Column water in all phases, kg m-2. */
  public ColumnValues water(int boundary) {
    return integral(boundary, Field.QV)
        .plus(integral(boundary, Field.QI))
        .plus(integral(boundary, Field.QL));
  }

  /** An integral of {@code s = cp T + phi}, or of {@code h = s + Lv qv - Lf qi}, from its parts. */
  public ColumnValues ofStaticEnergy(int boundary, String prefix, boolean moist) {
    Constants c = spec.constants();
    ColumnValues dry =
        integral(boundary, prefix + Integrals.GEOPOTENTIAL)
            .plus(c.cp(), integral(boundary, prefix + Field.T.label()));
    return moist
        ? dry.plus(c.lv(), integral(boundary, prefix + Field.QV.label()))
            .plus(-c.lf(), integral(boundary, prefix + Field.QI.label()))
        : dry;
  }

  /** The mean of a quantity's values before and after the dynamical core. */
  public ColumnValues aroundCore(IntFunction<ColumnValues> atBoundary) {
    int before = spec.schemes().beforeCore();
    return atBoundary.apply(before).plus(atBoundary.apply(before + 1)).times(0.5);
  }

  /** A quantity's change from one boundary to another, per second of the step. */
  public ColumnValues rate(IntFunction<ColumnValues> atBoundary, int from, int to) {
    return atBoundary.apply(to).minus(atBoundary.apply(from)).times(perSecond());
  }

  /** A quantity's change across all physics schemes, or all dynamics schemes, per second. */
  public ColumnValues rateAcross(boolean physics, IntFunction<ColumnValues> atBoundary) {
    List<Scheme> schemes = spec.schemes().all();
    ColumnValues sum = zero;
    for (int from = 0; from < schemes.size(); from++) {
      int to = from;
      while (to < schemes.size() && schemes.get(to).isPhysics() == physics) {
        to++;
      }
      if (to > from) {
        sum = sum.plus(rate(atBoundary, from, to));
        from = to;
      }
    }
    return sum;
  }

  double perSecond() {
    return 1 / spec.timeline().stepSeconds();
  }
}

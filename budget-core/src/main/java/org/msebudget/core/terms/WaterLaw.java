package org.msebudget.core.terms;

import java.util.ArrayList;
import java.util.List;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/** A scheme changes a column's water by its evaporation less its precipitation. */
public final class WaterLaw implements ColumnLaw {
  /** The name under which all physics is judged together, if no scheme names precipitation. */
  public static final String ALL_PHYSICS = "physics";

  static final Term RESIDUAL = TermKind.WATER_RESIDUAL.term();

  WaterLaw() {}

  @Override
  public Subject subject() {
    return Subject.WATER;
  }

  @Override
  public ColumnValues content(StepInput in, int boundary) {
    return in.water(boundary);
  }

  @Override
  public List<Scheme> judged(RunSpec spec) {
    return spec.schemes().has(FluxKind.PR) ? ColumnLaw.super.judged(spec) : List.of();
  }

  @Override
  public ColumnValues leak(StepInput in, Scheme scheme, ColumnValues increment) {
    return increment.minus(in.waterGained(scheme));
  }

  /** The fluxes without which the physics as a whole cannot be judged, and that the run lacks. */
  public static List<String> lacking(RunSpec spec) {
    List<String> lacking = new ArrayList<>();
    spec.schemes().all().forEach(scheme -> lacking.addAll(spec.lacking(scheme, Law.WATER)));
    if (!spec.schemes().has(FluxKind.PR)) {
      if (!spec.schemes().has(FluxKind.HFLS)) {
        lacking.add(Flux.HFLS.label());
      }
      if (!spec.fluxes().contains(Flux.PR)) {
        lacking.add(Flux.PR.label());
      }
    }
    return lacking.stream().distinct().toList();
  }

  /** The leak of all physics together. */
  static ColumnValues residual(StepInput in) {
    ColumnValues evaporation = in.total(FluxKind.HFLS).times(1 / in.spec().constants().lv());
    return in.rateAcross(Scheme::isPhysics, in::water)
        .minus(evaporation.minus(in.total(FluxKind.PR)));
  }

  @Override
  public Term convergenceTerm() {
    return TermKind.WATER_CONVERGENCE.term();
  }
}

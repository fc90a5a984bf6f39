package org.msebudget.core.terms;

import static org.msebudget.core.Lookup.get;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.msebudget.core.column.Integrals.Operator;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.StaticEnergy;

/**
 * The conventional estimates of one step. Each has the model's own tendency and sources, so its
 * residual is the increments' flux convergence minus its own, plus whatever the model leaks.
 */
public final class Estimates {
  public static final String DAILY = Method.DAILY.label();

  /** The methods that have a route of their own to vertical advection. */
  public static final List<Method> ROUTES =
      List.of(Method.ADVECTIVE, Method.INTERPOLATED, Method.DAILY);

  // The integrals that are taken for these estimates alone.
  public static final String FACE_FLUXES = "face_flux_convergence";
  public static final String ISOBARIC_HORIZONTAL = "isobaric_hadv";
  public static final String ISOBARIC_VERTICAL = "isobaric_vadv";

  private final BiConsumer<Term, ColumnValues> out;
  private final ColumnValues convergence;
  private final ColumnValues leak;

  private Estimates(
      StepInput in, Map<String, ColumnValues> budget, BiConsumer<Term, ColumnValues> out) {
    this.out = out;
    convergence = get(budget, Term.FLUX_CONVERGENCE);
    leak = budget.getOrDefault(Term.RESIDUAL, in.zero());
  }

  /** Gives {@code out} the estimates that belong beside the terms in {@code budget}. */
  static void add(
      StepInput in,
      Map<String, ColumnValues> budget,
      ColumnValues massChange,
      BiConsumer<Term, ColumnValues> out) {
    RunSpec spec = in.spec();
    int at = spec.comparison().orElseThrow().boundary();
    Estimates estimates = new Estimates(in, budget, out);
    estimates.convergence(Method.FLUX_FORM, in.integral(at, FACE_FLUXES));
    if (spec.fields().contains(Field.OMEGA)) {
      ColumnValues mass = in.apply(Operator.LOWEST_LAYER, StaticEnergy.MSE, at).times(massChange);
      estimates.advective(
          Method.ADVECTIVE,
          mass.plus(in.apply(Operator.HORIZONTAL_ADVECTION, StaticEnergy.MSE, at)),
          in.apply(Operator.VERTICAL_ADVECTION, StaticEnergy.MSE, at));
      estimates.advective(
          Method.INTERPOLATED,
          mass.plus(in.integral(at, ISOBARIC_HORIZONTAL)),
          in.integral(at, ISOBARIC_VERTICAL));
    }

    // The paper's <epsilon> is the pressure work and the tendency of <Rd T>.
    ColumnValues dropped =
        get(budget, Term.PRESSURE_WORK)
            .plus(
                spec.constants().rd(),
                in.rate(b -> in.content(b, Component.TEMPERATURE), 0, spec.schemes().all().size()))
            .plus(spec.constants().lf(), in.total(FluxKind.PRSN))
            .plus(in.dissipationInDynamics());
    estimates.residual(Method.APPROXIMATE, dropped);

    if (spec.fluxes().contains(Flux.TRACER_CONVERGENCE)) {
      estimates.convergence(Method.TRACER, in.flux(Flux.TRACER_CONVERGENCE));
    }
  }

  private void advective(Method method, ColumnValues rest, ColumnValues vertical) {
    convergence(method, rest.plus(vertical));
    out.accept(method.term(TermKind.ROUTE), vertical);
  }

  private void convergence(Method method, ColumnValues estimate) {
    out.accept(method.term(TermKind.ESTIMATE), estimate);
    residual(method, convergence.minus(estimate));
  }

  private void residual(Method method, ColumnValues difference) {
    out.accept(method.term(TermKind.ESTIMATE_RESIDUAL), difference.plus(leak));
  }

  /** A step's terms, and after them the squares whose means give each method's RMSD. */
  public static Map<String, double[]> withSquares(RunSpec spec, Map<String, double[]> terms) {
    Map<String, double[]> all = new LinkedHashMap<>(terms);
    for (Method method : Method.of(spec)) {
      double[] residual = terms.get(method.term(TermKind.ESTIMATE_RESIDUAL).name());
      if (residual != null) {
        ColumnValues difference =
            new ColumnValues(residual)
                .minus(
                    new ColumnValues(
                        terms.getOrDefault(Term.RESIDUAL, new double[residual.length])));
        all.put(method.term(TermKind.MEAN_SQUARE).name(), difference.times(difference).values());
      }
    }
    return all;
  }
}

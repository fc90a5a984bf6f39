package org.msebudget.core.terms;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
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
  /** Before a method's name: its residual. */
  public static final String RESIDUAL = "mse_residual_";

  /** Before a method's name: the mean square of its difference from the increments. */
  public static final String MEAN_SQUARE = "mse_mean_square_";

  /** Before a route's name: its vertical advection. */
  public static final String VERTICAL = "mse_vertical_advection_";

  public static final String DAILY = "daily";

  /** The paper's four routes to vertical advection. */
  public static final List<String> ROUTES =
      List.of(
          "mse_vertical_advection",
          VERTICAL + "native",
          VERTICAL + "interpolated",
          VERTICAL + DAILY);

  // The integrals that are taken for these estimates alone.
  public static final String FACE_FLUXES = "face_flux_convergence";
  public static final String ISOBARIC_HORIZONTAL = "isobaric_hadv";
  public static final String ISOBARIC_VERTICAL = "isobaric_vadv";

  private final BiConsumer<Term, ColumnValues> out;
  private final ColumnValues convergence;
  private final ColumnValues leak;

  private Estimates(
      StepInput in, Map<String, double[]> budget, BiConsumer<Term, ColumnValues> out) {
    this.out = out;
    convergence = new ColumnValues(get(budget, Term.FLUX_CONVERGENCE));
    leak = new ColumnValues(budget.getOrDefault(Term.RESIDUAL, in.zero().values()));
  }

  /** The methods that a run has the input for; none if it does not compare. */
  public static List<String> methods(RunSpec spec) {
    List<String> methods = new ArrayList<>();
    if (spec.comparison().isPresent()) {
      methods.add("flux_form");
      if (spec.fields().contains(Field.OMEGA)) {
        methods.addAll(List.of("advective", "interpolated", DAILY));
      }
      methods.add("approximate");
      if (spec.fluxes().contains(Flux.TRACER_CONVERGENCE)) {
        methods.add("tracer");
      }
    }
    return methods;
  }

  /** Gives {@code out} the estimates that belong beside the terms in {@code budget}. */
  static void add(
      RunSpec spec,
      StepInput in,
      Map<String, double[]> budget,
      ColumnValues massChange,
      BiConsumer<Term, ColumnValues> out) {
    int at = spec.comparison().orElseThrow().boundary();
    Estimates estimates = new Estimates(in, budget, out);
    estimates.convergence(
        "flux_form", "in flux form on native levels", in.integral(at, FACE_FLUXES));
    if (spec.fields().contains(Field.OMEGA)) {
      ColumnValues mass = in.apply(Operator.LOWEST_LAYER, StaticEnergy.MSE, at).times(massChange);
      estimates.advective(
          "advective",
          "native",
          "native levels",
          mass.plus(in.apply(Operator.HORIZONTAL_ADVECTION, StaticEnergy.MSE, at)),
          in.apply(Operator.VERTICAL_ADVECTION, StaticEnergy.MSE, at));
      estimates.advective(
          "interpolated",
          "interpolated",
          "pressure levels",
          mass.plus(in.integral(at, ISOBARIC_HORIZONTAL)),
          in.integral(at, ISOBARIC_VERTICAL));
    }

    // The paper's <epsilon> is the pressure work and the tendency of <Rd T>.
    ColumnValues dropped =
        new ColumnValues(get(budget, "pressure_work"))
            .plus(
                spec.constants().rd(),
                in.rate(b -> in.content(b, Component.TEMPERATURE), 0, spec.schemes().all().size()))
            .plus(spec.constants().lf(), in.total(FluxKind.PRSN))
            .plus(in.dissipationInDynamics());
    estimates.residual("approximate", "without snowfall, pressure work and friction", dropped);

    if (spec.fluxes().contains(Flux.TRACER_CONVERGENCE)) {
      estimates.convergence(
          "tracer", "by the model's tracer advection", in.flux(Flux.TRACER_CONVERGENCE));
    }
  }

  private void advective(
      String method, String route, String levels, ColumnValues rest, ColumnValues vertical) {
    convergence(method, "in advective form on " + levels, rest.plus(vertical));
    out.accept(
        new Term(VERTICAL + route, "vertical advection of MSE on " + levels, Term.WATTS), vertical);
  }

  private void convergence(String method, String how, ColumnValues estimate) {
    out.accept(
        new Term(
            Term.FLUX_CONVERGENCE + "_" + method, "column MSE flux convergence " + how, Term.WATTS),
        estimate);
    residual(method, how, convergence.minus(estimate));
  }

  private void residual(String method, String how, ColumnValues difference) {
    out.accept(
        new Term(RESIDUAL + method, "MSE budget residual " + how, Term.WATTS),
        difference.plus(leak));
  }

  /** A step's terms, and after them the squares whose means give each method's RMSD. */
  public static Map<String, double[]> withSquares(RunSpec spec, Map<String, double[]> terms) {
    Map<String, double[]> all = new LinkedHashMap<>(terms);
    for (String method : methods(spec)) {
      double[] residual = terms.get(RESIDUAL + method);
      if (residual != null) {
        ColumnValues difference =
            new ColumnValues(residual)
                .minus(
                    new ColumnValues(
                        terms.getOrDefault(Term.RESIDUAL, new double[residual.length])));
        all.put(MEAN_SQUARE + method, difference.times(difference).values());
      }
    }
    return all;
  }
}

package org.msebudget.core.terms;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.RunSpec;

/** A conventional way to estimate the budget, which the increments are compared with. */
public enum Method {
  FLUX_FORM("in flux form on native levels"),
  ADVECTIVE("in advective form on native levels"),
  INTERPOLATED("in advective form on pressure levels"),
  DAILY("from daily means on pressure levels"),
  APPROXIMATE("without snowfall, pressure work and friction"),
  TRACER("by the model's tracer advection");

  private final String how;

  Method(String how) {
    this.how = how;
  }

  /** Those that a run has the input for; none if it does not compare. */
  public static List<Method> of(RunSpec spec) {
    return Arrays.stream(values())
        .filter(method -> spec.comparison().isPresent() && method.hasInput(spec))
        .toList();
  }

  private boolean hasInput(RunSpec spec) {
    return switch (this) {
      case FLUX_FORM, APPROXIMATE -> true;
      case ADVECTIVE, INTERPOLATED, DAILY -> spec.fields().contains(Field.OMEGA);
      case TRACER -> spec.fluxes().contains(Flux.TRACER_CONVERGENCE);
    };
  }

  /** The name in results. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The name of its route to vertical advection. */
  public String route() {
    return this == ADVECTIVE ? "native" : label();
  }

  /** This method's term of one kind. */
  public Term term(TermKind kind) {
    return kind == TermKind.ROUTE
        ? kind.of(Subject.MSE, route(), how.replace("in advective form ", ""))
        : kind.of(Subject.MSE, label(), how);
  }
}

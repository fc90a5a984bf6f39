package org.msebudget.core.terms;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;

/**
 * The process increment method of Inoue et al., for the columns of one tile and one step. A term
 * that the run lacks the input for is left out, never set to 0.
 */
public final class Budget {
  private static final boolean PHYSICS = true;
  private static final boolean DYNAMICS = false;

  private final RunSpec spec;
  private final StepInput in;
  private final List<Scheme> schemes;
  private final List<Term> terms = new ArrayList<>();
  private final Map<String, double[]> values = new LinkedHashMap<>();
  private final double[] finalEnergy;

  /**
   * Computes every term.
   *
   * @param previousEnergy {@link #finalEnergy} of the step before, or null if there was none
   */
  public Budget(RunSpec spec, StepInput in, double @Nullable [] previousEnergy) {
    this.spec = spec;
    this.in = in;
    schemes = spec.schemes().all();
    List<ColumnValues> mse = energies(true);
    finalEnergy = mse.get(schemes.size()).values();

    ColumnValues pressureWork = in.aroundCore(b -> in.integral(b, Integrals.PRESSURE_WORK));
    ColumnValues massChange =
        in.rateAcross(DYNAMICS, b -> in.integral(b, Field.PS))
            .times(1 / spec.constants().gravity());
    staticEnergy("mse", mse::get, pressureWork, massChange);
    staticEnergy("dse", energies(false)::get, pressureWork, massChange);
    put("pressure_work", "work of the wind on the pressure gradient", pressureWork);
    if (spec.fluxes().contains(Flux.DISSIPATION)) {
      put("dissipation", "frictional heating", in.flux(Flux.DISSIPATION));
    }
    latentHeating();
    leaks();
    gap(mse.get(0), previousEnergy);
    water();
    kineticEnergy();
    if (spec.comparison().isPresent()) {
      Estimates.add(spec, in, values, massChange, this::put);
    }
  }

  /** The terms that a run has, in the order of its records. */
  public static List<Term> terms(RunSpec spec) {
    List<Map<String, double[]>> nothing =
        Collections.nCopies(spec.schemes().boundaries(), Map.of());
    return List.copyOf(
        new Budget(spec, new StepInput(spec, new double[0], nothing, Map.of()), null).terms);
  }

  /** Each term's values, by name. */
  public Map<String, double[]> values() {
    return values;
  }

  /** Column MSE at the step's last boundary, J m-2. */
  public double[] finalEnergy() {
    return finalEnergy;
  }

  private List<ColumnValues> energies(boolean moist) {
    return IntStream.rangeClosed(0, schemes.size()).mapToObj(b -> in.energy(b, moist)).toList();
  }

  private void staticEnergy(
      String budget,
      IntFunction<ColumnValues> energy,
      ColumnValues pressureWork,
      ColumnValues massChange) {
    boolean moist = budget.equals("mse");
    String x = budget.toUpperCase(Locale.ROOT);
    put(budget + "_tendency", "column " + x + " tendency", in.rate(energy, 0, schemes.size()));
    increments(budget, x, energy);

    ColumnValues convergence =
        in.rateAcross(DYNAMICS, energy).minus(in.flux(Flux.DISSIPATION)).minus(pressureWork);
    ColumnValues horizontal = in.aroundCore(b -> in.ofStaticEnergy(b, Integrals.HORIZONTAL, moist));
    ColumnValues mass =
        in.aroundCore(b -> in.ofStaticEnergy(b, Integrals.LOWEST, moist)).times(massChange);
    ColumnValues vertical = convergence.minus(mass).minus(horizontal);

    put(budget + "_flux_convergence", "column " + x + " flux convergence", convergence);
    put(budget + "_horizontal_advection", "horizontal advection of " + x, horizontal);
    put(budget + "_mass_term", x + " gained with column mass", mass);
    put(budget + "_vertical_advection", "vertical advection of " + x + ", as a residual", vertical);
    if (spec.fields().contains(Field.OMEGA)) {
      put(
          budget + "_vertical_advection_direct",
          "vertical advection of " + x + ", from omega",
          in.aroundCore(b -> in.ofStaticEnergy(b, Integrals.VERTICAL, moist)));
    }
  }

  private void increments(String budget, String what, IntFunction<ColumnValues> energy) {
    for (int n = 0; n < schemes.size(); n++) {
      String scheme = schemes.get(n).name();
      put(budget + "_increment_" + scheme, what + " added by " + scheme, in.rate(energy, n, n + 1));
    }
  }

  private void latentHeating() {
    if (spec.fluxes().contains(Flux.HFLS)) {
      Constants c = spec.constants();
      ColumnValues moistening = in.rateAcross(PHYSICS, b -> in.integral(b, Field.QV));
      ColumnValues freezing =
          in.rateAcross(PHYSICS, b -> in.integral(b, Field.QI)).plus(in.flux(Flux.PRSN));
      put(
          "latent_heating",
          "column latent heating",
          in.flux(Flux.HFLS).plus(-c.lv(), moistening).plus(c.lf(), freezing));
    }
  }

  private void leaks() {
    ColumnValues residual = in.zero();
    boolean whole = true;
    for (Scheme scheme : schemes) {
      if (!spec.lacking(scheme).isEmpty()) {
        whole = false;
      } else if (scheme.isPhysics()) {
        ColumnValues leak = new ColumnValues(get(values, "mse_increment_" + scheme.name()));
        for (Flux flux : scheme.fluxes()) {
          leak = leak.plus(flux == Flux.PRSN ? -spec.constants().lf() : -1, in.flux(flux));
        }
        put(
            Term.LEAK + scheme.name(),
            "MSE added by " + scheme.name() + " beyond its fluxes",
            leak);
        residual = residual.plus(leak);
      }
    }
    if (whole) {
      put(Term.RESIDUAL, "MSE budget residual, the sum of the leaks", residual);
    }
  }

  private void gap(ColumnValues firstEnergy, double @Nullable [] previousEnergy) {
    double[] gap = new double[finalEnergy.length];
    for (int i = 0; previousEnergy != null && i < gap.length; i++) {
      // A column that was NaN has been reported; it starts afresh, as on the first step.
      if (Double.isFinite(previousEnergy[i])) {
        gap[i] = (firstEnergy.values()[i] - previousEnergy[i]) * in.perSecond();
      }
    }
    put(Term.GAP, "MSE added between steps", new ColumnValues(gap));
  }

  private void water() {
    putWater("water_tendency", "column water tendency", in.rate(in::water, 0, schemes.size()));
    putWater(
        "water_flux_convergence",
        "column water flux convergence",
        in.rateAcross(DYNAMICS, in::water));
    if (spec.fluxes().containsAll(List.of(Flux.HFLS, Flux.PR))) {
      ColumnValues evaporation = in.flux(Flux.HFLS).times(1 / spec.constants().lv());
      putWater(
          "water_residual",
          "water added by the physics beyond evaporation minus precipitation",
          in.rateAcross(PHYSICS, in::water).minus(evaporation.minus(in.flux(Flux.PR))));
    }
  }

  private void kineticEnergy() {
    if (spec.kineticEnergy()) {
      IntFunction<ColumnValues> energy = b -> in.integral(b, Integrals.KINETIC_ENERGY);
      put("ke_tendency", "column kinetic energy tendency", in.rate(energy, 0, schemes.size()));
      increments("ke", "kinetic energy", energy);
    }
  }

  private void put(String name, String longName, ColumnValues plane) {
    put(new Term(name, longName, Term.WATTS), plane);
  }

  private void put(Term term, ColumnValues plane) {
    terms.add(term);
    values.put(term.name(), plane.values());
  }

  private void putWater(String name, String longName, ColumnValues plane) {
    put(new Term(name, longName, Term.WATER), plane);
  }
}

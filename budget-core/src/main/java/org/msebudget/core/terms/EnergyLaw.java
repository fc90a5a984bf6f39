package org.msebudget.core.terms;

import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Energy;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.StaticEnergy;

/** A scheme changes a column's MSE by its fluxes, and by nothing else. */
public final class EnergyLaw implements ColumnLaw {
  EnergyLaw() {}

  @Override
  public Subject subject() {
    return Subject.MSE;
  }

  @Override
  public ColumnValues content(StepInput in, int boundary) {
    return in.energy(StaticEnergy.MSE, boundary);
  }

  @Override
  public ColumnValues leak(StepInput in, Scheme scheme, ColumnValues increment) {
    ColumnValues leak = lessSources(in, scheme, increment);
    return in.spec().energy().totalLeaks()
        ? leak.plus(in.rateAcross(scheme, in::kineticEnergy))
        : leak;
  }

  /** The energy that a scheme's fluxes bring together. */
  public static ColumnValues sources(StepInput in, Scheme scheme) {
    return lessSources(in, scheme, in.zero()).times(-1);
  }

  private static ColumnValues lessSources(StepInput in, Scheme scheme, ColumnValues from) {
    ColumnValues rest = from;
    for (SchemeFlux flux : scheme.fluxes()) {
      if (flux.kind() != FluxKind.PR) {
        rest = rest.plus(-watts(flux, in.spec().constants()), in.flux(flux.name()));
      }
    }
    return in.spec().waterCarriesEnergy()
        ? rest.minus(ofWaterGained(in, in.waterGained(scheme)))
        : rest;
  }

  /** The energy that one unit of a flux brings. Snow that leaves takes its deficit of Lf along. */
  public static double watts(SchemeFlux flux, Constants c) {
    return flux.sign()
        * (flux.kind() == FluxKind.PRSN ? c.lf() : flux.kind() == FluxKind.PR ? 0 : 1);
  }

  /**
   * Water that has a mass enters and leaves at T0, and at the height of the ground. Where a
   * compressible model holds its density, the dry air that it replaces takes all but Rd T0 of that.
   */
  public static ColumnValues ofWaterGained(StepInput in, ColumnValues gained) {
    Constants c = in.spec().constants();
    Energy energy = in.spec().energy();
    return energy.moistMass()
        ? gained
            .times(c.cp() * energy.referenceTemperature())
            .plus(c.gravity(), in.surfaceAltitude().times(gained))
        : in.spec().waterCarriesEnergy()
            ? gained.times(c.rd() * energy.referenceTemperature())
            : in.zero();
  }

  @Override
  public Term convergenceTerm() {
    return TermKind.FLUX_CONVERGENCE.term();
  }
}

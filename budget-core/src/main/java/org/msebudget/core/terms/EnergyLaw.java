package org.msebudget.core.terms;

import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Energy;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.run.SchemeFlux;
import org.msebudget.core.run.StaticEnergy;

/** A scheme changes a column's MSE by its fluxes, and by nothing else. */
public final class EnergyLaw implements ColumnLaw {
  EnergyLaw() {}

  @Override
  public Law law() {
    return Law.ENERGY;
  }

  @Override
  public ColumnValues content(StepInput in, int boundary) {
    return in.energy(StaticEnergy.MSE, boundary);
  }

  @Override
  public ColumnValues leak(StepInput in, Scheme scheme, ColumnValues increment) {
    Constants c = in.spec().constants();
    Energy energy = in.spec().energy();
    ColumnValues leak = increment;
    for (SchemeFlux flux : scheme.fluxes()) {
      if (flux.kind() != FluxKind.PR) {
        leak = leak.plus(-watts(flux, c), in.flux(flux.name()));
      }
    }
    if (energy.moistMass()) {
      // Water that has a mass enters and leaves at T0, and at the height of the ground.
      ColumnValues gained = in.waterGained(scheme);
      leak =
          leak.plus(-c.cp() * energy.referenceTemperature(), gained)
              .plus(-c.gravity(), in.surfaceAltitude().times(gained));
    }
    return energy.totalLeaks() ? leak.plus(in.rateAcross(scheme, in::kineticEnergy)) : leak;
  }

  /** The energy that one unit of a flux brings. Snow that leaves takes its deficit of Lf along. */
  public static double watts(SchemeFlux flux, Constants c) {
    return flux.sign()
        * (flux.kind() == FluxKind.PRSN ? c.lf() : flux.kind() == FluxKind.PR ? 0 : 1);
  }

  @Override
  public Term term(String ending, String story) {
    return new Term("mse_" + ending, "MSE " + story, Term.WATTS);
  }
}

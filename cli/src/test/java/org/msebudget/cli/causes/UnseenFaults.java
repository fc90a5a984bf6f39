package org.msebudget.cli.causes;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.msebudget.core.causes.Cause;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.FluxKind;
import org.msebudget.core.terms.ColumnValues;

/**
 * Faults that were written after the diagnosis was fixed. Some are of no known kind, and must be
 * called unknown. docs/causes.md says which rules were changed after their first run.
 */
final class UnseenFaults {
  static final List<Fault> ALL =
      List.of(
          Fault.valued("cloud's own Lv", "lv", UnseenFaults::ownLatentHeat),
          Fault.valued("flux over land", "flux_scale", UnseenFaults::overLand)
              .given(model -> model.spec.landFraction()),
          Fault.valued("flux since a step", "flux_scale", UnseenFaults::sinceAStep),
          Fault.valued("flux on one rank", "flux_scale", UnseenFaults::onOneRank),
          Fault.of("last column of a chunk", "flux_scale", UnseenFaults::lastOfChunk),
          Fault.valued("leapfrog's two steps", "scale", UnseenFaults::leapfrog),
          Fault.of(
              "tendency of theta as one of T",
              "exner",
              p -> p.scale(p.with(FluxKind.RAD), Field.T, c -> 1 / p.exner(c))),
          Fault.of(
              "turbulence conserves theta",
              "exner",
              p -> p.scale(p.with(FluxKind.HFSS), Field.T, p::exner)),
          Fault.of("moist cp in cloud", "heat_capacity", UnseenFaults::moistCpInCloud),
          Fault.of("dry mass in turbulence", "moist_mass", UnseenFaults::dryMass),
          Fault.of("evaporation brings heat", "water_enthalpy", UnseenFaults::warmVapour),
          Fault.of("negative vapour filled", "clipping", UnseenFaults::fill),
          Fault.of(
              "top layer",
              "layer_skipped",
              p -> p.scale(p.with(FluxKind.RAD), Field.T, c -> c.layer() == 0 ? 0 : 1)),
          Fault.of("horizontal diffusion", "transport", UnseenFaults::diffuse),
          Fault.of("flux under another scheme", "wrong_scheme", UnseenFaults::underAnother),
          Fault.of("flux one column off", Cause.UNKNOWN, UnseenFaults::shifted),
          Fault.of("flux capped", Cause.UNKNOWN, UnseenFaults::capped),
          Fault.of("flux before an implicit solver", Cause.UNKNOWN, UnseenFaults::explicit),
          Fault.of("random physics perturbations", Cause.UNKNOWN, UnseenFaults::perturbed),
          Fault.of("nudging", Cause.UNKNOWN, UnseenFaults::nudged),
          Fault.of(
              "a middle layer skipped",
              Cause.UNKNOWN,
              p -> p.scale(p.with(FluxKind.RAD), Field.T, c -> c.layer() == 2 ? 0 : 1)),
          Fault.of("vapour lost in proportion", Cause.UNKNOWN, UnseenFaults::dried));

  private UnseenFaults() {}

  private static double ownLatentHeat(Planting p) {
    double more = p.constants.lv() * (p.off(5e-3, 0.05) - 1);
    p.add(p.with(FluxKind.PR), Field.T, c -> -more * c.change(Field.QV) / p.constants.cp());
    return p.constants.lv() + more;
  }

  private static double misreport(Planting p, Planting.CellValue where) {
    String flux = p.anyFlux();
    double factor = p.pick(List.of(-1.0, 0.5, 4.0, p.size(1.05, 2)));
    p.report(flux, c -> c.flux(flux) / (1 + (factor - 1) * where.at(c)));
    return factor;
  }

  private static double overLand(Planting p) {
    double factor = p.size(0.3, 0.95);
    p.report("hfss", c -> c.flux("hfss") / (1 + (factor - 1) * p.model.land[c.column()]));
    return factor;
  }

  private static double sinceAStep(Planting p) {
    int first = 1 + p.random.nextInt(p.model.states.size() - 1);
    return misreport(p, c -> c.step() >= first ? 1 : 0);
  }

  private static double onOneRank(Planting p) {
    int size = p.model.zs.length / 8;
    int rank = 2 + p.random.nextInt(4);
    return misreport(p, c -> c.column() / size == rank ? 1 : 0);
  }

  private static void lastOfChunk(Planting p) {
    int chunk = p.pick(List.of(8, 16, 24));
    p.scale(p.with(FluxKind.RAD), Field.T, c -> c.column() % chunk == chunk - 1 ? 0 : 1);
  }

  private static double leapfrog(Planting p) {
    p.model.spec.fluxNames().forEach(flux -> p.report(flux, c -> c.flux(flux) / 2));
    return 2;
  }

  private static void moistCpInCloud(Planting p) {
    double ratio = p.size(0.8, 0.88);
    p.scale(p.with(FluxKind.PR), Field.T, c -> 1 / (1 + ratio * c.before(Field.QV)));
  }

  private static void dryMass(Planting p) {
    p.scale(p.with(FluxKind.HFLS), Field.T, c -> 1 / (1 - c.before(Field.QV)));
    p.scale(p.with(FluxKind.HFLS), Field.QV, c -> 1 / (1 - c.before(Field.QV)));
  }

  private static void warmVapour(Planting p) {
    double capacity = p.size(800, 1900);
    p.heat(
        p.with(FluxKind.HFLS),
        c -> capacity * c.flux("hfls") / p.constants.lv() * (c.before(Field.T) - 273.15));
  }

  /** The step starts with holes in the top layer's vapour, and the first physics fills them. */
  private static void fill(Planting p) {
    int scheme = p.schemes(any -> true).get(0);
    double depth = p.size(1e-5, 1e-3);
    for (List<Map<Field, double[]>> step : p.model.states) {
      double[] before = step.get(scheme).get(Field.QV).clone();
      double[] added = new double[before.length];
      for (int i = 0; i < p.model.zs.length; i++) {
        if (p.random.nextInt(4) == 0) {
          added[i] = -before[i];
          before[i] = -depth * p.random.nextDouble();
        }
      }
      step.subList(0, scheme + 1).forEach(state -> state.put(Field.QV, before));
      for (Map<Field, double[]> later : step.subList(scheme + 1, step.size())) {
        later.compute(
            Field.QV, (key, q) -> new ColumnValues(q).plus(new ColumnValues(added)).values());
      }
    }
  }

  /** Each column exchanges heat with the next, by the difference of their latent heat fluxes. */
  private static void diffuse(Planting p) {
    double rate = p.size(0.01, 0.3);
    int columns = p.model.zs.length;
    p.heat(
        p.anyPhysics(),
        c -> {
          double[] x = p.model.fluxes.get(c.step()).get("hfls");
          int i = c.column();
          return rate * (x[(i + 1) % columns] + x[(i + columns - 1) % columns] - 2 * x[i]);
        });
  }

  private static void underAnother(Planting p) {
    p.heat(p.with(FluxKind.HFSS), c -> -c.flux("hfss"));
    p.heat(p.with(FluxKind.RAD), c -> c.flux("hfss"));
  }

  private static void shifted(Planting p) {
    String flux = p.anyFlux();
    p.report(
        flux, c -> p.model.fluxes.get(c.step()).get(flux)[(c.column() + 1) % p.model.zs.length]);
  }

  private static void capped(Planting p) {
    double most =
        p.size(0.1, 0.6) * Arrays.stream(p.model.fluxes.get(0).get("hfls")).max().orElseThrow();
    p.report("hfls", c -> Math.min(most, c.flux("hfls")));
  }

  private static void explicit(Planting p) {
    double stiffness = p.size(0.02, 0.2);
    p.report("hfss", c -> c.flux("hfss") * (1 + stiffness * p.random.nextDouble()));
  }

  private static void perturbed(Planting p) {
    double spread = p.size(0.05, 0.5);
    double[] pattern = p.random.doubles(p.model.zs.length, 1 - spread, 1 + spread).toArray();
    int scheme = p.with(p.pick(List.of(FluxKind.RAD, FluxKind.HFLS)));
    p.scale(scheme, Field.T, c -> pattern[c.column()]);
    p.scale(scheme, Field.QV, c -> pattern[c.column()]);
  }

  private static void nudged(Planting p) {
    double share = p.size(1e-5, 1e-3);
    double target = p.size(240, 280);
    p.add(p.anyPhysics(), Field.T, c -> share * (target - c.before(Field.T)));
  }

  private static void dried(Planting p) {
    double share = p.size(1e-4, 1e-2);
    p.add(p.anyPhysics(), Field.QV, c -> -share * c.before(Field.QV));
  }
}

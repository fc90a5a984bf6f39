package org.msebudget.core.causes;

import java.util.stream.Stream;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Constants;
import org.msebudget.core.terms.ColumnValues;

/** A scheme weighs its layers with moist air and the model with dry air, or the reverse. */
final class MoistMass {
  private MoistMass() {}

  static Stream<Part> parts(SampledLeak leak) {
    Constants c = leak.spec().constants();
    Profile.Integrand change =
        leak.ofEnergy()
            ? (p, k) ->
                p.heating(k) + c.lv() * p.change(Field.QV, k) - c.lf() * p.change(Field.QI, k)
            : (p, k) -> c.lv() * p.waterChange(k);
    ColumnValues values = leak.overLayers((p, k) -> p.before(Field.QV, k) * change.at(p, k));
    Stream<Part> both =
        Stream.of(part(values.times(-1), "moist", "dry"), part(values, "dry", "moist"));
    return leak.ofEnergy() && leak.spec().energy().mixingRatios()
        ? Stream.concat(both, Stream.of(part(withMixingRatios(leak), "moist", "dry")))
        : both;
  }

  /**
   * The run weighs heat with moist air too, and counts the heat of the water that a layer gains.
   */
  private static ColumnValues withMixingRatios(SampledLeak leak) {
    Constants c = leak.spec().constants();
    double reference = leak.spec().energy().referenceTemperature();
    return leak.overLayers(
        (p, k) ->
            c.cp() * (p.before(Field.T, k) - reference) * p.waterChange(k)
                - (c.lv() + c.cp() * reference) * p.before(Field.QV, k) * p.change(Field.QV, k));
  }

  private static Part part(ColumnValues values, String scheme, String model) {
    return new Part(
            "moist_mass", scheme + "_mass", "the humidity's share of each layer's change", values)
        .meaning(
            f ->
                "The scheme weighs layers with %s air, and the model with %s."
                    .formatted(scheme, model))
        .ofModel();
  }
}

package org.msebudget.core.causes;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.terms.ColumnValues;

/** A scheme divides its heating by a moist cp, while the latent heats are constant. */
final class HeatCapacity {
  /** What models take for the heat capacity of vapour, with room for a rough fit; J kg-1 K-1. */
  private static final double LEAST = 1700;

  private static final double MOST = 1955;

  private HeatCapacity() {}

  /** The humidity is the one that the scheme finds, or if tendencies are parallel, the physics. */
  static Stream<Part> parts(SampledLeak leak) {
    List<Scheme> schemes = leak.spec().schemes().all();
    int first =
        schemes.indexOf(schemes.stream().filter(Scheme::isPhysics).findFirst().orElseThrow());
    return IntStream.of(leak.scheme(), first)
        .distinct()
        .filter(any -> leak.ofEnergy())
        .mapToObj(boundary -> part(leak, boundary));
  }

  private static Part part(SampledLeak leak, int boundary) {
    double cp =
        leak.spec().energy().heatCapacity(Component.VAPOR).orElse(leak.spec().constants().cp());
    ColumnValues values =
        leak.overLayers((p, k) -> -p.at(boundary, Field.QV, k) * p.change(Field.T, k));
    return new Part("heat_capacity", "moist_cp", "the heating that a moist cp withholds", values)
        .fitted(Part.Match.ROUGH, LEAST - cp, MOST - cp)
        .value(f -> cp + f)
        .meaning(
            f ->
                "Heating is divided by a moist cp, with %s J kg-1 K-1 for vapour."
                    .formatted(Text.number(cp + f, 4)))
        .ofModel(f -> Optional.of(Mend.setting("cp_vapor", Text.number(cp + f, 7))));
  }
}

package org.msebudget.core.causes;

import java.util.stream.Stream;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.run.Component;
import org.msebudget.core.run.Constants;
import org.msebudget.core.terms.ColumnValues;

/** The snapshot follows a new diagnosis of pressure, so a heating Q shows as Q cp / cv. */
final class ConstantVolume {
  private ConstantVolume() {}

  static Stream<Part> parts(SampledLeak leak) {
    Constants c = leak.spec().constants();
    ColumnValues work = leak.change(Component.TEMPERATURE).times(c.rd());
    return Stream.of(part(work), part(work).fitted(Part.Match.ROUGH, 0.8, 1.1))
        .filter(any -> leak.ofEnergy() && leak.spec().levels().vertical() == Vertical.PRESSURE);
  }

  private static Part part(ColumnValues work) {
    return new Part("constant_volume", "expansion", "about 0.4 of its heating", work)
        .meaning(
            f ->
                "That is heating at constant volume: take the snapshot before the pressure is diagnosed again, and list that as dynamics.");
  }
}

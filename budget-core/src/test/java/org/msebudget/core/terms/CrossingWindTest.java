package org.msebudget.core.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.msebudget.core.causes.CluePlan;
import org.msebudget.core.causes.Evidence;
import org.msebudget.core.causes.Suspicions;
import org.msebudget.core.causes.TileClues;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.testing.Specs;

/** Winds that are coupled wrongly close the budget, but no longer follow the isobars. */
class CrossingWindTest {
  /** An isothermal atmosphere with a wave in its pressure, and the wind that balances it. */
  private static List<String> notes(double northward) {
    Specs specs = new Specs();
    specs.grid = Specs.globe(32, 64);
    specs.levels = Specs.sigma(3);
    specs.schemes = "dynamics";
    specs.fluxes = Set.of();
    specs.kineticEnergy = false;
    double speed = 0.03 * specs.constants.rd() * 280 / specs.constants.radius() / 1.4584e-4;
    Case step =
        new Case(specs.build())
            .from(
                0,
                Field.PS,
                (lat, lon, k) -> 1e5 * Math.exp(0.03 * Math.cos(lat) * Math.sin(4 * lon + 4 * lat)))
            .from(
                0,
                Field.U,
                (lat, lon, k) ->
                    speed
                        * (Math.sin(4 * lon + 4 * lat)
                            - 4 * Math.cos(4 * lon + 4 * lat) / Math.tan(lat)))
            .from(
                0,
                Field.V,
                (lat, lon, k) ->
                    northward * speed * 4 * Math.cos(4 * lon + 4 * lat) / Math.sin(lat))
            .from(1, Field.T, 280.1);
    CluePlan plan = new CluePlan(step.spec);
    double[] latitudes = step.sample(1, (lat, lon, k) -> Math.toDegrees(lat));
    TileClues clues =
        new TileClues(plan, specs.grid.whole(), latitudes, new double[latitudes.length]);
    Evidence evidence = new Evidence(plan, Map.of());
    evidence.add(
        0, clues.of(step.input(), step.budget().values()), new double[Check.of(step.spec).size()]);
    return Suspicions.of(evidence);
  }

  @Test
  void aBalancedWindIsNotSuspect() {
    assertThat(notes(1)).isEmpty();
  }

  @Test
  void aSouthwardVIs() {
    assertThat(notes(-1)).singleElement().asString().contains("does not follow the isobars");
  }
}

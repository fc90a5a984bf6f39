package org.msebudget.core.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.msebudget.core.causes.Diagnosis;
import org.msebudget.core.causes.Sample;
import org.msebudget.core.causes.Sampling;
import org.msebudget.core.causes.TileSample;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.testing.Specs;

/** Winds that are coupled wrongly close the budget, but no longer follow the isobars. */
class CrossingWindTest {
  /** An isothermal atmosphere with a wave in its pressure, and the wind that balances it. */
  private static List<String> notes(double northward, boolean fromRest) {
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
    Sampling sampling = new Sampling(step.spec);
    double[] latitudes = step.sample(1, (lat, lon, k) -> Math.toDegrees(lat));
    TileSample tile =
        new TileSample(
            sampling, specs.grid.whole(), latitudes, new double[latitudes.length], column -> true);
    Map<String, double[]> clues = new HashMap<>();
    if (fromRest) {
      Case calm =
          new Case(step.spec).from(0, Field.U, 0).from(0, Field.V, 0).from(1, Field.T, 280.1);
      clues.putAll(tile.of(0, calm.input(), calm.budget().values(), Map.of()));
    }
    clues.putAll(tile.of(1, step.input(), step.budget().values(), Map.of()));
    return new Diagnosis(new Sample(sampling, clues), Map.of(), clues.get(TileSample.CHANGED))
        .notes();
  }

  @Test
  void aBalancedWindIsNotSuspect() {
    assertThat(notes(1, false)).isEmpty();
  }

  @Test
  void aSouthwardVIs() {
    assertThat(notes(-1, false)).singleElement().asString().contains("does not follow the isobars");
  }

  @Test
  void aWindThatHasJustStartedFromRestIsNot() {
    assertThat(notes(-1, true)).isEmpty();
  }
}

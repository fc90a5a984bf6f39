package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.RunDescription;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Packed;

/** The causes of leaks as the stream finds them. */
class CausesTest {
  private final Specs specs = new Specs();

  /** A run whose model has another cp than it declares, on these patches. */
  private RunStatus wrongCp(Rig rig, Tile... patches) {
    ToyRun model = new ToyRun(specs.build(), 1);
    RunDescription declared = Descriptions.describe(model.spec());
    declared.setCp(1006);
    for (Tile patch : patches) {
      Job job = new Job(new ToyRun(Descriptions.spec(declared), 1), patch);
      for (int step = 0; step < 3; step++) {
        for (int b = 0; b < model.spec().schemes().boundaries(); b++) {
          job.run.snapshot(step, b, model.state(step, b, patch));
        }
        job.run.fluxes(step, model.fluxes(step, patch));
      }
      rig.feed(job.end());
    }
    return rig.status("toy");
  }

  @Test
  void aCauseIsInTheFirstAlertAndHasTheSameBitsForAnyTiling() {
    specs.grid = Specs.globe(12, 16);
    try (Rig whole = new Rig();
        Rig split = new Rig()) {
      RunStatus status = wrongCp(whole, specs.grid.whole());
      LeakCause cause = status.getCauses().get(0);
      assertThat(status.getCauses()).hasSize(1);
      assertThat(cause.getText())
          .isEqualTo(
              "turbulence, cloud and radiation leak 0.31% of their heating. cp = 1002.881 closes all 3 (explains 100%); the run declares 1006.");
      assertThat(cause.getValue()).isEqualTo(1002.88098);
      assertThat(cause.getReplay()).isEqualTo("--cp 1002.88098");
      assertThat(whole.alerts().get(0).getMessage())
          .contains("in step 0", "Cause: turbulence, cloud and radiation leak");
      assertThat(status.getChecks().get(0).getCandidate()).isEqualTo("heating");
      Map<String, double[]> evidence = Packed.unpack(whole.window("energy.cloud").getFields());
      assertThat(evidence.get("leak")[7] / evidence.get("heating")[7])
          .isCloseTo(1 - 1002.88098 / 1006, within(1e-9));

      assertThat(
              wrongCp(split, new Tile(5, 3, 7, 13), new Tile(0, 0, 5, 16), new Tile(5, 0, 7, 3))
                  .getCauses())
          .containsExactly(cause);
    }
  }

  @Test
  void anUnknownLeakIsDescribed() {
    try (Rig rig = new Rig()) {
      Job job = new Job(new ToyRun(specs.build(), 1));
      for (int step = 0; step < 9; step++) {
        double kelvin = step % 3 == 0 ? 0 : 0.01;
        // The fourth row of the top layer, in an array with its halo.
        job.steps(
            step,
            step + 1,
            (b, state) ->
                IntStream.range(41, 49).forEach(i -> state.get(Field.T)[i] += b == 3 ? kelvin : 0));
      }
      assertThat(rig.feed(job.end()).status("toy").getCauses())
          .singleElement()
          .extracting(LeakCause::getText)
          .asString()
          .startsWith("No known cause explains why radiation leaks.")
          .contains(
              "in 11.1% of the columns and steps",
              "always a gain", "between the equator and 30N", "period of 3 steps, and is 0 on one");
    }
  }

  @Test
  void aSchemeThatNeverActsIsNoted() {
    specs.schemes = "turbulence cloud radiation idle dynamics";
    ToyRun toy = new ToyRun(specs.build(), 1);
    try (Rig rig = new Rig()) {
      Job job =
          new Job(toy)
              .steps(
                  0,
                  1,
                  (b, state) -> state.putAll(toy.state(0, b == 4 ? 3 : b, specs.grid.whole())));
      RunStatus status = rig.feed(job.end()).status("toy");
      assertThat(status.getClosure()).isEqualTo("closed");
      assertThat(status.getNotes())
          .singleElement()
          .asString()
          .startsWith("idle has never changed the state");
    }
  }
}

package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.RunDescription;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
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
          .startsWith(
              "turbulence, cloud and radiation leak a share of the heating (100%), which closes all")
          .endsWith("The model has cp = 1002.881, and the run declares 1006. Set cp = 1002.88098.");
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
              "in 11% of the columns and steps",
              "always a gain", "in 2 of every 3 steps", "in row 3");
    }
  }

  /** Radiation, the third scheme, heats as if its cp were that of moist air. */
  private static BiConsumer<Integer, Map<Field, double[]>> moistCp(double cp) {
    Map<Field, double[]> before = new EnumMap<>(Field.class);
    return (boundary, state) -> {
      double[] t = state.get(Field.T);
      if (boundary == 3) {
        double[] earlier = before.get(Field.T);
        double[] q = before.get(Field.QV);
        Arrays.setAll(t, i -> earlier[i] + (t[i] - earlier[i]) * cp / (cp + (1870 - cp) * q[i]));
      }
      before.putAll(state);
    };
  }

  @Test
  void aCauseThatNeedsProfilesIsTheSameForAnyTilingAndThroughARestart() {
    specs.grid = Specs.globe(24, 32);
    ToyRun toy = new ToyRun(specs.build(), 1);
    double cp = toy.spec().constants().cp();
    try (Rig whole = new Rig();
        Rig first = new Rig()) {
      List<LeakCause> causes =
          whole.feed(new Job(toy).steps(0, 12, moistCp(cp)).end()).status("toy").getCauses();
      assertThat(causes).map(LeakCause::getKind).containsExactly("heat_capacity");
      assertThat(causes.get(0).getValue()).isCloseTo(1870, within(1e-3));

      // One of them sends the records that a recording holds.
      List<Job> ranks =
          List.of(
              new Job(toy, new Tile(0, 0, 9, 32)), new Job(toy, new Tile(9, 0, 15, 32)).inParts());
      ranks.forEach(rank -> first.feed(rank.steps(0, 5, moistCp(cp))));
      try (Rig next = first.restarted()) {
        ranks.forEach(rank -> next.feed(rank.steps(5, 12, moistCp(cp)).end()));
        assertThat(next.status("toy").getCauses()).isEqualTo(causes);
      }
    }
  }

  @Test
  void theSampleIsBoundedAndFindsALeakThatBeginsLate() {
    specs.grid = Specs.globe(24, 32);
    ToyRun toy = new ToyRun(specs.build(), 1);
    try (Rig rig = new Rig()) {
      Job job = new Job(toy).steps(0, 60);
      for (int step = 60; step < 64; step++) {
        for (int b = 0; b < toy.spec().schemes().boundaries(); b++) {
          job.run.snapshot(step, b, toy.state(step, b, specs.grid.whole()));
        }
        Map<Flux, double[]> fluxes = new EnumMap<>(toy.fluxes(step, specs.grid.whole()));
        fluxes.compute(Flux.RAD, (flux, values) -> Arrays.stream(values).map(x -> 2 * x).toArray());
        job.run.fluxes(step, fluxes);
      }
      assertThat(rig.feed(job.end()).status("toy").getCauses())
          .singleElement()
          .extracting(LeakCause::getText)
          .asString()
          .contains("rad since step 60", "rad times 0.5");
      assertThat(
              new PrefixedStore(rig.store(Stage.RUNS), "run/toy/sample/").keys(Integer.MAX_VALUE))
          .hasSizeBetween(1024, 1500);
    }
  }

  @Test
  void aCauseFromAReleaseStandsUntilTheSampleSeesItsLeak() {
    LeakCause old =
        new LeakCause(
            "energy", "friction", List.of("turbulence"), "It is friction.", 0.99, null, null);
    Job job = new Job(new ToyRun(specs.build(), 1));
    try (Rig first = new Rig()) {
      PrefixedStore states =
          new PrefixedStore(first.feed(job.steps(0, 1)).store(Stage.RUNS), "state/");
      RunState state = states.get("toy", RunState.class);
      state.getStatus().setCauses(List.of(old));
      states.put("toy", state);
      try (Rig next = first.restarted()) {
        assertThat(next.feed(job.steps(1, 2)).status("toy").getCauses()).containsExactly(old);
        job.steps(2, 3, (b, fields) -> fields.get(Field.T)[44] += b > 0 && b < 4 ? 1 : 0);
        assertThat(next.feed(job.end()).status("toy").getCauses())
            .map(LeakCause::getKind)
            .containsExactly("unknown");
      }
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
          .startsWith("idle has never changed the state")
          .doesNotContain("too early");
    }
  }
}

package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.Alert;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Topic;

/** The verdict and the alerts, on a run with four steps a day. */
class ClosureTest {
  /** Row 2 and column 3 of the top layer, in an array of the whole grid with its halo. */
  private static final int CELL = 3 * 10 + 4;

  private static final Tile SOUTH = new Tile(0, 0, 3, 8);
  private static final Tile NORTH = new Tile(3, 0, 3, 8);

  private final Specs specs = new Specs();
  private final ToyRun toy = new ToyRun(specs.build(), 1);
  private final Rig rig = new Rig();

  @AfterEach
  void close() {
    rig.close();
  }

  /** Warms the 200 hPa of one cell's top layer at these boundaries, by 5 W m-2 over the step. */
  private static BiConsumer<Integer, Map<Field, double[]>> warm(Integer... boundaries) {
    double kelvin = 5 * 21_600 * 9.80665 / (20_000 * 1002.88098);
    return (b, state) -> state.get(Field.T)[CELL] += List.of(boundaries).contains(b) ? kelvin : 0;
  }

  @Test
  void aLeakThatComesAndGoesIsOneAlertUntilACleanDayHasPassed() {
    Job job =
        new Job(toy).steps(0, 2).steps(2, 4, warm(3)).steps(4, 6).steps(6, 7, warm(3)).steps(7, 10);
    assertThat(rig.feed(job).alerts()).hasSize(1);
    Alert started = rig.alerts().get(0);
    assertThat(started.getMessage())
        .isEqualTo("run toy: radiation leaks 5 W m-2 at 15S 135E, in step 2 (2000-12-30 12:00:00)");
    assertThat(List.of(started.getScheme(), started.getStep(), started.getLat(), started.getLon()))
        .containsExactly("radiation", 2L, -15.0, 135.0);

    rig.feed(job.steps(10, 12).end());
    assertThat(rig.alerts())
        .map(a -> a.getKind() + " " + a.getStep())
        .containsExactly("leak_started 2", "leak_stopped 10");
    RunStatus status = rig.status("toy");
    assertThat(status.getClosure()).isEqualTo("leaking");
    assertThat(status.getChecks())
        .map(c -> c.getScheme() + " " + c.getLeakingSteps())
        .containsExactly("turbulence 0", "cloud 0", "radiation 3", "gap 0");

    CheckSummary radiation =
        rig.output(Topic.SUMMARIES, StepSummary.class).get(2).getChecks().get(2);
    double area = 0.25 / 8;
    assertThat(radiation.getMean()).isCloseTo(5 * area, within(1e-8));
    assertThat(radiation.getRms()).isCloseTo(5 * Math.sqrt(area), within(1e-8));
  }

  @Test
  void aChangeBetweenStepsIsTheGapsLeak() {
    rig.feed(new Job(toy).steps(0, 1, warm(4)).steps(1, 2));
    assertThat(rig.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("gap between steps leaks -5 W", "step 1");
    assertThat(rig.status("toy").getClosure()).isEqualTo("leaking");
  }

  @Test
  void aSchemeWithoutItsFluxIsUnverifiedAndNeverClosed() {
    specs.fluxes = EnumSet.of(Flux.HFLS, Flux.HFSS, Flux.PRSN);
    RunStatus status =
        rig.feed(new Job(new ToyRun(specs.build(), 1)).steps(0, 2).end()).status("toy");
    assertThat(status.getClosure()).isEqualTo("unverified");
    assertThat(status.getNotes())
        .containsExactly("radiation is unverified: the run does not report rad");
  }

  @Test
  void aNanMarksItsColumnAndStepAndSparesTheRestOfTheYear() {
    rig.feed(
        new Job(toy)
            .steps(0, 5)
            .steps(5, 7, (b, state) -> state.get(Field.QV)[CELL] += b == 1 ? Double.NaN : 0)
            .steps(7, 8)
            .end());
    Map<String, List<Double>> results = rig.results(toy.spec());
    assertThat(results.get("step 5 pressure_work").get(19)).isNaN();
    assertThat(results.get("2000 n_valid"))
        .containsOnlyOnce(6.0)
        .containsOnly(6.0, 8.0)
        .element(19)
        .isEqualTo(6.0);
    double sum =
        List.of(0, 1, 2, 3, 4, 7).stream()
            .mapToDouble(n -> results.get("step " + n + " mse_tendency").get(19))
            .sum();
    assertThat(results.get("2000 mse_tendency").get(19)).isCloseTo(sum / 6, within(1e-12));
    assertThat(results.get("means 5")).doesNotContain(Double.NaN);
    assertThat(rig.window("2000-12-31").getComplete()).isFalse();
    assertThat(rig.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("NaN", "15S 135E", "step 5");
    assertThat(rig.status("toy").getClosure()).isEqualTo("unverified");
  }

  @Test
  void aSilentRankStallsTheRunOnceAndIsNamed() {
    Job north = new Job(toy, NORTH);
    rig.feed(new Job(toy, SOUTH).steps(0, 4))
        .feed(north.steps(0, 2))
        .pass(Rig.STALL_AFTER.minusSeconds(10));
    assertThat(rig.alerts()).isEmpty();
    rig.pass(Duration.ofSeconds(20)).pass(Duration.ofHours(1));
    assertThat(rig.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("stalled", "rows 3-5", "step 2");
    assertThat(rig.status("toy").getStepsWaiting()).isEqualTo(2);

    rig.feed(north.steps(2, 4));
    assertThat(rig.alerts()).map(Alert::getKind).containsExactly("stalled", "resumed");
    assertThat(rig.status("toy").getStalled()).isFalse();
    assertThat(rig.status("toy").getNotes()).isEmpty();
  }

  @Test
  void aRunThatHasEndedDoesNotStall() {
    assertThat(rig.feed(new Job(toy).steps(0, 1).end()).pass(Duration.ofDays(1)).alerts())
        .isEmpty();
  }

  @Test
  void aHoleIsNamedAndALeakBesideItStillShows() {
    rig.feed(new Job(toy, SOUTH).steps(0, 2, warm(3)))
        .feed(new Job(toy, new Tile(3, 0, 3, 5)).steps(0, 2));
    rig.pass(Duration.ofSeconds(20));
    assertThat(rig.alerts()).map(Alert::getKind).containsExactly("hole", "leak_started");
    assertThat(rig.status("toy").getNotes())
        .anyMatch(note -> note.contains("hole of 9 columns, starting with rows 3-5, columns 5-7"));
  }

  @Test
  void aPatchThatOverlapsIsNamedAndLeftOut() {
    rig.feed(new Job(toy, SOUTH).steps(0, 2).end())
        .feed(new Job(toy, new Tile(2, 0, 3, 8)).steps(0, 2).end());
    assertThat(rig.status("toy").getStepsDone()).isZero();
    RunStatus status = rig.feed(new Job(toy, NORTH).steps(0, 2).end()).status("toy");
    assertThat(rig.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("rows 2-4", "overlaps", "rows 0-2");
    assertThat(status.getStepsDone()).isEqualTo(2);
    assertThat(status.getRefusedAttempts()).hasSize(1);
    assertThat(status.getClosure()).isEqualTo("unverified");
  }

  @Test
  void aStaleHaloIsNamedWhereItIsReadAndIgnoredWhereItIsNot() {
    Job south = new Job(toy, SOUTH);
    Job north = new Job(toy, NORTH);
    rig.feed(south.steps(0, 1))
        .feed(north.steps(0, 1, (b, state) -> state.get(b < 3 ? Field.T : Field.U)[4] = 0));
    assertThat(rig.alerts()).isEmpty();
    rig.feed(south.steps(1, 3))
        .feed(north.steps(1, 3, (b, state) -> state.get(Field.QV)[4] += b == 4 ? 1e-12 : 0));
    assertThat(rig.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("stale", "boundary 4", "row 3", "step 1");
    assertThat(rig.status("toy").getNotes()).singleElement().asString().contains("stale");
  }
}

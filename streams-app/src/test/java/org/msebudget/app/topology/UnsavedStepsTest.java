package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.app.topology.tile.TileStage;
import org.msebudget.avro.RunDeleted;
import org.msebudget.avro.Statistic;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/**
 * What is left to be read from the snapshots again: steps' terms, and open windows. The run has
 * four steps a day from 30 December, a gap before every step, and a NaN now and then.
 */
class UnsavedStepsTest {
  private static final int STEPS = 14;

  private final ToyRun toy = new ToyRun(new Specs().build(), 1);
  private final Rig rig = new Rig();

  @AfterEach
  void close() {
    rig.close();
  }

  private static Job steps(Job job, int first, int end) {
    for (int step = first; step < end; step++) {
      boolean spoilt = step % 5 == 1;
      job.steps(
          step,
          step + 1,
          (boundary, state) -> {
            state.get(Field.T)[23] += boundary == 0 ? 0.5 : 0;
            state.get(Field.QV)[35] += spoilt && boundary == 2 ? Double.NaN : 0;
          });
    }
    return job;
  }

  /** From a topology that stores and publishes everything at once, fed part by part. */
  private Map<String, List<Double>> writtenOut() {
    try (Rig plain = new Rig()) {
      Map<String, List<Double>> results =
          plain.feed(steps(new Job(toy).inParts(), 0, STEPS).end()).results(toy.spec());
      assertThat(plain.input.resolved).isZero();
      assertThat(results.get("step 3 mse_gap")).anyMatch(gap -> gap > 1);
      assertThat(results.get("step 6 mse_tendency")).anyMatch(x -> x.isNaN());
      return results;
    }
  }

  private static boolean hasUnsavedSteps(Rig rig) {
    return rig.state(TileStage.STORE).keySet().stream().anyMatch(key -> key.startsWith("/unsaved"));
  }

  @Test
  void termsThatAreComputedAgainHaveTheBitsOfThoseWrittenOut() {
    assertThat(rig.feed(steps(new Job(toy), 0, STEPS).end()).results(toy.spec()))
        .isEqualTo(writtenOut());
    assertThat(rig.input.resolved).isEqualTo(STEPS);
    assertThat(hasUnsavedSteps(rig)).isFalse();
  }

  @Test
  void termsAreWrittenOutWhereTheyAreToOutlastTheSnapshots() {
    rig.input.outlastsBudgets = false;
    assertThat(rig.feed(steps(new Job(toy), 0, STEPS).end()).results(toy.spec()))
        .isEqualTo(writtenOut());
    assertThat(rig.input.resolved).isZero();
  }

  @Test
  void aStepThatWaitedLongInTheTopicIsNotLeftToIt() {
    Job job = steps(new Job(toy), 0, 2);
    rig.pass(Duration.ofDays(2)).feed(job).results(toy.spec());
    assertThat(rig.input.resolved).isZero();
    assertThat(hasUnsavedSteps(rig)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4, 7, 8, 11})
  void aCrashAfterAnyStepLeavesNoTrace(int done) {
    Job job = new Job(toy);
    rig.feed(steps(job, 0, done));
    assertThat(rig.state(TileStage.STORE).keySet())
        .noneMatch(key -> key.matches(".*/(day|month|year)"));
    try (Rig next = rig.restarted()) {
      Map<String, List<Double>> results = rig.results(toy.spec());
      results.putAll(next.feed(steps(job, done, STEPS).end()).results(toy.spec()));
      assertThat(results).isEqualTo(writtenOut());
    }
  }

  @Test
  void stepsThatExpireDuringACrashAreSaidToBeLeftOut() {
    Job job = new Job(toy);
    rig.feed(job.steps(0, 3));
    try (Rig next = rig.restarted()) {
      next.input.earlier.set(1, null);
      next.feed(job.steps(3, 8).end());
      // Step 1 is there, but its gap cannot be known without step 0.
      assertThat(next.window("2000-12-30").getSteps()).isEqualTo(2);
      assertThat(List.of("2000-12-30", "2000-12-31"))
          .map(day -> next.window(day).getComplete())
          .containsExactly(false, true);
      assertThat(next.window("2000-12").getSteps()).isEqualTo(6);
      assertThat(next.status("toy").getNotes())
          .singleElement()
          .asString()
          .contains("expired", "step 0");
      assertThat(next.status("toy").getClosure()).isEqualTo("closed");
    }
  }

  @Test
  void aDayIsStoredOnceItsModelHasFallenSilent() {
    assertThat(hasUnsavedSteps(rig.feed(new Job(toy).steps(0, 2)).pass(Duration.ofSeconds(50))))
        .isTrue();
    assertThat(hasUnsavedSteps(rig.pass(Duration.ofSeconds(20)))).isFalse();
    assertThat(rig.state(TileStage.STORE).keySet()).anyMatch(key -> key.endsWith("/day"));
  }

  @Test
  void aDayIsStoredOnceOtherRunsHavePushedItsStepsFarBack() {
    Job job = new Job(toy).steps(0, 1);
    rig.input.mostHeldBytes = 3L * job.records.get(1).value.length;
    assertThat(hasUnsavedSteps(rig.feed(job))).isTrue();
    assertThat(
            hasUnsavedSteps(
                rig.feed(List.of(KeyValue.pair("other", new byte[(int) rig.input.mostHeldBytes])))))
        .isFalse();
  }

  @Test
  void aDayThatTheHeapHasNoRoomForIsStoredAtOnce() {
    rig.input.mostHeapBytes = 1000;
    assertThat(hasUnsavedSteps(rig.feed(new Job(toy).steps(0, 2)))).isFalse();
  }

  @Test
  void theOpenMonthOfAQuickModelFollowsItsDaysWithinSeconds() {
    rig.feed(new Job(toy).steps(0, 5));
    assertThat(rig.window("2000-12-30").getSteps()).isEqualTo(4);
    assertThat(rig.pass(Duration.ofSeconds(10)).window("2000-12").getSteps()).isEqualTo(4);
  }

  @Test
  void aStepWithTooManyFieldsForOneRecordGoesInParts() {
    Specs specs = new Specs();
    specs.grid = Specs.globe(24, 48);
    specs.kineticEnergy = false;
    specs.schemes =
        SchemeList.MODEL_E3
            + IntStream.range(0, 50)
                .mapToObj(n -> " fix" + n + "=fixer")
                .collect(Collectors.joining());
    Job job = new Job(new ToyRun(specs.build(), 1)).steps(0, 2).end();
    assertThat(job.records)
        .noneMatch(record -> Wire.holds(record.value, WholeStep.class))
        .allMatch(record -> record.value.length < 1_000_000);
    assertThat(rig.feed(job).status("toy").getStepsDone()).isEqualTo(2);
    assertThat(rig.status("toy").getClosure()).isEqualTo("closed");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDeletedRunsUnsavedDaysDoNotReachTheNextRunWithItsId(boolean crash) {
    rig.feed(new Job(toy).steps(0, 5));
    try (Rig restarted = rig.restarted()) {
      Rig next = crash ? restarted : rig;
      next.input.mostHeldBytes = 1;
      int before = next.output(Topic.STATISTICS, Statistic.class).size();
      next.feed(List.of(KeyValue.pair("toy", Wire.encode(new RunDeleted("toy", 1L, List.of())))));
      assertThat(next.pass(Duration.ofMinutes(2)).output(Topic.STATISTICS, Statistic.class))
          .hasSize(before);
      assertThat(hasUnsavedSteps(next)).isFalse();
    }
  }
}

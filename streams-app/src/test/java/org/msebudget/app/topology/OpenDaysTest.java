package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.avro.CodedField;
import org.msebudget.avro.Piece;
import org.msebudget.avro.RunDeleted;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.Statistic;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.UnsavedSteps;
import org.msebudget.avro.WholeStep;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.SchemeList;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Statuses;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/**
 * Open windows through a crash, and through an upgrade from format 2. The run has four steps a day
 * from 30 December, a gap before every step, and a NaN now and then.
 */
class OpenDaysTest {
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

  private Map<String, List<Double>> undisturbed() {
    try (Rig plain = new Rig()) {
      Map<String, List<Double>> results =
          plain.feed(steps(new Job(toy), 0, STEPS).end()).results(toy.spec());
      assertThat(results.get("step 3 mse_gap")).anyMatch(gap -> gap > 1);
      assertThat(results.get("step 6 mse_tendency")).anyMatch(x -> x.isNaN());
      return results;
    }
  }

  /** A rig has no topic to read again, so all that is needed must be in its stores. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4, 7, 8, 11})
  void aCrashAfterAnyStepLeavesNoTrace(int done) {
    Job job = new Job(toy);
    rig.feed(steps(job, 0, done));
    try (Rig next = rig.restarted()) {
      Map<String, List<Double>> results = rig.results(toy.spec());
      results.putAll(next.feed(steps(job, done, STEPS).end()).results(toy.spec()));
      assertThat(results).isEqualTo(undisturbed());
    }
  }

  /**
   * Goes on from stores in which, as in format 2, steps 1 to 6 have counted but are not in their
   * days. The records of those from {@code firstKept} on have not expired.
   */
  private Rig upgraded(Job job, int firstKept) throws IOException {
    Map<String, byte[]> saved = new HashMap<>();
    Predicate<String> ofWindows = key -> key.matches(".*/(day|month|year|energy)");
    rig.feed(steps(job, 0, 1)).state(Stage.TILES).keySet().stream()
        .filter(ofWindows)
        .forEach(key -> saved.put(key, rig.store(Stage.TILES).get(key)));
    List<KeyValue<String, byte[]>> records = steps(job, 1, 7).take();
    Rig next = rig.feed(records).restarted();
    next.state(Stage.TILES).keySet().stream()
        .filter(ofWindows)
        .forEach(key -> next.store(Stage.TILES).put(key, saved.get(key)));
    List<Long> steps = LongStream.range(1, 7).boxed().toList();
    next.store(Stage.TILES)
        .put("/unsaved/" + records.get(0).key, Wire.encode(new UnsavedSteps(steps, steps)));
    for (int step = firstKept; step < 7; step++) {
      Piece piece = Wire.decode(records.get(step - 1).value, Piece.class);
      List<List<CodedField>> parts =
          piece.getParts().stream()
              .map(
                  part ->
                      part.getFields().stream()
                          .map(f -> new CodedField(f.getName(), f.getDifferences()))
                          .toList())
              .toList();
      Files.write(
          next.leftovers.folder().resolve("0-" + step),
          Wire.encode(
              new WholeStep(
                  piece.getAddress(),
                  piece.getAttempt(),
                  piece.getStep(),
                  true,
                  0L,
                  parts,
                  List.of(),
                  List.of())));
    }
    return next;
  }

  private static boolean hasUnsavedSteps(Rig rig) {
    return rig.state(Stage.TILES).keySet().stream().anyMatch(key -> key.startsWith("/unsaved"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theStepsThatFormat2HeldInMemoryReachTheirDaysWithOrWithoutMoreInput(boolean idle)
      throws IOException {
    Job job = new Job(toy);
    try (Rig next = upgraded(job, 1)) {
      assertThat(hasUnsavedSteps(idle ? next.pass(Duration.ofSeconds(1)) : next)).isEqualTo(!idle);
      Map<String, List<Double>> results = rig.results(toy.spec());
      results.putAll(next.feed(steps(job, 7, STEPS).end()).results(toy.spec()));
      assertThat(results).isEqualTo(undisturbed());
      assertThat(next.output(Topic.BUDGETS, StepBudget.class)).hasSize(STEPS - 7);
    }
  }

  @Test
  void thoseThatHaveExpiredAreMissingAndRaiseAnAlert() throws IOException {
    Job job = new Job(toy);
    try (Rig next = upgraded(job, 3)) {
      RunStatus status = next.feed(steps(job, 7, 8).end()).status("toy");
      assertThat(Statuses.missing(status)).isEqualTo("1-2");
      assertThat(status.getStepsDone()).isEqualTo(6);
      assertThat(next.alerts()).anyMatch(alert -> alert.getMessage().contains("expired"));
      assertThat(List.of("2000-12-30", "2000-12-31", "2000-12"))
          .map(label -> next.window(label).getSteps())
          .containsExactly(2L, 4L, 6L);
    }
  }

  @Test
  void aStepWithTooManyFieldsForOneRecordGoesInPieces() {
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
        .anyMatch(
            record ->
                Wire.decode(record.value) instanceof Piece piece && piece.getColumns() != null)
        .allMatch(record -> record.value.length < 1_000_000);
    assertThat(rig.feed(job).status("toy").getStepsDone()).isEqualTo(2);
    assertThat(rig.status("toy").getClosure()).isEqualTo("closed");
  }

  @Test
  void aDeletedRunsUnsavedStepsDoNotReachTheNextRunWithItsId() throws IOException {
    try (Rig next = upgraded(new Job(toy), 1)) {
      next.feed(List.of(KeyValue.pair("toy", Wire.encode(new RunDeleted("toy", 1L, List.of())))));
      assertThat(next.pass(Duration.ofMinutes(2)).output(Topic.STATISTICS, Statistic.class))
          .isEmpty();
      assertThat(hasUnsavedSteps(next)).isFalse();
    }
  }
}

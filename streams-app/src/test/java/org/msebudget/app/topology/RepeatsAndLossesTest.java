package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.avro.Alert;
import org.msebudget.avro.Piece;
import org.msebudget.avro.Rejected;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.Snapshot;
import org.msebudget.avro.StepRange;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Statuses;
import org.msebudget.schemas.StepPiece;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/** What comes twice, late, broken or never, on a run with four steps a day and six parts a step. */
class RepeatsAndLossesTest {
  private final ToyRun toy = new ToyRun(new Specs().build(), 1);
  private final Rig rig = new Rig();

  @AfterEach
  void close() {
    rig.close();
  }

  private void assertUndisturbed(int steps) {
    try (Rig plain = new Rig()) {
      assertThat(rig.results(toy.spec()))
          .isEqualTo(plain.feed(new Job(toy).steps(0, steps).end()).results(toy.spec()));
    }
    assertThat(rig.status("toy").getClosure()).isEqualTo("closed");
  }

  private static void perturb(int boundary, Map<Field, double[]> state) {
    Arrays.setAll(state.get(Field.T), i -> state.get(Field.T)[i] + 0.1);
  }

  @Test
  void stepsRepeatedAfterTheirWindowsAndTheRunHaveEndedCountOnce() {
    rig.feed(new Job(toy).steps(0, 10).end()).feed(new Job(toy).steps(2, 13).end());
    assertUndisturbed(13);
    assertThat(rig.status("toy").getRecordsRepeated()).isEqualTo(8 * 6);
    assertThat(rig.alerts()).isEmpty();
  }

  @Test
  void aRepeatWithOtherValuesLeavesTheFirstAndRaisesOneAlert() {
    rig.feed(new Job(toy).steps(0, 10).end())
        .feed(new Job(toy).steps(3, 9, RepeatsAndLossesTest::perturb).end());
    assertUndisturbed(10);
    assertThat(rig.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("the first stands", "step 3");
    assertThat(rig.status("toy").getRecordsConflicting()).isEqualTo(6 * 5);
  }

  @Test
  void aCorrectedKernelDoesNotMakeARepeatAConflictButOtherFluxesDo() {
    Consumer<StepPiece> corrected =
        piece -> {
          piece.head().setVersion("later");
          piece.parts().values().stream()
              .filter(part -> part.containsKey("T"))
              .forEach(part -> part.get("T")[3] += 1);
        };
    rig.feed(new Job(toy).steps(0, 6).end()).feed(new Job(toy).steps(3, 6).edit(corrected).end());
    assertThat(rig.status("toy").getRecordsRepeated()).isEqualTo(3 * 6);
    assertThat(rig.alerts()).isEmpty();

    rig.feed(
        new Job(toy)
            .steps(5, 6)
            .edit(corrected.andThen(piece -> piece.parts().get(5).get("hfls")[3] += 1))
            .end());
    assertThat(rig.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("the fluxes", "step 5");
    assertUndisturbed(6);
  }

  @Test
  void fieldsGoByNameInAnyOrderAndUnknownOnesDoNoHarm() {
    rig.feed(
        new Job(toy)
            .steps(0, 5)
            .edit(
                piece ->
                    piece
                        .parts()
                        .replaceAll(
                            (boundary, fields) -> {
                              Map<String, double[]> others = new TreeMap<>(fields);
                              others.put("of_a_later_release", new double[48]);
                              return others;
                            }))
            .end());
    assertThat(rig.output(Topic.REJECTED, Rejected.class)).isEmpty();
    assertUndisturbed(5);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4})
  void halfAStepAtAJobsEndIsMissingOnlyIfTheNextJobSkipsIt(int next) {
    Job job = new Job(toy).steps(0, 3);
    job.run.snapshot(3, 0, toy.state(3, 0, toy.spec().grid().whole()));
    job.run.closeAfter(4);
    RunStatus status = rig.feed(job).status("toy");
    assertThat(status.getClosure()).isEqualTo("closed");
    assertThat(status.getNotes()).singleElement().asString().contains("ended within step 3");

    status = rig.feed(new Job(toy).steps(next, 6).end()).status("toy");
    assertThat(Statuses.missing(status)).isEqualTo(next == 3 ? "" : "3");
    assertThat(status.getNotes()).noneMatch(note -> note.contains("ended within"));
  }

  @Test
  void halfAStepFromBeforeACrashIsNotBlendedWithTheRestart() {
    Job crashed = new Job(toy).inParts().steps(0, 3);
    rig.feed(crashed).feed(crashed.steps(3, 4, RepeatsAndLossesTest::perturb).take().subList(0, 3));
    Job restarted = new Job(toy).inParts();
    rig.feed(restarted);
    List<KeyValue<String, byte[]>> step = restarted.steps(3, 4).take();
    rig.feed(step.subList(3, 6)).feed(step.subList(0, 3)).feed(restarted.steps(4, 6).end());
    assertUndisturbed(6);
    assertThat(rig.state(Stage.TILES).keySet()).noneMatch(key -> key.contains("/waiting/"));
  }

  @Test
  void anIdUsedAgainWithAnotherGridDisturbsNothing() {
    Specs other = new Specs();
    other.grid = Specs.globe(8, 8);
    Job job = new Job(toy).steps(0, 3);
    rig.feed(job)
        .feed(new Job(new ToyRun(other.build(), 2)).steps(0, 9).end())
        .feed(job.steps(3, 5).end());
    RunStatus status = rig.status("toy");
    assertThat(status.getStepsDone()).isEqualTo(5);
    assertThat(rig.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("another lat", "refused");
  }

  @Test
  void aStepThatTheModelSkippedIsListedAtOnceAndRejectedIfItComesLate() {
    Job job = new Job(toy).steps(0, 3).steps(5, 12);
    assertThat(rig.feed(job).status("toy").getMissing()).containsExactly(new StepRange(3L, 4L));
    assertThat(List.of("2000-12-30", "2000-12-31", "2001-01-01"))
        .map(day -> rig.window(day).getComplete())
        .containsExactly(false, false, true);
    assertThat(rig.results(toy.spec()).get("step 5 mse_gap")).containsOnly(0.0);

    rig.feed(job.steps(3, 4));
    job.run.closeAfter(14);
    RunStatus status = rig.feed(job).status("toy");
    assertThat(rig.output(Topic.REJECTED, Rejected.class))
        .hasSize(1)
        .allMatch(r -> r.getReason().contains("step 3 came late"));
    assertThat(rig.window("2000-12-30").getSteps()).isEqualTo(3);
    assertThat(Statuses.missing(status)).isEqualTo("3-4, 12-13");
    assertThat(status.getClosure()).isEqualTo("unverified");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRecordThatNeverComesHoldsUpOnlyABoundedNumberOfSteps(boolean inParts) {
    Job south = new Job(toy, new Tile(0, 0, 3, 8));
    (inParts ? south.inParts() : south).steps(0, 80);
    south.records.remove(inParts ? 1 + 6 * 2 + 4 : 1 + 2);
    rig.feed(south).feed(new Job(toy, new Tile(3, 0, 3, 8)).steps(0, 80));
    RunStatus status = rig.status("toy");
    assertThat(status.getMissing()).containsExactly(new StepRange(2L, 2L));
    assertThat(status.getStepsDone()).isEqualTo(79);
    assertThat(status.getStepsWaiting()).isZero();
    assertThat(rig.state(Stage.TILES).keySet()).noneMatch(key -> key.contains("/waiting/"));
  }

  @Test
  void stepsThatNeverBecomeWholeDoNotPileUp() {
    Job job = new Job(toy).inParts().steps(0, 200);
    job.records.removeIf(
        record -> Wire.decode(record.value) instanceof Snapshot s && s.getBoundary() == 2);
    assertThat(rig.feed(job).pass(Rig.STALL_AFTER).state(Stage.TILES).keySet())
        .filteredOn(key -> key.contains("/waiting/"))
        .hasSize(5)
        .allMatch(key -> key.contains("/199/"));
    assertThat(rig.feed(job.end()).state(Stage.TILES).keySet())
        .noneMatch(key -> key.contains("/waiting/"));
    assertThat(Statuses.missing(rig.status("toy"))).isEqualTo("0-199");
  }

  @Test
  void brokenRecordsAreRejectedWithTheirReasonAndTheRunGoesOn() {
    Job job = new Job(toy).inParts().steps(0, 3);
    String key = job.records.get(1).key;
    byte[] good = job.records.get(1).value;
    byte[] unknown = good.clone();
    unknown[5]++;
    ByteArrayOutputStream huge = new ByteArrayOutputStream();
    huge.write(good, 0, 10);
    huge.writeBytes(new byte[] {(byte) 0xF0, (byte) 0xFF, (byte) 0xFF, (byte) 0xFF, 0x0E, 'a'});
    Snapshot shortField = Wire.decode(good, Snapshot.class);
    shortField.getFields().get(1).setValues(ByteBuffer.allocate(16));
    Snapshot badBoundary = Wire.decode(good, Snapshot.class);
    badBoundary.setBoundary(99);

    job.records.addAll(
        1,
        List.of(
            KeyValue.pair(null, null),
            KeyValue.pair("\n../<b>", new byte[] {'{', '}'}),
            KeyValue.pair(key, unknown),
            KeyValue.pair(key, huge.toByteArray()),
            KeyValue.pair(key, Arrays.copyOf(good, 200)),
            KeyValue.pair(key, Wire.encode(shortField)),
            KeyValue.pair(key, Wire.encode(badBoundary)),
            KeyValue.pair(key, Wire.encode(new StepRange(1L, 2L))),
            KeyValue.pair("other", good)));
    job.records.add(0, KeyValue.pair(key, good));
    rig.feed(job.end());

    List<Rejected> rejected = rig.output(Topic.REJECTED, Rejected.class);
    List<String> reasons =
        List.of(
            "not been opened",
            "single-object",
            "single-object",
            "unknown schema",
            "claims a size",
            "damaged",
            "'T' has 2 values",
            "boundary is 99",
            "does not belong",
            "key does not name");
    assertThat(rejected)
        .zipSatisfy(reasons, (record, reason) -> assertThat(record.getReason()).contains(reason));
    assertThat(rejected.get(3).getValue()).isEqualTo(ByteBuffer.wrap(unknown));
    assertThat(rig.status("toy").getRecordsRejected()).isEqualTo(6);
    assertUndisturbed(3);
  }

  @Test
  void aWholeStepThatComesEarlyWaitsAndIsKnownMeanwhile() {
    List<KeyValue<String, byte[]>> records = new Job(toy).steps(0, 6).end().take();
    rig.feed(Stream.of(0, 1, 4, 3, 4, 2, 5, 6, 7).map(records::get).toList());
    assertUndisturbed(6);
    assertThat(rig.status("toy").getRecordsRepeated()).isEqualTo(6);
    assertThat(rig.status("toy").getRecordsConflicting()).isZero();
    assertThat(rig.state(Stage.TILES).keySet()).noneMatch(key -> key.contains("/waiting/"));
  }

  @Test
  void brokenPiecesAreRejectedWithTheirReasonAndTheRunGoesOn() {
    Job job = new Job(toy).steps(0, 3);
    KeyValue<String, byte[]> good = job.records.get(1);
    Map<String, Consumer<Piece>> faults = new LinkedHashMap<>();
    faults.put("boundary is 6", step -> step.getParts().get(5).setBoundary(6));
    faults.put("lacks the field 'ps'", step -> step.getParts().get(2).getFields().remove(0));
    faults.put(
        "'T' is damaged",
        step -> step.getParts().get(1).getFields().get(1).getDifferences().limit(20));
    faults.put(
        "number of a field's values",
        step -> step.getParts().get(1).getFields().get(1).setCount(Integer.MAX_VALUE));
    faults.put(
        "has 48 values, and needs 2", step -> step.setColumns(Packed.numbers(new int[] {1, 2})));
    faults.put("step is -1", step -> step.setStep(-1));
    for (Consumer<Piece> fault : faults.values()) {
      Piece step = Wire.decode(good.value, Piece.class);
      fault.accept(step);
      job.records.add(job.records.indexOf(good), KeyValue.pair(good.key, Wire.encode(step)));
    }
    assertThat(rig.feed(job.end()).output(Topic.REJECTED, Rejected.class))
        .zipSatisfy(
            faults.keySet(), (record, reason) -> assertThat(record.getReason()).contains(reason));
    assertUndisturbed(3);
  }
}

package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.avro.Alert;
import org.msebudget.avro.Piece;
import org.msebudget.avro.Rejected;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.TestMesh;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/** Ranks without halos, and jobs that share the grid out anew, against one that has it whole. */
class SharedTilesTest {
  private static final int[] WEST = IntStream.range(0, 48).toArray();
  private static final int[] EAST = IntStream.range(48, 96).toArray();
  private static final List<Tile> HALVES = List.of(new Tile(0, 0, 1, 48), new Tile(0, 48, 1, 48));

  private final Specs specs = new Specs();
  private final Rig rig = new Rig();
  private final List<NodeJob> nodes = new ArrayList<>();
  private Geometry geometry = TestMesh.cube(4).geometry();
  private List<Tile> patches = HALVES;

  @AfterEach
  void close() {
    nodes.forEach(NodeJob::close);
    rig.close();
  }

  private ToyRun toy(String id) {
    specs.id = id;
    specs.grid = geometry.grid();
    return new ToyRun(specs.build(), 1);
  }

  private NodeJob node(int[]... ranks) {
    NodeJob node = new NodeJob(toy("toy"), geometry, patches);
    nodes.add(node);
    Arrays.stream(ranks).forEach(node::open);
    return node;
  }

  private void feed(NodeJob... jobs) {
    Arrays.stream(jobs).forEach(job -> rig.feed(job.take()));
  }

  private Map<String, List<Double>> whole(int steps) {
    ToyRun toy = toy("whole");
    return rig.feed(new Job(toy, geometry).steps(0, steps).end()).results(toy.spec());
  }

  private Map<String, List<Double>> results() {
    return rig.results(toy("toy").spec());
  }

  private void assertAsOnTheWholeGrid(int steps) {
    Map<String, List<Double>> expected = whole(steps);
    assertThat(expected.get("step 1 mse_tendency")).doesNotContain(Double.NaN);
    assertThat(results()).isEqualTo(expected);
    RunStatus status = rig.status("toy");
    assertThat(status.getChecks()).isEqualTo(rig.status("whole").getChecks());
    assertThat(status.getNotes()).isEqualTo(rig.status("whole").getNotes());
    assertThat(status.getClosure()).isEqualTo("closed");
    assertThat(status.getEnded()).isTrue();
    assertThat(rig.state(Stage.TILES).keySet())
        .noneMatch(key -> key.matches(".*/(waiting|watched)/.*"));
  }

  @ParameterizedTest
  @CsvSource({
    "cube, false, true, 5, 7, 3",
    "cube, true, true, 1, 4, 2",
    "triangles, true, true, 16, 3, 2",
    "centres, false, true, 9, 6, 1",
    "globe, false, true, 3, 5, 3",
    "globe, true, true, 12, 4, 2",
    "cube, false, false, 5, 4, 2"
  })
  void anyDecompositionAndOrderOfArrivalGivesTheSameBits(
      String grid, boolean dp, boolean gradients, int chunk, int ranks, int nodeCount) {
    geometry =
        switch (grid) {
          case "cube" -> geometry;
          case "triangles" -> TestMesh.triangles(3).geometry();
          case "centres" -> TestMesh.reduced(4).fromCentres();
          default -> Geometry.of(Specs.globe(8, 12));
        };
    specs.levels = dp ? Levels.ofThickness(5, 200) : specs.levels;
    specs.gradients = gradients;
    patches = geometry.grid().whole().split(3, 40);
    List<int[]> dealt = NodeJob.deal(geometry.grid().whole().size(), chunk, ranks, chunk);
    IntStream.range(0, nodeCount).forEach(n -> node());
    IntStream.range(0, dealt.size()).forEach(r -> nodes.get(r % nodeCount).open(dealt.get(r)));
    List<List<KeyValue<String, byte[]>>> queues = new ArrayList<>();
    nodes.forEach(node -> queues.add(node.steps(0, 5).end().take()));
    List<KeyValue<String, byte[]>> mixed = new ArrayList<>();
    for (Random random = new Random(ranks); !queues.isEmpty(); queues.removeIf(List::isEmpty)) {
      mixed.add(queues.get(random.nextInt(queues.size())).remove(0));
    }
    rig.feed(mixed);
    assertAsOnTheWholeGrid(5);
    assertThat(results().containsKey("step 1 pressure_work")).isEqualTo(gradients);
    assertThat(results().getOrDefault("step 1 mse_vertical_advection", List.of()))
        .doesNotContain(Double.NaN);
  }

  @Test
  void onlyARimTravelsInThreeDimensions() {
    geometry = Geometry.of(Specs.globe(12, 8));
    patches = List.of(geometry.grid().whole());
    List<int[]> profiled =
        node(Arrays.copyOf(WEST, 20), Arrays.copyOfRange(WEST, 20, 48)).steps(0, 1).take().stream()
            .map(record -> Wire.decode(record.value))
            .filter(record -> record instanceof Piece piece && !piece.getProfiles().isEmpty())
            .map(record -> Packed.numbers(((Piece) record).getProfiles().get(0).getColumns()))
            .toList();
    assertThat(profiled).singleElement().isEqualTo(IntStream.range(32, 48).toArray());
  }

  @Test
  void eachJobMayShareTheGridOutAnew() {
    geometry = Geometry.of(Specs.globe(8, 12));
    patches = geometry.grid().whole().split(4, 12);
    patches.forEach(patch -> rig.feed(new Job(toy("toy"), patch).steps(0, 2).end()));
    List<Tile> strips = geometry.grid().whole().split(8, 4);
    feed(
        node().open(strips.get(0)).steps(1, 4).end(),
        node().open(strips.get(1)).open(strips.get(2)).steps(1, 4).end());
    List<int[]> dealt = NodeJob.deal(96, 5, 2, 1);
    feed(node(dealt.get(0)).steps(4, 6).end(), node(dealt.get(1)).steps(4, 6).end());
    assertThat(rig.status("toy").getEnded()).isTrue();
    patches.forEach(patch -> rig.feed(new Job(toy("toy"), patch).steps(6, 7).end()));
    assertAsOnTheWholeGrid(7);
    assertThat(rig.status("toy").getRecordsConflicting()).isZero();
  }

  @Test
  void aNodeMayBeDoneWithALaterJobBeforeAnotherHasBegunIt() {
    List<int[]> dealt = NodeJob.deal(96, 4, 2, 5);
    for (int first = 0; first < 6; first += 2) {
      feed(node(dealt.get(0)).steps(first, first + 2).end());
      rig.pass(Duration.ofMinutes(1));
      feed(node(dealt.get(1)).steps(first, first + 2).end());
    }
    assertAsOnTheWholeGrid(6);
  }

  @Test
  void aJobEndsWithoutWaitingForANodeThatLeftIt() {
    NodeJob west = node(WEST);
    NodeJob east = node(EAST);
    feed(west, east);
    feed(east.steps(0, 1).end(), west.steps(0, 3).end());
    assertThat(rig.status("toy").getEnded()).isTrue();
    assertThat(results().get("step 2 mse_tendency").subList(0, 48)).doesNotContain(Double.NaN);
  }

  @Test
  void aNodeThatIsKilledInAStepAndSendsItAgainLosesNothing() {
    List<int[]> dealt = NodeJob.deal(96, 4, 3, 2);
    NodeJob steady = node(dealt.get(0));
    NodeJob killed = node(dealt.get(1), dealt.get(2));
    feed(steady.steps(0, 4), killed.steps(0, 2));
    rig.feed(killed.steps(2, 3).take().subList(0, 3)).pass(Duration.ofMinutes(1));
    NodeJob restarted = node(dealt.get(2)).steps(1, 2).open(dealt.get(1));
    feed(restarted.steps(2, 6).end(), steady.steps(4, 6).end());
    assertAsOnTheWholeGrid(6);
  }

  @Test
  void aStepInWhichAJobWasCutOffWaitsForTheNextJob() {
    List<int[]> dealt = NodeJob.deal(96, 4, 2, 3);
    feed(node(dealt.get(0)).steps(0, 3), node(dealt.get(1)).steps(0, 2));

    dealt = NodeJob.deal(96, 7, 2, 4);
    rig.pass(Duration.ofDays(1));
    feed(node(dealt.get(0)).steps(1, 5).end(), node(dealt.get(1)).steps(1, 5).end());
    assertAsOnTheWholeGrid(5);
  }

  @Test
  void stepsThatWaitOutliveTheInstanceAndSoDoesTheBoundOnTheirWait() {
    NodeJob east = node(EAST);
    feed(east, node(WEST).steps(0, 4));
    Map<String, List<Double>> expected = whole(1);
    try (Rig next = rig.restarted()) {
      next.feed(east.steps(0, 1).take());
      assertThat(next.results(toy("toy").spec()).get("step 0 pressure_work"))
          .isEqualTo(expected.get("step 0 pressure_work"));
      try (Rig last = next.restarted()) {
        last.pass(Duration.ofSeconds(1)).pass(Rig.STALL_AFTER).pass(Duration.ofSeconds(1));
        assertThat(last.status("toy").getLastStep()).isEqualTo(2);
      }
    }
  }

  @Test
  void aLaterJobWithAnotherSurfaceIsNamed() {
    feed(node(WEST, EAST).steps(0, 1).end());
    nodes.add(new NodeJob(new ToyRun(toy("toy").spec(), 2), geometry, patches).open(WEST));
    feed(nodes.get(1));
    assertThat(rig.status("toy").getNotes())
        .anyMatch(note -> note.contains("the fixed fields of " + geometry.place(0)));
  }

  @Test
  void aLateRankGoesByItselfAndItsHostHearsWhenItsStepHasLeft() {
    NodeJob node = node(WEST, EAST);
    List<String> sent = new ArrayList<>();
    node.step(0, 0, (b, state) -> {});
    node.runs.get(0).whenSent(failure -> sent.add("sent, failure " + failure));
    IntStream.range(1, 7).forEach(step -> node.step(0, step, (b, state) -> {}));
    assertThat(sent).containsExactly("sent, failure null");
    feed(node);
    IntStream.range(0, 7).forEach(step -> node.step(1, step, (b, state) -> {}));
    feed(node.steps(7, 8));
    assertThat(node.steps(8, 9).take())
        .map(r -> Wire.decode(r.value))
        .allMatch(
            record ->
                record instanceof Piece piece
                    && piece.getColumns() == null
                    && !piece.getUnfinished().hasRemaining());
    feed(node.steps(8, 9).end());
    assertAsOnTheWholeGrid(9);
  }

  private static BiConsumer<Integer, Map<Field, double[]>> warm(int column) {
    return (boundary, state) -> state.get(Field.T)[column] += boundary == 3 ? 0.1 : 0;
  }

  @Test
  void aLostNodeHoldsUpOnlyItsNeighboursGradientsAndOnlyForAWhile() {
    NodeJob west = node(WEST);
    feed(west.steps(0, 1), node(EAST).steps(0, 1), west.steps(1, 2).steps(2, 3, warm(3)));
    assertThat(rig.pass(Duration.ofSeconds(2)).status("toy").getClosure()).isEqualTo("leaking");
    Alert leak = rig.alerts().get(0);
    assertThat(leak.getMessage())
        .contains("radiation leaks", "(column 3, counted from 0)", "step 2");
    assertThat(leak.getLat()).isEqualTo(geometry.cells().lat(3));
    assertThat(results()).doesNotContainKey("step 1 mse_tendency");

    rig.pass(Rig.STALL_AFTER).pass(Duration.ofSeconds(1));
    Map<String, List<Double>> expected = whole(2);
    Map<String, List<Double>> results = results();
    for (int column : WEST) {
      boolean rim = Arrays.stream(geometry.neighbourhood().around(column)).anyMatch(n -> n >= 48);
      for (String term :
          List.of("mse_leak_cloud", "mse_tendency", "mse_mass_term", "pressure_work")) {
        boolean lost = rim && term.equals("pressure_work");
        assertThat(results.get("step 1 " + term).get(column))
            .usingComparator(Double::compare)
            .isEqualTo(lost ? Double.NaN : expected.get("step 1 " + term).get(column));
      }
    }
    assertThat(results.get("step 1 mse_tendency").get(60)).isNaN();
    assertThat(results.get("means")).doesNotContain(Double.NaN);
    assertThat(rig.status("toy").getNotes())
        .anyMatch(note -> note.contains("late or lost") && note.contains("(counted from 0) at"));
  }

  @Test
  void theLeaksOfColumnsThatComeTooLateAreStillJudged() {
    patches = List.of(geometry.grid().whole());
    NodeJob east = node(EAST);
    feed(east, node(WEST).steps(0, 3));
    rig.pass(Rig.STALL_AFTER);
    feed(east.steps(0, 1, warm(60)));
    assertThat(rig.output(Topic.REJECTED, Rejected.class))
        .singleElement()
        .extracting(Rejected::getReason)
        .asString()
        .contains("step 0 came late");
    assertThat(rig.pass(Duration.ofSeconds(1)).status("toy").getClosure()).isEqualTo("leaking");
  }

  @Test
  void aNanInAHaloCostsOnlyTheGradientsBesideIt() {
    geometry = Geometry.of(Specs.globe(6, 8));
    ToyRun toy = toy("toy");
    rig.feed(new Job(toy, new Tile(0, 0, 3, 8)).steps(0, 8).end());
    rig.feed(
        new Job(toy, new Tile(3, 0, 3, 8))
            .steps(0, 5)
            .steps(5, 6, (b, state) -> state.get(Field.T)[4] = Double.NaN)
            .steps(6, 8)
            .end());
    Map<String, List<Double>> expected = whole(8);
    Map<String, List<Double>> results = results();
    assertThat(rig.status("toy").getClosure()).isEqualTo("closed");
    for (String item :
        List.of(
            "step 5 mse_leak_cloud",
            "2000 n_valid",
            "2000 mse_tendency",
            "2000 mse_tendency_daily_std")) {
      assertThat(results.get(item)).isEqualTo(expected.get(item));
    }
    double sum =
        IntStream.of(0, 1, 2, 3, 4, 6, 7)
            .mapToDouble(n -> expected.get("step " + n + " pressure_work").get(27))
            .sum();
    assertThat(results.get("step 5 pressure_work").get(27)).isNaN();
    assertThat(results.get("2000 pressure_work").get(27)).isCloseTo(sum / 7, within(1e-9));
    assertThat(results.get("2000 pressure_work_daily_std").get(27)).isZero();
    int work = rig.status("toy").getMeans().getTerms().indexOf("pressure_work") * 4;
    Cells cells = geometry.cells();
    double global =
        IntStream.range(0, 48)
            .filter(n -> n != 27)
            .mapToDouble(n -> cells.share(n) * expected.get("step 5 pressure_work").get(n))
            .sum();
    assertThat(results.get("means 5").get(work))
        .isCloseTo(global / (1 - cells.share(27)), within(1e-9));
  }

  @Test
  void aColumnThatIsOwnedTwiceIsNamedWithItsPlace() throws InterruptedException {
    String place = geometry.place(47);
    assertThatThrownBy(() -> node(new int[] {47, 3, 47}))
        .hasMessageContaining(place + " is owned twice");
    assertThatThrownBy(() -> node(WEST, new int[] {50, 47}))
        .hasMessageContaining(place + " is owned twice");
    NodeJob west = node(WEST);
    NodeJob east = node(IntStream.range(47, 96).toArray());
    // Nodes are told apart from jobs by the millisecond at which they open and publish.
    Thread.sleep(2);
    feed(west, east);
    feed(west.steps(0, 2).end(), east.steps(0, 2).end());
    assertThat(rig.status("toy").getClosure()).isEqualTo("unverified");
    assertThat(rig.status("toy").getNotes())
        .anyMatch(note -> note.contains(place + " is owned twice"));
  }

  @Test
  void aColumnThatNobodyOwnsIsNamedWithItsPlace() {
    feed(node(WEST).steps(0, 2).end(), node(IntStream.range(49, 96).toArray()).steps(0, 2).end());
    RunStatus status = rig.pass(Duration.ofSeconds(20)).status("toy");
    assertThat(status.getEnded()).isTrue();
    assertThat(status.getClosure()).isEqualTo("unverified");
    assertThat(status.getNotes())
        .anyMatch(note -> note.contains("nobody owns " + geometry.place(48)));
  }

  @Test
  void aPieceWithColumnsOfAnotherTileIsRejected() {
    NodeJob west = node(WEST);
    NodeJob east = node(EAST);
    feed(west);
    feed(east);
    List<KeyValue<String, byte[]>> step = west.steps(0, 1).take();
    KeyValue<String, byte[]> good = step.get(step.size() - 1);
    Piece stray = Wire.decode(good.value, Piece.class);
    stray.setColumns(Packed.numbers(EAST));
    rig.feed(List.of(KeyValue.pair(good.key, Wire.encode(stray))))
        .feed(step)
        .feed(east.steps(0, 1).take());
    assertThat(rig.output(Topic.REJECTED, Rejected.class))
        .singleElement()
        .extracting(Rejected::getReason)
        .asString()
        .contains("column 48");
    assertThat(rig.status("toy").getStepsDone()).isOne();
  }

  @Test
  void aNodeThatHasWholeTilesCompletesWhatTwoNodesLeftAndOutlivesACrash() {
    NodeJob west = node(WEST);
    NodeJob east = node(EAST);
    feed(west.steps(0, 3).end());
    feed(east.steps(0, 2).end());
    NodeJob both = node(WEST, EAST);
    feed(both.steps(1, 6));
    assertThat(rig.state(Stage.TILES).keySet()).noneMatch(key -> key.contains("/waiting/"));
    Map<String, List<Double>> results = rig.results(toy("toy").spec());
    try (Rig next = rig.restarted();
        Rig plain = new Rig()) {
      results.putAll(next.feed(both.steps(6, 9).end().take()).results(toy("toy").spec()));
      assertThat(next.status("toy").getRecordsConflicting()).isZero();
      assertThat(results)
          .isEqualTo(
              plain.feed(node(WEST, EAST).steps(0, 9).end().take()).results(toy("toy").spec()));
    }
  }
}

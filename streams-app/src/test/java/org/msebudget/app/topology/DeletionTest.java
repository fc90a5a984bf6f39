package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.kafka.streams.KeyValue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.avro.Incident;
import org.msebudget.avro.Rejected;
import org.msebudget.avro.RunDeleted;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Statuses;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/** Runs that are deleted, and openings that retention has deleted. */
class DeletionTest {
  private final Rig rig = new Rig();

  @AfterEach
  void close() {
    rig.close();
  }

  private static ToyRun toy(String id, int seed) {
    Specs specs = new Specs();
    specs.id = id;
    return new ToyRun(specs.build(), seed);
  }

  private static TileOpened opening(Job job) {
    return Wire.decode(job.records.get(0).value, TileOpened.class);
  }

  private static List<KeyValue<String, byte[]>> deletion(Job job) {
    RunDeleted deleted = new RunDeleted("toy", 1L, List.of(opening(job).getAttempt()));
    return List.of(KeyValue.pair("toy", Wire.encode(deleted)));
  }

  @Test
  void aDeletedRunLeavesNoStateAndARunWhoseIdStartsAlikeKeepsAllOfIts() {
    Job doomed = new Job(toy("toy", 1));
    var deletion = deletion(doomed);
    rig.feed(new Job(toy("toy2", 1)).steps(0, 6));
    var tiles = rig.state(Stage.TILES);
    var runs = rig.state(Stage.RUNS);

    rig.feed(doomed.steps(0, 6)).feed(deletion).feed(doomed.steps(6, 8).end());

    var tilesAfter = rig.state(Stage.TILES);
    var runsAfter = rig.state(Stage.RUNS);
    tilesAfter.keySet().removeIf(key -> key.startsWith("!"));
    runsAfter.keySet().removeIf(key -> key.startsWith("!"));
    assertThat(tilesAfter).isEqualTo(tiles);
    assertThat(runsAfter).isEqualTo(runs);
    assertThat(rig.output(Topic.STATUS, RunStatus.class)).isEmpty();
    assertThat(rig.output(Topic.REJECTED, Rejected.class)).isEmpty();
  }

  @Test
  void itsSuccessorIsUntouchedByItsPublisherByASlowTaskAndByTheSameDeletionAgain() {
    Job doomed = new Job(toy("toy", 1));
    var deletion = deletion(doomed);
    Job successor = new Job(toy("toy", 2));
    rig.feed(doomed.steps(0, 3))
        .feed(deletion)
        .feed(successor.steps(0, 3))
        .feed(doomed.steps(3, 5))
        .feed(deletion)
        .share("toy", 0, new Incident("toy", "conflict", 1L, "from before the deletion"))
        .feed(successor.steps(3, 6).end());
    RunStatus status = rig.status("toy");
    try (Rig plain = new Rig()) {
      RunStatus alone = plain.feed(new Job(toy("toy", 2)).steps(0, 6).end()).status("toy");
      assertThat(status.getMeans()).isEqualTo(alone.getMeans());
      assertThat(status.getNotes()).isEqualTo(alone.getNotes());
      assertThat(rig.window("2000-12")).isEqualTo(plain.window("2000-12"));
    }
    assertThat(status.getRecordsRepeated()).isZero();
  }

  @Test
  void theStepsAfterAnExpiredOpeningCountAndThoseThatExpiredAreMissing() {
    Job job = new Job(toy("toy", 1));
    rig.registered.add(opening(job));
    job.steps(0, 3).take();
    RunStatus status = rig.feed(job.steps(3, 8).end()).status("toy");
    assertThat(status.getEnded()).isTrue();
    assertThat(status.getStepsDone()).isEqualTo(5);
    assertThat(Statuses.missing(status)).isEqualTo("0-2");
    assertThat(rig.output(Topic.REJECTED, Rejected.class)).isEmpty();
  }
}

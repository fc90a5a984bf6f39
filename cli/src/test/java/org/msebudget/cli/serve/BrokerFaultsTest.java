package org.msebudget.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.record.internal.RecordBatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.disk.ServeProcess;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Topic;
import org.msebudget.shim.Shim;

/** A real serve that is paused, and one whose broker has left a commit hanging. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class BrokerFaultsTest {
  @TempDir Path folder;

  private Path data() {
    return folder.resolve("data");
  }

  private static void publish(ServeProcess serve, int first, int end) {
    try (Shim shim = Shim.connect(serve.address);
        ToyHost host = new ToyHost(shim, "toy")) {
      host.steps(first, end);
    }
    Eventually.until("its steps", () -> serve.stepsDone("toy") == end);
    serve.awaitEnd("toy");
  }

  /** It rises whenever the controller gives the broker up. */
  private static int leaderEpoch(ServeProcess serve) {
    Cluster cluster = new Cluster(serve.address, Map.of());
    TopicPartition runs = new TopicPartition(Topic.RUNS.id(), 0);
    try (Admin admin = cluster.admin()) {
      return cluster
          .await(admin.listOffsets(Map.of(runs, OffsetSpec.latest())).partitionResult(runs))
          .leaderEpoch()
          .orElseThrow();
    }
  }

  @Test
  void aCommitThatHangsEverywhereIsDoneAgainAndPausesAfterThatKillAreHarmless() throws Exception {
    try (ServeProcess serve = new ServeProcess(List.of(), data())) {
      publish(serve, 0, 6);
      serve.process().kill();
      hangLastCommit(partition -> true);
      serve.killAndRestart();
      publish(serve, 6, 7);
      assertThat(serve.process().output()).contains("left hanging", "nothing is lost");

      int epoch = leaderEpoch(serve);
      pauseWhileClientsWait(serve);
      publish(serve, 7, 9);
      assertThat(leaderEpoch(serve)).isEqualTo(epoch);
      ResultFolders.assertSameBits(
          ToyHost.export(serve.address, "toy", folder.resolve("out")),
          ToyHost.undisturbed(serve.address, "calm", 9, folder.resolve("calm")));

      serve.process().kill();
      assertThat(runs(serve, 1).err()).contains("no Kafka broker answers");
    }
  }

  /** The long suite also outlasts a client's usual patience, a session and a transaction. */
  private static void pauseWhileClientsWait(ServeProcess serve) throws Exception {
    CompletableFuture<Command> patient;
    try (AutoCloseable unused = serve.process().pause()) {
      assertThat(runs(serve, 2).err())
          .contains("takes connections, but did not answer", "--broker-timeout");
      patient = CompletableFuture.supplyAsync(() -> runs(serve, 300));
      Thread.sleep(Boolean.getBoolean("msebudget.long") ? 40_000 : 500);
    }
    assertThat(patient.join().ok().out()).contains("toy");
    for (int n = 0; n < (Boolean.getBoolean("msebudget.long") ? 10 : 1); n++) {
      try (AutoCloseable unused = serve.process().pause()) {
        Thread.sleep(2500);
      }
      Thread.sleep(500);
    }
  }

  private static Command runs(ServeProcess serve, int patience) {
    return Cli.run("runs", "--bootstrap-server", serve.address, "--broker-timeout", patience);
  }

  @Test
  void aCommitThatHangsInPartIsAbortedOnlyOnRequest() throws Exception {
    try (ServeProcess serve = new ServeProcess(List.of(), data())) {
      publish(serve, 0, 6);
      serve.process().kill();
      hangLastCommit(partition -> partition.contains("-status-"));
      Command refused =
          Command.run(
              Cli.process("serve", "--data-dir", data(), "--broker-port=0", "--http-port=0"));
      assertThat(refused.status()).isEqualTo(1);
      assertThat(refused.err())
          .contains("committed in part", "the latest status", ": toy.", Repair.FLAG)
          .doesNotContain("area means");

      serve.killAndRestart(Repair.FLAG);
      assertThat(serve.process().output()).contains("aborted a transaction", "the latest status");
      publish(serve, 6, 9);
    }
  }

  /**
   * Leaves the files as KAFKA-20734 does: the last transaction is noted as committed, and some of
   * its partitions lack the marker that says so.
   */
  private void hangLastCommit(Predicate<String> partitions) throws IOException {
    record Marker(Path log, long position, short epoch) {}
    List<Marker> markers = new ArrayList<>();
    try (Stream<Path> files = Files.walk(data().resolve("kafka"))) {
      for (Path log :
          files
              .filter(f -> f.toString().matches(".*/(msebudget|__cons)[^/]*/\\d+\\.log"))
              .toList()) {
        long position = 0;
        for (RecordBatch batch :
            MemoryRecords.readableRecords(ByteBuffer.wrap(Files.readAllBytes(log))).batches()) {
          if (batch.isControlBatch()) {
            markers.add(new Marker(log, position, batch.producerEpoch()));
          }
          position += batch.sizeInBytes();
        }
      }
    }
    int last = markers.stream().mapToInt(Marker::epoch).max().orElseThrow();
    markers.removeIf(
        m -> m.epoch() < last || !partitions.test(m.log().getParent().getFileName().toString()));
    assertThat(markers).isNotEmpty();
    for (Marker marker : markers) {
      try (FileChannel log = FileChannel.open(marker.log(), StandardOpenOption.WRITE)) {
        log.truncate(marker.position());
      }
    }
  }
}

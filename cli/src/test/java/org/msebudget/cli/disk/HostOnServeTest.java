package org.msebudget.cli.disk;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.coupling.Toolchain;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** What a C model sees of reruns and of a full data folder, through a real sidecar and serve. */
@EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
class HostOnServeTest {
  @TempDir static Path shared;
  private static ServeProcess serve;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws Exception {
    Path source = Outside.root().resolve("cli/src/test/resources/org/msebudget/cli/faults");
    new Toolchain(shared, Outside.root(), Outside.root())
        .shell(
            "cc -o model '" + source + "/resuming.c' $(pkg-config --cflags --libs msebudget) -lm");
    serve = new ServeProcess(List.of(), shared.resolve("data"), "--max-disk", "256M");
  }

  @AfterAll
  static void stop() throws Exception {
    serve.close();
  }

  private Background sidecar(Object... flags) throws Exception {
    ProcessBuilder builder =
        Cli.process("shim", "--bootstrap-server", serve.address, "--socket", folder.resolve("s"));
    Stream.of(flags).map(Object::toString).forEach(builder.command()::add);
    Background sidecar = new Background(builder);
    sidecar.await("Spool: ");
    return sidecar;
  }

  private ProcessBuilder model(String words) {
    ProcessBuilder model =
        new ProcessBuilder((shared.resolve("model") + " " + words).split(" ", -1));
    model.environment().put("MSEBUDGET_SOCKET", folder.resolve("s").toString());
    return model;
  }

  private String verdict(String id) throws Exception {
    Path out = Files.createTempDirectory(folder, "out");
    return Cli.run(
            "export", "--bootstrap-server", serve.address, "--run", id, "--wait", "--out", out)
        .ok()
        .out();
  }

  @Test
  void aMendedModelIsToldAndReplacesItsRunOnlyOnceThoughItsSidecarDies() throws Exception {
    Path spool = folder.resolve("spool");
    try (Background sidecar = sidecar("--spool-dir", spool)) {
      Command.run(model("mended 0 10 0 warmer 1")).ok();
      verdict("mended");
      assertThat(Command.run(model("mended 0 3 0")).ok().err())
          .containsOnlyOnce("msebudget: the run mended already has these steps with other values");
      assertThat(sidecar.output()).contains("other values");
      assertThat(verdict("mended")).contains("Warning: a rerun sent other values");

      try (Background model = new Background(model("mended 0 40 100000 replace yes"))) {
        model.await("step 20");
        sidecar.kill();
        try (Background unused = sidecar("--spool-dir", spool)) {
          assertThat(model.finish()).as(model.output()).isZero();
          assertThat(verdict("mended")).doesNotContain("other values");
        }
      }
    }
    RunStatus status = serve.awaitEnd("mended");
    assertThat(status.getStepsDone()).isEqualTo(40);
  }

  @Test
  void aFullFolderFillsTheSpoolThenTheModelWaitsAndARunCanStillBeDeleted() throws Exception {
    Path filler = shared.resolve("data/filler");
    try (Background sidecar =
        sidecar("--spool-dir", shared.resolve("data/spool/node"), "--spool-mb", 4)) {
      Command.run(model("old 0 50 0")).ok();
      serve.awaitEnd("old");
      try (RandomAccessFile file = new RandomAccessFile(filler.toFile(), "rw")) {
        file.setLength(230 << 20);
      }
      serve.process().await("the data folder is full");
      try (Background waiting = new Background(model("waits 0 1500 0"))) {
        waiting.await("step 100\\.");
        // Longer than a full spool waits for a broker that is away.
        Command impatient = Command.run(model("impatient 0 1500 0 timeout_ms 15000"));
        assertThat(impatient.out()).contains("gave up after 15000 ms");
        assertThat(waiting.isAlive()).as(waiting.output()).isTrue();
        assertThat(serve.stepsDone("waits")).isZero();
        assertThat(serve.get("metrics")).contains("msebudget_disk_full 1", "topics_readable 1");

        long before = statisticsBytes();
        Cli.run("delete", "--bootstrap-server", serve.address, "--run", "old").ok();
        Eventually.until("it is erased", () -> statisticsBytes() < before);

        Files.delete(filler);
        assertThat(waiting.finish()).as("%s", sidecar.output()).isZero();
      }
      assertThat(serve.awaitEnd("waits").getStepsDone()).isEqualTo(1500);
    }
  }

  private static long statisticsBytes() throws Exception {
    String count = "cat \"$0\"/data/kafka/msebudget-statistics-*/*.log | wc -c";
    return Long.parseLong(Command.run("sh", "-c", count, shared).out().strip());
  }
}

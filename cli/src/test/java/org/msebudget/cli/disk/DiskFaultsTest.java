package org.msebudget.cli.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;
import org.msebudget.shim.Shim;

/** The data folder of a real serve, as {@code du} sees it. */
class DiskFaultsTest {
  private static final long CAP = 256L << 20;

  @TempDir Path folder;

  private static long du(Path data) {
    try {
      // It complains of files that go while it counts, and still gives the sum.
      return Long.parseLong(Command.run("du", "-s", "-B1", data).out().split("\\s", -1)[0]);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  /** Runs {@code du} again and again, until it is closed. */
  private static final class Peak implements AutoCloseable {
    private final AtomicBoolean over = new AtomicBoolean();
    private final CompletableFuture<Long> most;

    Peak(Path data) {
      most =
          CompletableFuture.supplyAsync(
              () -> {
                long bytes = 0;
                while (!over.get()) {
                  bytes = Math.max(bytes, du(data));
                  LockSupport.parkNanos(30_000_000);
                }
                return bytes;
              });
    }

    @Override
    public void close() {
      over.set(true);
      System.out.println("the data folder peaked at " + Sizes.format(most.join()));
      assertThat(most.join()).isLessThan(CAP);
    }
  }

  private static void assertWhole(RunStatus status, int steps) {
    assertThat(status.getStepsDone()).isEqualTo(steps);
    assertThat(status.getStepsMissing()).isZero();
    assertThat(status.getRecordsRejected()).isZero();
  }

  @Test
  @EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
  void aPublisherThreeTimesAsFastAsTheTopologyLosesNoStepAndStaysUnderTheCap() throws Exception {
    Path data = folder.resolve("data");
    int steps = (int) (5 * CAP / LargeRun.STEP_BYTES) + 1;
    try (ServeProcess serve = new ServeProcess(List.of(), data, "--max-disk", "256M");
        Shim shim = Shim.builder(serve.address).spool(folder.resolve("spool"), 5 * CAP).connect()) {
      try (Peak unused = new Peak(data)) {
        try (LargeRun run = new LargeRun(shim, "fast")) {
          for (int step = 0; step < steps; step++) {
            // Three steps for each that is done, whatever the speed of this machine.
            long due = step / 3 - 10L;
            Eventually.until("the topology", () -> serve.stepsDone("fast") >= due);
            run.steps(1);
          }
        }
        assertThat(du(folder.resolve("spool"))).as("what waits in the spool").isGreaterThan(CAP);
        assertThat(serve.get("metrics"))
            .contains("msebudget_disk_limit_bytes 2.68435456E8", "msebudget_disk_holding_back 1");
        assertThat(serve.get("api/v1/runs")).contains("\"intake\":\"held_back\"");
        for (int step = steps / 3; step < steps; step += 50) {
          int due = step;
          Eventually.until("step " + step, () -> serve.stepsDone("fast") >= due);
        }
        assertWhole(serve.awaitEnd("fast"), steps);
      }
      assertThat(serve.process().output()).contains("held back").doesNotContain("cannot");
      Cli.run("export", "--bootstrap-server", serve.address, "--run", "fast", "--out", out()).ok();
      assertThat(ResultFolders.variables(out().resolve("monthly.nc")).get("n_steps"))
          .containsExactly(steps);
    }
  }

  /** A step of one day writes far more than it reads. The larger grid hardly fits. */
  @ParameterizedTest
  @CsvSource({"96, 48, 60", "192, 96, 10"})
  @EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
  void longStepsStayUnderTheCapUntilTheFolderIsFullAndEndWithAHigherOne(
      int cols, int rows, int steps) throws Exception {
    Path data = folder.resolve("data");
    try (ServeProcess serve = new ServeProcess(List.of(), data, "--max-disk", "256M");
        Shim shim = Shim.builder(serve.address).spool(folder.resolve("spool"), 5 * CAP).connect();
        LargeRun run = new LargeRun(shim, "long", cols, rows, 86_400)) {
      try (Peak unused = new Peak(data)) {
        run.steps(steps);
        for (int step = 1; step <= steps; step++) {
          int due = step;
          Eventually.until(
              "step " + step + ", or a full folder",
              () -> serve.stepsDone("long") >= due || serve.process().output().contains("is full"));
        }
        System.out.println("steps done: " + serve.stepsDone("long"));
      }
      serve.killAndRestart("--max-disk", "2G");
      run.close();
      assertWhole(serve.awaitEnd("long"), steps);
    }
  }

  private Path out() {
    return folder.resolve("out");
  }

  @Test
  @EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
  void aDeletedRunStaysDeletedThroughAKillAndItsNeighbourKeepsItsBits() throws Exception {
    Path data = folder.resolve("data");
    int steps = 20;
    try (ServeProcess serve = new ServeProcess(List.of(), data, "--max-disk", "1G");
        Shim shim = Shim.builder(serve.address).spool(folder.resolve("spool"), CAP).connect()) {
      long full;
      try (LargeRun doomed = new LargeRun(shim, "doomed")) {
        doomed.steps(3 * steps);
      }
      serve.awaitEnd("doomed");
      try (ToyHost neighbour = new ToyHost(shim, "neighbour")) {
        neighbour.steps(0, steps);
        assertThat(serve.get("metrics")).contains("doomed");
        full = du(data);
        Cli.run("delete", "--bootstrap-server", serve.address, "--run", "doomed").ok();
        serve.killAndRestart();
        neighbour.steps(steps, steps + 6);
      }
      ToyHost.export(serve.address, "neighbour", out());
      assertThat(Cli.run("runs", "--bootstrap-server", serve.address).ok().out())
          .doesNotContain("doomed");
      assertThat(serve.get("api/v1/runs")).contains("neighbour").doesNotContain("doomed");
      assertThat(serve.get("metrics")).contains("neighbour").doesNotContain("doomed");
      // In each partition, the segment stays in which the neighbour begins.
      Eventually.until("its files are gone", () -> du(data.resolve("kafka")) < 44 << 20);
      System.out.println("from " + Sizes.format(full) + " to " + Sizes.format(du(data)));
      assertThat(full).isGreaterThan(3L * steps * LargeRun.STEP_BYTES);

      serve.killAndRestart();
      // Its id is free for another grid, and the neighbour is as if it had been alone.
      Path alone = ToyHost.undisturbed(serve.address, "doomed", steps + 6, folder.resolve("alone"));
      ResultFolders.assertSameBits(out(), alone);
      ResultFolders.assertSameBits(
          ToyHost.export(serve.address, "neighbour", folder.resolve("later")), alone);

      for (String run : List.of("neighbour", "doomed")) {
        Cli.run("delete", "--bootstrap-server", serve.address, "--run", run).ok();
      }
      Eventually.until("the last segments are gone", () -> du(data.resolve("kafka")) < 12 << 20);
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
  void aSmallFileSystemThatSomebodyElseFillsLosesNoStep() throws Exception {
    String mount = "mount -t tmpfs -o size=300m none \"$0\" && echo mounted $$ && exec sleep 3600";
    String disk = Files.createDirectory(folder.resolve("disk")).toString();
    try (Background holder =
        new Background(
            new ProcessBuilder(Outside.tool("unshare"), "-rm", "sh", "-c", mount, disk))) {
      Eventually.until("the mount", () -> holder.output().contains("\n") || !holder.isAlive());
      assumeTrue(holder.output().startsWith("mounted"), "no tmpfs can be mounted here");
      List<String> inside =
          List.of(
              Outside.tool("nsenter"),
              "-U",
              "-m",
              "--preserve-credentials",
              "-t",
              holder.await("mounted (\\d+)"));
      try (ServeProcess serve = new ServeProcess(inside, Path.of(disk, "data"));
          Shim shim = Shim.builder(serve.address).spool(folder.resolve("spool"), CAP).connect()) {
        try (LargeRun run = new LargeRun(shim, "run")) {
          run.steps(10);
          Eventually.until("ten steps", () -> serve.stepsDone("run") == 10);

          // Processed data gives way, so what that frees is taken too.
          String fill =
              "n=$(($(df -B1 --output=avail . | tail -1) - 9000000));"
                  + " [ $n -le 0 ] || head -c $n /dev/zero >> a; sleep 1";
          Eventually.until(
              "a full folder",
              () -> {
                shell(inside, disk, fill);
                return serve.process().output().contains("the data folder is full");
              });
          run.steps(10);
          assertThat(serve.get("metrics")).contains("msebudget_disk_full 1");
          shell(inside, disk, "rm a");
          Eventually.until("twenty steps", () -> serve.stepsDone("run") == 20);

          // To the last byte, while steps flow. The broker may stop, and then says why.
          run.steps(10);
          shell(inside, disk, "cat /dev/zero > b; sleep 5; cat /dev/zero >> b; rm b");
          if (!serve.process().isAlive()) {
            assertThat(serve.process().output()).containsPattern("is full or|No space left");
            serve.killAndRestart();
          }
          run.steps(120);
        }
        assertWhole(serve.awaitEnd("run"), 150);
      }
    }
  }

  private static void shell(List<String> launcher, String where, String script) throws Exception {
    List<String> words = new ArrayList<>(launcher);
    words.addAll(List.of("sh", "-c", "cd \"$0\" || exit; " + script, where));
    Command.run(words.toArray()).ok();
  }
}

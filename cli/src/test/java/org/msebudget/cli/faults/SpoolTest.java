package org.msebudget.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;
import org.msebudget.shim.Shim;

/** A model that goes on while the broker is away. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class SpoolTest {
  @TempDir Path folder;

  private final int port = EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);
  private final String address = EmbeddedBroker.LOOPBACK + ":" + port;

  /** Spools steps until it is told to stop or cannot write, and then dies as under kill -9. */
  public static final class DoomedModel {
    private DoomedModel() {}

    public static void main(String[] args) {
      ToyHost host =
          new ToyHost(
              Shim.builder(args[0]).spool(Path.of(args[1]), Long.parseLong(args[2])).connect(),
              "toy");
      int step = 0;
      try {
        for (; step < Integer.parseInt(args[3]); step++) {
          host.steps(step, step + 1);
        }
      } catch (UncheckedIOException e) {
        System.out.println(e.getMessage());
      }
      System.out.println(step);
      Runtime.getRuntime().halt(0);
    }
  }

  private Pipeline startBroker() {
    return Pipeline.start(
        Optional.empty(),
        folder,
        dir -> EmbeddedBroker.start(dir, EmbeddedBroker.LOOPBACK, port),
        BudgetService.Settings.defaults(folder.resolve("state")));
  }

  private ProcessBuilder doomed(long limit, int steps) {
    return Cli.java(
        List.of("-XX:-UsePerfData"),
        DoomedModel.class,
        address,
        folder.resolve("spool"),
        limit,
        steps);
  }

  /**
   * Restarts the model at the step where it died, and compares the whole run with an undisturbed
   * one.
   */
  private void finishAndCompare(Command died) throws Exception {
    List<String> lines = died.ok().out().lines().toList();
    int next = Integer.parseInt(lines.get(lines.size() - 1));
    assertThat(next).isGreaterThan(3);
    try (Pipeline pipeline = startBroker()) {
      try (Shim shim = Shim.builder(address).spool(folder.resolve("spool"), 1 << 30).connect();
          ToyHost host = new ToyHost(shim, "toy")) {
        host.steps(next, next + 3);
      }
      pipeline.service().requireAlive();
      ResultFolders.assertSameBits(
          ToyHost.export(address, "toy", folder.resolve("out")),
          ToyHost.undisturbed(address, "plain", next + 3, folder.resolve("plain")));
    }
  }

  @Test
  void aSidecarDeliversWhatAKilledProcessSpooledWhileThereWasNoBroker() throws Exception {
    assertThat(Command.run(doomed(1 << 30, 40)).ok().out()).isEqualToIgnoringNewLines("40");
    try (Background sidecar =
        new Background(
            Cli.process(
                "shim",
                "--bootstrap-server",
                address,
                "--socket",
                folder.resolve("s"),
                "--spool-dir",
                folder.resolve("spool")))) {
      sidecar.await("Spool: ");
      assertThatThrownBy(
              () -> Shim.builder(address).spool(folder.resolve("spool"), 1 << 30).connect())
          .hasMessageContaining("another shim is using it");
      try (Pipeline pipeline = startBroker()) {
        Path plain =
            ToyHost.undisturbed(
                pipeline.cluster().bootstrap(), "plain", 40, folder.resolve("plain"));
        assertThat(sidecar.stop()).isZero();
        assertThat(folder.resolve("spool")).isDirectoryNotContaining("glob:**.spool*");
        try (Shim shim = Shim.connect(address)) {
          new ToyHost(shim, "toy").close();
        }
        ResultFolders.assertSameBits(ToyHost.export(address, "toy", folder.resolve("out")), plain);
      }
    }
  }

  @Test
  void atItsLimitTheSpoolSaysSoAndKeepsWhatItHas() throws Exception {
    Command died = Command.run(doomed(4 << 20, 1000));
    assertThat(died.out()).contains("limit of 4 MiB", "broker is away", "intact");
    finishAndCompare(died);
  }

  @Test
  void aDiskThatTakesNoMoreGetsAClearErrorAndDamagesNothing() throws Exception {
    // A limit on file size fails a write part-way, as a full disk does, and needs no privileges.
    List<String> limited =
        new ArrayList<>(List.of(Outside.tool("bash"), "-c", "ulimit -f 1000; exec \"$@\"", "bash"));
    limited.addAll(doomed(1 << 30, 1000).command());
    Command died = Command.run(limited.toArray());
    assertThat(died.out()).contains("cannot write to the spool", "intact");
    finishAndCompare(died);
  }

  @Test
  void aDamagedSpoolFileIsKeptAsideAndItsLostStepsAreListed() throws Exception {
    Command.run(doomed(1 << 30, 20)).ok();
    Path file = folder.resolve("spool/0000000000000000.spool");
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, bytes.length / 2, bytes.length / 2 + 8, (byte) 0x55);
    Files.write(file, bytes);
    try (Pipeline pipeline = startBroker()) {
      try (Shim shim =
              Shim.builder(pipeline.cluster().bootstrap())
                  .spool(folder.resolve("spool"), 1 << 30)
                  .connect();
          ToyHost host = new ToyHost(shim, "toy")) {
        host.steps(20, 24);
      }
      JsonNode summary =
          ResultFolders.summary(ToyHost.export(address, "toy", folder.resolve("out")));
      assertThat(summary.get("missing")).hasToString("[[8,19]]");
    }
    assertThat(file.resolveSibling(file.getFileName() + ".damaged")).hasBinaryContent(bytes);
  }
}

package org.msebudget.cli.coupling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.msebudget.cli.testing.ResultFolders.summary;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.Eventually;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** ops/slurm/model.sbatch under a real Slurm of one node, which has loopback for its network. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
class TimeLimitTest {
  @TempDir Path folder;
  private String node;

  private ProcessBuilder onNode(ProcessBuilder command) {
    command
        .command()
        .addAll(0, List.of("nsenter", "-t", node, "-n", "-u", "-p", "-m", "--wd=" + folder));
    command.environment().put("SLURM_CONF", folder.resolve("slurm.conf").toString());
    command.environment().merge("PATH", folder + "/bin", (path, own) -> own + ":" + path);
    return command;
  }

  private String slurm(String... words) throws Exception {
    return Command.run(onNode(new ProcessBuilder(words))).ok().out().strip();
  }

  private String submit(String broker, String model) throws Exception {
    SlurmTest.script(folder.resolve("model"), model);
    String script = Outside.root().resolve("ops/slurm/model.sbatch").toString();
    return slurm(
        "env", "BROKER=" + broker, "sbatch", "--parsable", "-N1", "--ntasks-per-node=1", script);
  }

  private String output(String job) throws Exception {
    Path file = folder.resolve("slurm-" + job + ".out");
    return Files.exists(file) ? Files.readString(file) : "";
  }

  private String finalState(String job) throws Exception {
    Eventually.until("the job's end", () -> slurm("squeue", "--noheader").isEmpty());
    return slurm("squeue", "--noheader", "--states=all", "--jobs=" + job, "--format=%T");
  }

  @Test
  void aModelIsNotHeldUpByASidecarThatWasStopped() throws Exception {
    Path model = new Toolchain(folder).resuming(8, 4);
    String socket = folder.resolve("socket").toString();
    String away = "127.0.0.1:" + EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);
    ProcessBuilder shim = Cli.process("shim", "--socket", socket, "--bootstrap-server", away);
    String[] words = {model.toString(), "run", "0", "1000000", "100000", "socket", socket};
    try (Background sidecar = new Background(shim.directory(folder.toFile()));
        Background host = new Background(new ProcessBuilder(words))) {
      host.await("step 3\\.");
      assertThat(sidecar.stop()).isZero();
      assertThat(host.await("stopped: (.*)\n")).endsWith("has been stopped; going on without it");
    }
  }

  @Test
  void aJobThatIsCutOffWritesItsCheckpointAndTheNextContinuesTheRun() throws Exception {
    Stream.of("slurmctld", "slurmd", "sbatch", "unshare", "nsenter", "ip").forEach(Outside::tool);
    assumeTrue(Files.getAttribute(folder, "unix:uid").equals(0), "slurmd needs root");
    Path model = new Toolchain(Files.createDirectory(folder.resolve("host"))).resuming(8, 4);
    SlurmTest.launcher(folder.resolve("bin/msebudget"));
    Path start = Outside.root().resolve("cli/src/test/resources/org/msebudget/cli/coupling");
    ProcessBuilder cluster =
        new ProcessBuilder(
            "unshare",
            "-nupf",
            "--kill-child",
            "--mount-proc",
            start.resolve("slurm-node").toString(),
            folder.toString());
    try (Background daemons = new Background(cluster)) {
      daemons.await("the node is idle");
      node = "" + daemons.handle().children().findAny().orElseThrow().pid();
      try (Background serve = new Background(onNode(Cli.process("serve", "--http-port=0")))) {
        String broker = serve.await("Broker: +(\\S+:\\d+)\\s");

        String first = submit(broker, "exec " + model + " run 0 1000000 300000");
        Eventually.until("steps", () -> output(first).contains("step 5."));
        slurm("scontrol", "update", "JobId=" + first, "EndTime=now+1");
        assertThat(finalState(first)).isEqualTo("TIMEOUT");
        assertThat(output(first))
            .containsSubsequence("DUE TO TIME LIMIT", "checkpoint")
            .doesNotContain("stopped:", "not delivered", "did not end in order");
        long next = Long.parseLong(output(first).replaceFirst("(?s).*checkpoint (\\d+).*", "$1"));

        String second = submit(broker, "exec " + model + " run " + next + " " + (next + 9) + " 0");
        assertThat(finalState(second)).as(output(second)).isEqualTo("COMPLETED");
        Command.run(onNode(Cli.process("export", "--run=run", "--out=out", "--wait"))).ok();
        JsonNode summary = summary(folder.resolve("out"));
        assertThat(summary.get("steps").asLong()).isEqualTo(next + 9);
        assertThat(summary.at("/closure/status").asText()).isEqualTo("closed");
      }
    }
  }
}

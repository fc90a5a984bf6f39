package org.msebudget.cli.coupling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.cli.testing.ResultFolders.summary;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.broker.EmbeddedBroker;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** ops/slurm/model.sbatch, with real sidecars and stand-ins for Slurm on two nodes. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class SlurmTest {
  /** Two nodes, each with a /tmp of its own. The model runs on the first alone. */
  private static final String SRUN =
      """
      nodes=(a)
      for word; do
        [[ $word == --* ]] || break
        [[ $word != --ntasks-per-node=1 ]] || nodes=(a b)
        shift
      done
      tasks=()
      for node in "${nodes[@]}"; do
        SLURMD_NODENAME=$node MSEBUDGET_SOCKET=$NODES/$node/${MSEBUDGET_SOCKET##*/} "$@" &
        tasks+=($!)
      done
      worst=0
      for task in "${tasks[@]}"; do wait "$task" || worst=$?; done
      exit "$worst"
      """;

  @TempDir Path folder;
  private Path submitted;

  @BeforeEach
  void standIns() throws IOException {
    submitted = folder.resolve("a job");
    script(folder.resolve("bin/srun"), SRUN);
    script(folder.resolve("bin/squeue"), "[[ $* == *--jobs=7\\ * ]] && echo RUNNING");
    launcher(folder.resolve("bin/msebudget"));
  }

  static void launcher(Path file) throws IOException {
    script(
        file,
        Cli.process().command().stream()
            .map(word -> "'" + word + "'")
            .collect(Collectors.joining(" ", "exec ", " \"$@\"")));
  }

  static void script(Path file, String lines) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/usr/bin/env bash\n" + lines + "\n");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private Command job(int id, String broker, String model) throws Exception {
    script(submitted.resolve("model"), "touch started-$SLURM_JOB_ID\n" + model);
    ProcessBuilder job =
        new ProcessBuilder("bash", Outside.root().resolve("ops/slurm/model.sbatch").toString());
    job.environment()
        .putAll(
            Map.of(
                "PATH",
                folder.resolve("bin") + ":" + System.getenv("PATH"),
                "NODES",
                folder.toString(),
                "BROKER",
                broker,
                "SLURM_JOB_ID",
                "" + id,
                "SLURM_JOB_NUM_NODES",
                "2",
                "SLURM_SUBMIT_DIR",
                submitted.toString()));
    return Command.run(job);
  }

  @Test
  void withoutABrokerTheModelIsNotStarted() throws Exception {
    Command ran = job(1, "", "");
    assertThat(ran.status()).isNotZero();
    assertThat(ran.err()).contains("give the broker");
    assertThat(submitted.resolve("started-1")).doesNotExist();
  }

  @Test
  void aSpoolThatCannotBeDeliveredKeepsTheModelFromStarting() throws Exception {
    Path spool = Files.createDirectories(submitted.resolve("msebudget-data/spool/job-1-a"));
    Files.writeString(spool.resolve("0000000000000000.spool"), "from a later version");
    Command ran = job(2, "127.0.0.1:" + EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0), "");
    assertThat(ran.status()).isEqualTo(1);
    assertThat(ran.err()).contains("not delivered", "job-1-a", "the model was not started");
    assertThat(submitted.resolve("started-2")).doesNotExist();
  }

  @Test
  void whatAFailedModelLeftInTheSpoolIsNamedAndTheNextJobDeliversIt() throws Exception {
    Path host = new Toolchain(Files.createDirectory(folder.resolve("host"))).example();
    String away = "127.0.0.1:" + EmbeddedBroker.claim(EmbeddedBroker.LOOPBACK, 0);
    Command failed = job(1, away, "mpirun --allow-run-as-root -n 1 " + host + " slurm; exit 9");
    assertThat(failed.status()).as(failed.err()).isEqualTo(9);
    assertThat(failed.out()).contains("a/job-1.sock", "b/job-1.sock");
    assertThat(failed.err())
        .containsOnlyOnce("not delivered")
        .containsPattern("--drain .*job-1-a\\n")
        .doesNotContain("did not end in order");

    Path running = Files.createDirectories(submitted.resolve("msebudget-data/spool/job-7-a"));
    Files.writeString(running.resolve("0000000000000000.spool"), "another job's");
    try (TestBroker broker = new TestBroker().withTopology()) {
      assertThat(job(2, broker.address(), "").ok().err()).doesNotContain("not delivered");
      Path out = ToyHost.export(broker.address(), "slurm", folder.resolve("out"));
      assertThat(summary(out).get("steps").asInt()).isEqualTo(48);
    }
    assertThat(submitted.resolve("started-2")).exists();
  }
}

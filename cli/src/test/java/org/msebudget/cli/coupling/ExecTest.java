package org.msebudget.cli.coupling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.cli.testing.ResultFolders.summary;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** {@code msebudget exec} as a process, with the Fortran example under Open MPI. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ExecTest {
  @TempDir static Path built;
  private static Toolchain toolchain;
  @TempDir Path folder;

  /** The example, one whose radiation reports too little, and one that stands still in step 5. */
  @BeforeAll
  static void build() throws Exception {
    toolchain = new Toolchain(built);
    toolchain.example();
    exampleWith("leaky", "rad = cp*mass", "rad = 0.99_dp*cp*mass");
    exampleWith(
        "stuck",
        "    call turbulence()",
        "    if (step == 5) call execute_command_line('echo in step 5; sleep 60')\n"
            + "    call turbulence()");
  }

  private static void exampleWith(String name, String piece, String replacement) throws Exception {
    String source = Files.readString(built.resolve("host.f90"));
    assertThat(source).containsOnlyOnce(piece);
    Files.writeString(built.resolve(name + ".f90"), source.replace(piece, replacement));
    toolchain.shell(
        "mpifort -o %1$s %1$s.f90 $(pkg-config --cflags --libs msebudget-fortran)".formatted(name));
  }

  private ProcessBuilder exec(Object... words) throws Exception {
    ProcessBuilder exec = Cli.process(words).directory(folder.toFile());
    exec.environment()
        .putAll(
            Map.of(
                "PATH", built + ":" + System.getenv("PATH"),
                "TMPDIR", Files.createDirectories(folder.resolve("tmp")).toString(),
                "OMPI_ALLOW_RUN_AS_ROOT", "1",
                "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1",
                "OMPI_MCA_rmaps_base_oversubscribe", "1",
                "OMPI_MCA_mpi_yield_when_idle", "1"));
    return exec;
  }

  private String closure(String results) throws Exception {
    return summary(folder.resolve(results)).at("/closure/status").asText();
  }

  @Test
  void theModelHasItsInputOutputWordsAndStatusAndStillGetsItsResults() throws Exception {
    Path input = Files.writeString(folder.resolve("input"), "from stdin\n");
    String script =
        "cat; printf '[%s]' \"$@\"; echo; echo to stderr >&2; mpirun -n 3 \"$(command -v host)\"; exit 42";
    Command ran =
        Command.run(
            exec(
                    "exec",
                    "--out",
                    "out",
                    "--strict",
                    "--http-port=0",
                    "--",
                    "sh",
                    "-c",
                    script,
                    "sh",
                    "--out",
                    "a b",
                    "--",
                    "",
                    "@x",
                    "-h")
                .redirectInput(input.toFile()));
    assertThat(ran.status()).as(ran.err()).isEqualTo(42);
    assertThat(ran.out()).startsWith("from stdin\n[--out][a b][--][][@x][-h]\nRun example");
    assertThat(ran.err())
        .contains("Page: ", "to stderr\n")
        .doesNotContain("warning")
        .endsWith("the model failed, with exit status 42\n");
    assertThat(closure("out")).isEqualTo("closed");
    assertThat(summary(folder.resolve("out")).get("steps").asInt()).isEqualTo(48);
    assertThat(folder.resolve("tmp")).isDirectoryNotContaining("glob:**/msebudget-*");
  }

  @Test
  void oneLeakingRunOfTwoFailsTheCheckAndTheMendedModelPassesIt() throws Exception {
    String both = "mpirun -n 2 \"$(command -v leaky)\" a && mpirun -n 1 \"$(command -v host)\" b";
    Command leaked =
        Command.run(exec("exec", "--out=out", "--strict", "--http-port=0", "sh", "-c", both));
    assertThat(leaked.status()).as(leaked.err()).isEqualTo(3);
    assertThat(closure("out/runs/a")).isEqualTo("leaking");
    assertThat(closure("out/runs/b")).isEqualTo("closed");

    Command refused = Command.run(exec("exec", "--out=out", "touch", "started"));
    assertThat(refused.err()).contains("add --force");
    assertThat(folder.resolve("started")).doesNotExist();

    Path host = built.resolve("host");
    Command.run(
            exec(
                "exec",
                "--out=out",
                "--strict",
                "--force",
                "--http-port=0",
                "mpirun",
                "-n",
                2,
                host,
                "a"))
        .ok();
    assertThat(closure("out")).isEqualTo("closed");
    assertThat(folder.resolve("out/runs/a")).isEmptyDirectory();
  }

  @Test
  void aModelThatIsStoppedGetsTheResultsOfItsWholeSteps() throws Exception {
    try (Background exec =
        new Background(
            exec(
                "exec", "--out=out", "--http-port=0", "mpirun", "-n", 1, built.resolve("stuck")))) {
      exec.await("in step 5");
      assertThat(exec.stop()).isNotZero();
      assertThat(exec.output()).contains("went away in step 5", "the model failed");
    }
    assertThat(summary(folder.resolve("out")).get("steps").asInt()).isEqualTo(5);
  }

  @Test
  void aModelThatOpensNoRunIsNoSuccess() throws Exception {
    Command ran = Command.run(exec("exec", "--out=out", "--http-port=0", "true"));
    assertThat(ran.status()).isEqualTo(2);
    assertThat(ran.err()).contains("the model opened no run");
    assertThat(ran.out()).isEmpty();
  }

  @Test
  void aModelOverAHillClosesAndHasTheSameTermsOnRanksWithHalos() throws Exception {
    Path source =
        Outside.root().resolve("cli/src/test/resources/org/msebudget/cli/coupling/hill.f90");
    toolchain.shell(
        "mpifort -Wall -Werror -o hill '"
            + source
            + "' $(pkg-config --cflags --libs msebudget-fortran)");
    Files.writeString(
        folder.resolve("hill.conf"),
        """
        schemes = radiation dynamics
        fluxes = rad
        fields = wi exner
        grid = plane
        periodic = xy
        winds = C southwest
        vertical = height
        levels = bottom_first
        halo = 1
        theta = 1000 hPa
        rd = 287
        cp = 1004
        """);
    Command.run(
            exec(
                "exec",
                "--out",
                "out",
                "--strict",
                "--",
                "sh",
                "-c",
                "mpirun -n 1 hill && mpirun -n 2 hill"))
        .ok();
    JsonNode whole = summary(folder.resolve("out/runs/ranks1")).at("/area_means");
    assertThat(whole.at("/mse_increment_radiation/global").asDouble())
        .isCloseTo(-100, within(1e-5));
    assertThat(whole.at("/mse_horizontal_advection/global").asDouble()).isNotZero();
    assertThat(summary(folder.resolve("out/runs/ranks2")).at("/area_means")).isEqualTo(whole);
  }
}

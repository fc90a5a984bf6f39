package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class RunCommandTest {
  @TempDir static Path folder;
  private static Path input;
  private static Path out;

  @BeforeAll
  static void runOnce() {
    input = PlainCase.of(60).write(folder.resolve("a <run> 100%.nc"));
    out = folder.resolve("out %d & more");
    assertThat(Cli.run("run", input, "--out", out, "--write-steps", "--strict").ok().out())
        .contains("Closure: closed");
  }

  private static List<Path> netcdfFiles() throws Exception {
    try (Stream<Path> files = Files.list(out)) {
      return files.filter(file -> file.toString().endsWith(".nc")).toList();
    }
  }

  @Test
  void cdoOpensEveryFileWithoutAWarning() throws Exception {
    assertThat(netcdfFiles()).hasSize(17);
    for (Path file : netcdfFiles()) {
      Path plain = Files.copy(file, folder.resolve(file.getFileName()));
      Command info = Command.run(Outside.tool("cdo"), "-s", "infon", plain).ok();
      assertThat(info.err()).as("%s", file).isEmpty();
      assertThat(info.out())
          .containsPattern("mse_(flux_convergence|transport)")
          .doesNotContain("Warning");
    }
  }

  @Test
  void xarrayOpensEveryFileWithoutAWarningAndFindsItDescribed() throws Exception {
    String script =
        """
        import pathlib, sys, warnings, netCDF4, xarray as xr
        warnings.simplefilter("error")
        for path in pathlib.Path(sys.argv[1]).glob("*.nc"):
            data = xr.open_dataset(path).load()
            assert data.Conventions == "CF-1.8" and data.latent_heat_fusion > 0
            bounds = data[data.time.attrs.get("climatology", "time_bnds")]
            assert (bounds[:, 0] <= data.time).all() and (data.time < bounds[:, 1]).all()
            for name, term in data.data_vars.items():
                if name.startswith(("mse", "dse", "water")):
                    assert term.dtype == "f8" and term.units and term.long_name and "time" in term.cell_methods, name
            print(path.name)
        """;
    Command opened = Command.run(Outside.python("xarray", "netCDF4"), "-c", script, out).ok();
    assertThat(opened.out().lines()).hasSize(17);
  }

  @Test
  void thePartitionCountAndTheDetailChangeNoBit() throws Exception {
    Path other = folder.resolve("other");
    Cli.run(
            "run",
            input,
            "--out",
            other,
            "--write-steps",
            "--partitions",
            5,
            "--detail",
            "profiles")
        .ok();
    ResultFolders.assertSameBits(other, out);
  }

  @Test
  void resultsAreReplacedOnlyWithForceAndThenAsAWhole() throws Exception {
    Path taken = Files.createDirectory(folder.resolve("taken"));
    Files.writeString(taken.resolve("steps.nc"), "earlier");
    Files.writeString(taken.resolve("notes.txt"), "mine");
    Command refused = Cli.run("run", input, "--out", taken);
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("already holds steps.nc", "--force");

    Path bad = PlainCase.of(3).set("T", Double.NaN, 2, 1, 1, 1, 1).write(folder.resolve("bad.nc"));
    assertThat(Cli.run("run", bad, "--out", taken, "--force").status()).isEqualTo(2);
    assertThat(taken.resolve("steps.nc")).hasContent("earlier");
    assertThat(taken.resolve("daily.nc")).doesNotExist();

    Path leaky = PlainCase.of(3).map("rad", x -> x + 1).write(folder.resolve("leaky.nc"));
    assertThat(Cli.run("run", leaky, "--out", taken, "--force", "--strict").status()).isEqualTo(3);
    assertThat(taken.resolve("steps.nc")).doesNotExist();
    assertThat(taken.resolve("notes.txt")).hasContent("mine");
    assertThat(ResultFolders.summary(taken).at("/closure/worst/value").asDouble())
        .isBetween(-1.000001, -0.999999);
  }

  @Test
  void aRunThatIsStoppedLeavesNoResultsAndNoBroker() throws Exception {
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    ProcessBuilder run = Cli.process("run", input, "--out", folder.resolve("stopped"));
    run.environment().put("TMPDIR", temporary.toString());
    try (Background process = new Background(run)) {
      process.await("starting Kafka");
      assertThat(process.stop()).isEqualTo(1);
      assertThat(process.output()).contains("stopped before");
    }
    assertThat(temporary).isEmptyDirectory();
    assertThat(folder.resolve("stopped")).isDirectoryNotContaining("glob:**.{nc,json}");
  }

  @Test
  void badUsageIsOneMessageAndStatusTwo() {
    for (List<Object> args :
        List.<List<Object>>of(
            List.of("run", input),
            List.of("rnu"),
            List.of("run", input, "--out", input),
            List.of("run", input, "--out", folder.resolve("x"), "--tolerance", "-1"),
            List.of("run", input, "--out", folder.resolve("x"), "--run", "../up"),
            List.of("runs", "--bootstrap-server", "nowhere"))) {
      Command command = Cli.run(args.toArray());
      assertThat(command.status()).as("%s", args).isEqualTo(2);
      assertThat(command.err()).startsWith("msebudget: ").doesNotContain("\tat ");
    }
  }

  @Test
  void everyCommandHasHelpAndAVersion() {
    List<String> commands =
        Cli.run("--help")
            .ok()
            .out()
            .lines()
            .dropWhile(line -> !line.equals("Commands:"))
            .filter(line -> line.matches("  [a-z].*"))
            .map(line -> line.strip().split(" ", 2)[0])
            .toList();
    assertThat(commands).contains("run", "serve", "publish", "runs", "export", "record", "replay");
    for (String command : commands) {
      assertThat(Cli.run(command, "--help").ok().out()).contains("Usage: msebudget " + command);
      assertThat(Cli.run(command, "--version").ok().out()).startsWith("msebudget ");
    }
  }
}

package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.shim.Shim;

/** Seasons, variance, composites and transport in the files, against analyses.py. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class AnalysisFilesTest {
  private static final String BY_CONVERGENCE = "mse_flux_convergence=-300,300,12";

  @TempDir Path folder;

  private Path run(Path file, Object... more) {
    Path out = folder.resolve("out");
    List<Object> words = new ArrayList<>(List.of("run", file, "--out", out, "--write-steps"));
    words.addAll(List.of(more));
    Cli.run(words.toArray()).ok();
    return out;
  }

  private static String compared(Path out) throws Exception {
    String python = Outside.python("xarray", "netCDF4", "cftime");
    Path script = Outside.root().resolve("cli/src/test/resources/org/msebudget/cli/analyses.py");
    return Command.run(python, script, out).ok().out().strip();
  }

  /** A step a day from 2001-12-31, into a second winter. One column fails for some of January. */
  @Test
  void twoWintersWithAColumnThatFails() throws Exception {
    Specs specs = new Specs();
    specs.start = "2001-12-31";
    specs.stepSeconds = 86_400;
    String composites = "column_water=20,50,10 pressure_work=-300,300,8";
    Path out = folder.resolve("out");
    try (TestBroker broker = new TestBroker().withTopology()) {
      try (Shim shim = Shim.connect(broker.address());
          ToyHost host =
              new ToyHost(shim, new ToyRun(specs.build(), 1), s -> s.composite(composites), 3, 8)) {
        host.steps(0, 5).failingIn(20).steps(5, 15).failingIn(-1).steps(15, 340);
      }
      ToyHost.export(broker.address(), specs.id, out);
    }
    assertThat(compared(out)).isEqualTo("5 seasons and 2 composites");
    Map<String, double[]> seasons = ResultFolders.variables(out.resolve("seasonal.nc"));
    assertThat(seasons.get("n_steps")).containsExactly(60, 92, 92, 91, 5);
    assertThat(seasons.get("complete")).containsExactly(0, 1, 1, 1, 0);
    assertThat(seasons.get("time_bnds")).startsWith(334, 424, 424, 516);
  }

  @ParameterizedTest
  @CsvSource({"speedy_3day.nc", "speedy_global.nc", "isca_frierson.nc", "mitgcm_cs32.nc"})
  void realModels(String name) throws Exception {
    Path out =
        run(
            Outside.speedy(name),
            "--composite",
            "column_water=0,60,30",
            "--composite",
            BY_CONVERGENCE);
    assertThat(compared(out)).isEqualTo("1 seasons and 2 composites");
  }

  @Test
  void aReplayAddsACompositeWithTheBitsOfALiveOne() throws Exception {
    Path recording = folder.resolve("recording");
    Path file = PlainCase.of(6).write(folder.resolve("in.nc"));
    Path live =
        run(
            file,
            "--composite",
            "hfls=0,200,9",
            "--composite",
            "pr=0,1e-3,4",
            "--record",
            recording);
    Path again = folder.resolve("again");
    Cli.run(
            "replay",
            recording,
            "--out",
            again,
            "--composite",
            "pr=0,2e-3,8",
            "--composite",
            BY_CONVERGENCE)
        .ok();
    Map<String, double[]> first = ResultFolders.variables(live.resolve("composites.nc"));
    Map<String, double[]> second = ResultFolders.variables(again.resolve("composites.nc"));
    assertThat(second.get("rad_by_hfls")).isEqualTo(first.get("rad_by_hfls"));
    assertThat(second.get("pr_bin")).hasSize(10);
    assertThat(second.get("mse_flux_convergence_bin_weight")).hasSize(4 * 14);
  }

  @Test
  void theManualsExampleEndsInAFigure() throws Exception {
    String python = Outside.python("xarray", "netCDF4", "cftime", "matplotlib");
    Matcher example =
        Pattern.compile("(?s)```sh\nmsebudget (demo [^\n]*) --out out\n```.*?```python\n(.*?)```")
            .matcher(Files.readString(Outside.root().resolve("docs/analyses.md")));
    assertThat(example.find()).isTrue();
    List<Object> words = new ArrayList<>(List.of(example.group(1).split(" ", -1)));
    words.addAll(List.of("--http-port", 0, "--out", folder.resolve("out")));
    Cli.run(words.toArray()).ok();
    String check =
        "\nassert all(np.isfinite(a.lines[0].get_ydata()).sum() > 3 for a in figure.axes)";
    ProcessBuilder plotting =
        new ProcessBuilder(python, "-c", "import numpy as np\n" + example.group(2) + check);
    plotting.directory(folder.toFile()).environment().put("MPLBACKEND", "agg");
    Command.run(plotting).ok();
    assertThat(folder.resolve("analyses.png")).isNotEmptyFile();
  }
}

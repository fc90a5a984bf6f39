package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.export.Export;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.cli.testing.Cli;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** The operations of everyday_operations.py, on every file that a run writes. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class EverydayOperationsTest {
  @Test
  void cdoNcoAndXarrayGiveWhatNumpyGives(@TempDir Path folder) throws Exception {
    Outside.tool("cdo");
    Outside.tool("ncks");
    String python = Outside.python("xarray", "netCDF4", "cftime");
    Path out = folder.resolve("out");
    Cli.run(
            "run",
            PlainCase.of(60).write(folder.resolve("in.nc")),
            "--out",
            out,
            "--write-steps",
            "--composite",
            "column_water=0,80,8",
            "--composite",
            "pr=0,1e-4,5")
        .ok();
    Path script =
        Outside.root().resolve("cli/src/test/resources/org/msebudget/cli/everyday_operations.py");
    assertThat(Command.run(python, script, out, folder).ok().out().lines())
        .containsExactlyInAnyOrderElementsOf(
            Export.FILES.stream().filter(name -> name.endsWith(".nc")).toList());
  }
}

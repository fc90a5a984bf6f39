package org.msebudget.cli.coupling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.cli.testing.ResultFolders.assertSameBits;
import static org.msebudget.cli.testing.ResultFolders.summary;
import static org.msebudget.cli.testing.ResultFolders.variables;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.cli.testing.Cli;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** The Python package as pip installs it: its own tests and both examples, under one exec. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class PythonHostTest {
  private static final String SCRIPT =
      """
      python=$0 root=$1
      cp -rL "$root/native" native
      "$python" -m pip install -q --no-index --no-deps --no-build-isolation --target site ./native
      export PYTHONPATH=$PWD/site
      "$python" "$root/cli/src/test/resources/org/msebudget/cli/coupling/package_test.py"
      "$python" "$root/examples/python/host.py"
      "$python" -c 'import xarray; xarray.open_dataset("plain.nc").transpose("lon", ...).to_zarr("store")'
      "$python" "$root/examples/python/feed_zarr.py" store
      """;

  @TempDir Path folder;

  @Test
  void theExamplesCloseAndEveryFormOfArrayGivesTheSameBits() throws Exception {
    String python = Outside.python("setuptools", "pip", "wheel", "xarray", "zarr", "cftime");
    Outside.tool("cc");
    PlainCase.of(4).write(folder.resolve("plain.nc"));
    ProcessBuilder exec =
        Cli.process(
            "exec", "--out=out", "--http-port=0", "sh", "-ec", SCRIPT, python, Outside.root());
    Command.run(exec.directory(folder.toFile())).ok();

    Path runs = folder.resolve("out/runs");
    for (String id : List.of("example", "zarr", "plain", "tendencies")) {
      assertThat(summary(runs.resolve(id)).at("/closure/status").asText())
          .as(id)
          .isEqualTo("closed");
    }
    assertThat(summary(runs.resolve("example")).get("steps").asInt()).isEqualTo(48);
    for (String id : List.of("list", "fortran", "reversed", "gaps", "big-endian", "broadcast")) {
      assertSameBits(runs.resolve(id), runs.resolve("plain"));
    }
    double[] tendency = variables(runs.resolve("masked/daily.nc")).get("mse_tendency");
    assertThat(tendency).startsWith(0).endsWith(1e20);
  }
}

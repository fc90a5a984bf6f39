package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** A real model's output through {@code run}, against values computed by other means. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class SpeedyTest {
  private static final double LV = 2_501_000;

  @TempDir static Path folder;

  private static Path results(String name) throws Exception {
    Path out = folder.resolve(name);
    Path input = Outside.speedy(name + ".nc");
    if (!Files.exists(out.resolve("summary.json"))) {
      Command run = Command.run(Cli.process("run", input, "--out", out, "--write-steps")).ok();
      Files.writeString(out.resolve("printed"), run.out());
      assertThat(run.err()).doesNotContain("org.apache", "SLF4J", "Exception");
      assertThat(out.resolve("msebudget.log")).content().contains("kafka.server");
    }
    return out;
  }

  private static void assertAgrees(Path actual, String suffix, Path expected) throws Exception {
    Map<String, double[]> got = ResultFolders.variables(actual);
    Map<String, double[]> want = ResultFolders.variables(expected);
    want.keySet().removeIf(name -> name.matches("(time|lat|lon)(_bnds)?"));
    assertThat(want).hasSize(29);
    want.forEach(
        (name, values) ->
            assertThat(got.get(name + suffix))
                .as("%s in %s", name + suffix, actual.getFileName())
                .containsExactly(values, within(name.startsWith("water") ? 1e-6 / LV : 1e-6)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"speedy_global", "speedy_3day"})
  void everyTermOfEveryStepIsAsExpected(String name) throws Exception {
    assertAgrees(results(name).resolve("steps.nc"), "", Outside.speedy(name + ".expected.nc"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"speedy_global", "speedy_3day"})
  void meansAgreeWithCdo(String name) throws Exception {
    assertAgrees(results(name).resolve("daily.nc"), "", cdo(name, "-daymean"));
    assertAgrees(results(name).resolve("monthly.nc"), "", cdo(name, "-monmean"));
    assertAgrees(results(name).resolve("annual.nc"), "", cdo(name, "-yearmean"));
  }

  @Test
  void dailyStandardDeviationsAgreeWithCdo() throws Exception {
    Path out = results("speedy_3day");
    assertAgrees(
        out.resolve("annual.nc"), "_daily_std", cdo("speedy_3day", "-yearstd", "-daymean"));
    assertThat(ResultFolders.variables(out.resolve("annual.nc")).get("n_steps"))
        .containsExactly(36, 72);
    assertThat(ResultFolders.variables(out.resolve("annual.nc")).get("complete"))
        .containsExactly(0, 0);
    assertThat(ResultFolders.variables(out.resolve("daily.nc")).get("complete"))
        .containsExactly(1, 1, 1);
  }

  private static Path cdo(String name, String... operators) throws Exception {
    Path result = folder.resolve(name + String.join("", operators) + ".nc");
    List<Object> words = new ArrayList<>(List.of(Outside.tool("cdo"), "-s", "--double"));
    words.addAll(List.of(operators));
    words.addAll(List.of(Outside.speedy(name + ".expected.nc"), result));
    Command.run(words.toArray()).ok();
    return result;
  }

  @Test
  void areaMeansAgreeWithNumpy() throws Exception {
    String script =
        """
        import sys, numpy as np, xarray as xr
        expected, source, out = xr.open_dataset(sys.argv[1]), xr.open_dataset(sys.argv[2]), sys.argv[3]
        lat = expected.lat.values
        area = xr.DataArray(np.diff(np.sin(np.radians([-90, *(lat[1:] + lat[:-1]) / 2, 90]))), dims="lat")
        land = source.sftlf.astype("f8")
        regions = {"global": 1, "tropics": abs(expected.lat) <= 20, "land": land, "ocean": 1 - land}
        steps, days = xr.open_dataset(out + "/area_steps.nc"), xr.open_dataset(out + "/area_daily.nc")
        for region, share in regions.items():
            want = expected.weighted(area * share).mean(["lat", "lon"])
            for term in want.data_vars:
                close = dict(rtol=0, atol=1e-6 / (2.501e6 if "water" in term else 1), err_msg=term)
                np.testing.assert_allclose(steps[term].sel(region=region), want[term], **close)
                np.testing.assert_allclose(days[term].sel(region=region), want[term].mean(), **close)
        """;
    Command.run(
            Outside.python("xarray"),
            "-c",
            script,
            Outside.speedy("speedy_global.expected.nc"),
            Outside.speedy("speedy_global.nc"),
            results("speedy_global"))
        .ok();
  }

  @Test
  void theVerdictNamesRadiationAndClearsTheOthers() throws Exception {
    Path out = results("speedy_global");
    JsonNode closure = ResultFolders.summary(out).get("closure");
    assertThat(closure.get("status").asText()).isEqualTo("leaking");
    assertThat(closure.at("/worst/scheme").asText()).isEqualTo("radiation");
    assertThat(closure.at("/worst/value").asDouble()).isCloseTo(0.303, within(5e-4));
    assertThat(closure.at("/worst/step").asInt()).isEqualTo(2);
    assertThat(closure.at("/worst/lat").asDouble()).isCloseTo(-5.567, within(5e-4));
    assertThat(closure.at("/worst/lon").asDouble()).isEqualTo(82.5);
    assertThat(out.resolve("printed"))
        .content()
        .contains("leaking in energy (radiation, 0.303 W m-2, step 2, 5.567S 82.5E)")
        .containsPattern("turbulence +closed")
        .containsPattern("cloud +closed");
  }
}

package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.testing.Command;
import org.msebudget.model.ModelSettings;
import org.msebudget.model.ReferenceModel;
import org.msebudget.shim.Run;
import org.msebudget.shim.Shim;

@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class DemoTest {
  @TempDir Path out;

  @Test
  void theDemoClosesBesideAFluxConvergenceOfTensOfWatts() throws Exception {
    assertThat(Cli.run("demo", "--days", 3, "--out", out, "--http-port", 0, "--strict").ok().out())
        .contains("Page: ", "Closure: closed");
    Map<String, double[]> daily = ResultFolders.variables(out.resolve("daily.nc"));
    assertThat(daily.get("complete")).containsExactly(1, 1, 1);
    assertThat(largest(daily.get("mse_residual"))).isLessThan(1e-6);
    assertThat(largest(daily.get("water_residual")) * 2.5e6).isLessThan(1e-6);
    assertThat(largest(daily.get("mse_gap"))).isZero();
    assertThat(
            Math.sqrt(
                Arrays.stream(daily.get("mse_flux_convergence"))
                    .map(x -> x * x)
                    .average()
                    .orElseThrow()))
        .isGreaterThan(20);
  }

  private static double largest(double[] values) {
    return Arrays.stream(values).map(Math::abs).max().orElseThrow();
  }

  @Test
  void aPlantedLeakIsNamedInItsFirstStep() throws Exception {
    Command demo =
        Cli.run(
            "demo",
            "--days",
            1,
            "--rows",
            12,
            "--out",
            out,
            "--http-port",
            0,
            "--leak",
            "cloud=0.1",
            "--strict");
    assertThat(demo.status()).isEqualTo(3);
    assertThat(demo.err())
        .containsOnlyOnce("alert: ")
        .contains("cloud leaks 0.1 W m-2 at 7.5S 75E, in step 0");
    JsonNode closure = ResultFolders.summary(out).get("closure");
    assertThat(closure.at("/worst/value").asDouble()).isCloseTo(0.1, within(1e-8));
    assertThat(closure.get("checks").findValuesAsText("status"))
        .containsExactly("closed", "leaking", "closed", "closed");
    assertThat(Cli.run("demo", "--leak", "dynamics=1").err())
        .contains("turbulence, cloud, radiation");
  }

  @Test
  void detailedPhysicsClosesAllThreeLawsButForAPlantedLeakOfWater() throws Exception {
    Command demo =
        Cli.run(
            "demo",
            "--days",
            2,
            "--rows",
            12,
            "--out",
            out,
            "--http-port",
            0,
            "--detailed-physics",
            "--water-leak",
            "longwave=2",
            "--strict");
    assertThat(demo.ok().out()).contains("--strict passes", "--require energy,water");
    Map<String, double[]> daily = ResultFolders.variables(out.resolve("daily.nc"));
    for (String scheme : List.of("turbulence", "cloud", "shortwave", "longwave")) {
      assertThat(largest(daily.get("mse_leak_" + scheme))).isLessThan(1e-6);
      assertThat(largest(daily.get("mass_leak_" + scheme))).isZero();
      assertThat(largest(daily.get("water_leak_" + scheme)) * 2.5e6)
          .isCloseTo(scheme.equals("longwave") ? 2 : 0, within(1e-6));
    }
    assertThat(List.of("sw", "lw", "dissipation")).allMatch(flux -> largest(daily.get(flux)) > 0.1);
  }

  /** Keeps every array that the model hands over. */
  private static final class Witness implements Run {
    final List<double[]> seen = new ArrayList<>();

    @Override
    public void snapshot(long step, int boundary, Map<Field, double[]> state) {
      state.keySet().stream().sorted().forEach(field -> seen.add(state.get(field).clone()));
    }

    @Override
    public void fluxes(long step, Map<Flux, double[]> fluxes) {}

    @Override
    public void close() {}

    @Override
    public void closeAfter(long steps) {}
  }

  @Test
  void theModelsStateIsBitForBitTheSameWithAndWithoutTheShim() throws Exception {
    ModelSettings settings = new ModelSettings(12, 6, List.of(), false);
    ReferenceModel alone = new ReferenceModel(settings);
    ReferenceModel coupled = new ReferenceModel(settings);
    try (TestBroker broker = new TestBroker();
        Shim shim = Shim.connect(broker.address());
        Run run = shim.open(coupled.runSettings("coupled"), coupled.patch())) {
      for (int step = 0; step < 48; step++) {
        alone.step();
        coupled.step(run);
      }
    }
    Witness first = new Witness();
    Witness second = new Witness();
    alone.step(first);
    coupled.step(second);
    assertThat(second.seen).hasSize(6 * 7).containsExactlyElementsOf(first.seen);
  }
}

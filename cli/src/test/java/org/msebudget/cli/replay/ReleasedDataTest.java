package org.msebudget.cli.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.app.topology.BudgetTopology;
import org.msebudget.avro.TileOpened;
import org.msebudget.cli.bench.Workload;
import org.msebudget.cli.testing.Cli;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.Tiling;
import org.msebudget.schemas.Topic;
import org.msebudget.shim.Shim;

/**
 * What users have stored must open in every later version. The fixtures are three steps of the
 * reference model with a leak in cloud, across a new year. Never change them; add a folder beside.
 */
class ReleasedDataTest {
  static final Path FIXTURES = Path.of("src/test/resources/released/1");

  @TempDir Path folder;

  private static void assertReleasedResults(Path out) throws Exception {
    JsonNode summary = ResultFolders.summary(out);
    assertThat(summary.get("steps").asInt()).isEqualTo(3);
    assertThat(summary.at("/closure/worst/scheme").asText()).isEqualTo("cloud");
    assertThat(ResultFolders.variables(out.resolve("annual.nc")).get("n_steps"))
        .containsExactly(2, 1);
    assertThat(
            new ObjectMapper().readTree(FIXTURES.resolve("land-means.json").toFile()).properties())
        .hasSizeGreaterThan(30)
        .allSatisfy(
            term ->
                assertThat(summary.get("area_means").get(term.getKey()).get("land").asDouble())
                    .as(term.getKey())
                    .isCloseTo(
                        term.getValue().asDouble(),
                        within(term.getKey().startsWith("water") ? 4e-13 : 1e-6)));
  }

  @Test
  void aRecordingReplays() throws Exception {
    Cli.run("replay", FIXTURES.resolve("recording"), "--out", folder).ok();
    assertReleasedResults(folder);
  }

  @Test
  void aSpoolIsDeliveredAndItsRunCouldBeContinued() throws Exception {
    String file = "0000000000000000.spool";
    Files.copy(FIXTURES.resolve("spool").resolve(file), folder.resolve(file));
    try (TestBroker broker = new TestBroker().withTopology()) {
      try (Shim unused = Shim.builder(broker.address()).spool(folder, 1 << 30).connect()) {
        assertReleasedResults(ToyHost.export(broker.address(), "released", folder.resolve("out")));
      }
      TileOpened opening = (TileOpened) Registry.records(broker.cluster(), "released").get(0);
      RunSpec spec = Descriptions.spec(opening.getRun());
      assertThat(Descriptions.fingerprint(Descriptions.describe(spec)))
          .isEqualTo(opening.getAddress().getFingerprint());
    }
  }

  @Test
  void topicsStoresAndTilesStayWhereTheyWere() {
    assertThat(Arrays.stream(Topic.values()).map(Topic::id))
        .contains(
            "msebudget-runs",
            "msebudget-snapshots",
            "msebudget-shares",
            "msebudget-budgets",
            "msebudget-statistics",
            "msebudget-summaries",
            "msebudget-status",
            "msebudget-alerts",
            "msebudget-rejected");
    assertThat(
            BudgetTopology.build("msebudget", Duration.ZERO, key -> List.of(), null)
                .describe()
                .toString())
        .containsSubsequence(
            "Sub-topology: 0", "stores: [tiles]", "Sub-topology: 1", "stores: [runs]");
    RunSpec spec = new Workload(144, 90, 3).spec();
    assertThat(Tiling.of(spec, spec.grid().whole())).hasSize(10).endsWith(new Tile(81, 0, 9, 144));
  }
}

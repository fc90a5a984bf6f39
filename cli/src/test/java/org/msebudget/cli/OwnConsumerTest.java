package org.msebudget.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.cli.testing.ToyHost;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;
import org.msebudget.schemas.Topic;

/** The consumer in Python of docs/outputs.md, which has nothing of ours but the topics. */
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class OwnConsumerTest {
  private static final List<String> CODECS = List.of("producer", "gzip", "snappy", "lz4", "zstd");
  private static final int STEPS = 2;

  @TempDir Path folder;

  @Test
  void itReadsEveryStepsTermsHoweverTheClusterCompressesThem() throws Exception {
    String python = Outside.python("confluent_kafka", "avro", "numpy");
    String manual = Files.readString(Outside.root().resolve("docs/outputs.md"));
    String script =
        manual.split("(?s)## A consumer of your own.*?```python\n", 2)[1].split("```", 2)[0];
    Map<String, Double> exported = new TreeMap<>();
    Map<String, Double> printed = new TreeMap<>();
    try (TestBroker broker = new TestBroker().withTopology()) {
      for (String codec : CODECS) {
        compressBudgets(broker, codec);
        Path out = ToyHost.undisturbed(broker.address(), codec, STEPS, folder.resolve(codec));
        double[] term = ResultFolders.variables(out.resolve("steps.nc")).get("mse_tendency");
        int columns = term.length / STEPS;
        for (int step = 0; step < STEPS; step++) {
          exported.put(
              codec + " " + step,
              Arrays.stream(term, step * columns, (step + 1) * columns).max().orElseThrow());
        }
      }
      Command.run(python, "-c", script, broker.address())
          .ok()
          .out()
          .lines()
          .map(line -> line.split(" ", -1))
          .forEach(
              words ->
                  printed.merge(
                      words[0] + " " + words[1],
                      Double.valueOf(words[words.length - 1]),
                      Math::max));
    }
    assertThat(printed).hasSize(CODECS.size() * STEPS).isEqualTo(exported);
  }

  private static void compressBudgets(TestBroker broker, String codec) throws Exception {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, Topic.BUDGETS.id());
    AlterConfigOp change =
        new AlterConfigOp(new ConfigEntry("compression.type", codec), AlterConfigOp.OpType.SET);
    try (Admin admin = broker.cluster().admin()) {
      admin.incrementalAlterConfigs(Map.of(topic, List.of(change))).all().get();
    }
  }
}

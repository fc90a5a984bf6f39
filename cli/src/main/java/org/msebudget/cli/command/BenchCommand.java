package org.msebudget.cli.command;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.msebudget.app.topology.BudgetService;
import org.msebudget.cli.bench.Bench;
import org.msebudget.cli.bench.BenchHost;
import org.msebudget.cli.bench.BenchHost.Columns;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.cli.pipeline.Scratch;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.loops.FusedLoops;
import org.msebudget.schemas.Topic;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code msebudget bench}. */
@Command(
    name = "bench",
    description = "Measures the whole pipeline on ModelE3's grid, and checks its results.")
public final class BenchCommand extends Subcommand {
  private static final String MODELE3 = "144x90x110";
  private static final String MESH = "mesh";
  private static final Map<String, String> PRESETS =
      Map.of("modele3", MODELE3, "speedy", "96x48x8", MESH, MODELE3);

  @Option(names = "--json", description = "Print the figures as JSON.")
  private boolean json;

  @Option(
      names = "--days",
      paramLabel = "N",
      description = "Model days to measure (default: those of 10 s, and at least 2).")
  private int days;

  @Option(
      names = "--grid",
      paramLabel = "LONxLATxLEVELS",
      description =
          "Another size, or a preset: modele3 (the default, 144x90x110), speedy (96x48x8), or mesh"
              + " (modele3 with --mesh).")
  private String grid = MODELE3;

  @Option(
      names = "--paced",
      description = "Wait for each step's budget, for the bytes and delay that a slow model sees.")
  private boolean paced;

  @Option(
      names = "--second-instance",
      description = "Share the work with a second topology instance in this process.")
  private boolean secondInstance;

  @Option(
      names = "--mesh",
      description = "Use the cubed sphere whose number of columns is nearest to the grid's.")
  private boolean mesh;

  @Option(
      names = "--ranks",
      paramLabel = "N",
      description = "Deal the columns to N ranks without halos, in shuffled chunks of 16.")
  private int ranks;

  @Override
  int run(PrintWriter out, Progress progress) {
    Limits.check("--days", days, 0, 100_000);
    mesh |= grid.equals(MESH);
    grid = PRESETS.getOrDefault(grid, grid);
    BenchHost host = host();
    ObjectNode report;
    try (Scratch scratch = Scratch.create();
        Pipeline pipeline =
            Pipeline.temporary(
                Optional.empty(), scratch.path(), Topic.DEFAULT_PARTITIONS, Set.of());
        BudgetService second = secondInstance ? join(pipeline, scratch) : null) {
      report = new Bench(host, pipeline, progress, paced).measure(days);
      ArrayNode tasks = report.putArray("tasks_per_instance").add(pipeline.service().activeTasks());
      if (second != null) {
        tasks.add(second.activeTasks());
      }
    }
    host.timeAlone(report);
    report
        .put("grid", grid)
        .put("mesh", mesh)
        .put("ranks", ranks)
        .put("vector_api", FusedLoops.best().usesVectorApi())
        .put("cores", Runtime.getRuntime().availableProcessors())
        .put("java", Runtime.version().toString());
    progress.close();
    out.println(json ? report.toPrettyString() : table(report));
    return 0;
  }

  private static BudgetService join(Pipeline pipeline, Scratch scratch) {
    return BudgetService.start(
        pipeline.cluster(), BudgetService.Settings.defaults(scratch.path().resolve("second")));
  }

  private BenchHost host() {
    if (!grid.matches("\\d{1,5}x\\d{1,5}x\\d{1,5}")) {
      throw new BadInputException(
          "--grid takes three numbers, like 144x90x110, or modele3, speedy or mesh");
    }
    int[] size = Arrays.stream(grid.split("x", -1)).mapToInt(Integer::parseInt).toArray();
    Limits.check("the number of layers", size[2], 3, Limits.LEVELS);
    Limits.check("the number of cells", (long) size[0] * size[1] * size[2], 12, 1 << 30);
    return new BenchHost(
        size[0], size[1], size[2], mesh ? Columns.CUBED_SPHERE : Columns.LATITUDE_LONGITUDE, ranks);
  }

  private static String table(JsonNode report) {
    double copy = report.get("copy_seconds_per_step").asDouble();
    StringBuilder text = new StringBuilder();
    text.append(
        String.format(
            Locale.ROOT,
            "%s, %d steps of %.0f MB, %d cores, Java %s%n%n%-26s%10s%10s%n",
            report.get("grid").asText()
                + (report.get("mesh").asBoolean()
                    ? " as a cubed sphere of " + report.get("columns") + " columns"
                    : "")
                + (report.get("ranks").asInt() > 0 ? " on " + report.get("ranks") + " ranks" : ""),
            report.get("steps").asLong(),
            megabytes(report.get("state_bytes_per_step")),
            report.get("cores").asInt(),
            report.get("java").asText()
                + (report.get("vector_api").asBoolean() ? " with the Vector API" : ""),
            "A step",
            "seconds",
            "copies"));
    String[][] rows = {
      {"end to end", "seconds_per_step"},
      {"processor time of all", "processor_seconds_per_step"},
      {"host blocked", "host_blocked_seconds_per_step"},
      {"reduction on one thread", "reduction_seconds_per_step"},
      {"one plain copy", "copy_seconds_per_step"}
    };
    for (String[] row : rows) {
      double seconds = report.get(row[1]).asDouble();
      text.append(
          String.format(Locale.ROOT, "  %-24s%10.4f%10.2f%n", row[0], seconds, seconds / copy));
    }
    JsonNode bytes = report.get("kafka_bytes_per_step");
    return text
        + String.format(
            Locale.ROOT,
            "%nKafka: %.1f MB a step (%.1f input, %.1f internal, %.1f output)%n"
                + "Memory: %.0f MB at the peak, the workload's arrays included%n"
                + "Results: right to %.1e W m-2",
            megabytes(bytes.get("total")),
            megabytes(bytes.get("input")),
            megabytes(bytes.get("internal")),
            megabytes(bytes.get("output")),
            megabytes(report.get("peak_memory_bytes")),
            report.get("largest_error").asDouble());
  }

  private static double megabytes(JsonNode bytes) {
    return bytes.asDouble() / 1e6;
  }
}

package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.archive.results.Results;
import org.msebudget.cli.console.Progress;
import org.msebudget.schemas.Cluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget export}. */
@Command(name = "export", description = "Writes the results of a run on a broker.")
public final class ExportCommand extends Subcommand {
  @Mixin private final RunChoice run = new RunChoice();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  private Path out = Path.of("");

  @Mixin private final OutputOptions output = new OutputOptions();
  @Mixin private final ClusterOptions broker = new ClusterOptions();

  @Override
  int run(PrintWriter stdout, Progress progress) {
    String id = run.id();
    Cluster cluster = broker.cluster();
    OutputFolder folder = output.claim(out);
    broker.startLog(out);
    try (Results results = new Results(cluster)) {
      run.awaitIfAsked(results, progress);
      return output.deliver(results.run(id), List.of(), folder, stdout, progress);
    }
  }
}

package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.archive.results.Results;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.pipeline.Recordings;
import org.msebudget.core.Text;
import org.msebudget.schemas.Cluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget record}. */
@Command(
    name = "record",
    description = "Saves the input of a run on a broker as Avro files, for replay.")
public final class RecordCommand extends Subcommand {
  @Mixin private final RunChoice run = new RunChoice();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the recording.")
  private Path out = Path.of("");

  @Option(names = "--force", description = "Replace a recording that the folder already holds.")
  private boolean force;

  @Mixin private final ClusterOptions broker = new ClusterOptions();

  @Override
  int run(PrintWriter stdout, Progress progress) {
    String id = run.id();
    Cluster cluster = broker.cluster();
    OutputFolder folder = Recordings.claim(out, force);
    broker.startLog();
    try (Results results = new Results(cluster)) {
      run.awaitIfAsked(results, progress);
      Recordings.save(cluster, id, results.statuses().find(id), folder, progress);
    }
    progress.close();
    stdout.println("Recorded the run " + id + " in " + Text.oneLine(folder.place().toString()));
    return 0;
  }
}

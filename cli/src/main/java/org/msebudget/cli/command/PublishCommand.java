package org.msebudget.cli.command;

import java.io.PrintWriter;
import org.msebudget.archive.snapshots.SnapshotFiles;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.pipeline.FilePublisher;
import org.msebudget.schemas.Cluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget publish}. */
@Command(
    name = "publish",
    description = "Sends snapshot files to a running broker, as a new run or more of one.")
public final class PublishCommand extends Subcommand {
  @Option(names = "--run", required = true, paramLabel = "ID", description = "The run's id.")
  private String run = "";

  @Option(names = "--replace", description = "First delete the run that has this id, if any.")
  private boolean replace;

  @Mixin private final ClusterOptions broker = new ClusterOptions();
  @Mixin private final FileOptions input = new FileOptions();

  @Override
  int run(PrintWriter out, Progress progress) {
    Cluster cluster = broker.cluster();
    broker.startLog();
    try (SnapshotFiles files = input.open()) {
      FilePublisher publisher = new FilePublisher(files, run, files.settings(run));
      files.notes().forEach(note -> progress.say("note: " + note));
      if (replace) {
        publisher.replace(cluster, progress::show);
      } else {
        publisher.publish(cluster, progress::show);
      }
      progress.close();
      out.println(
          "Published "
              + files.steps().length
              + " steps of the run "
              + run
              + " to "
              + cluster.bootstrap());
    }
    return 0;
  }
}

package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.archive.snapshots.SnapshotFiles;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.cli.pipeline.FilePublisher;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget run}. */
@Command(
    name = "run",
    description = "Takes snapshot files through the whole pipeline, and writes the results.")
public final class RunCommand extends Subcommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  private Path out = Path.of("");

  @Option(
      names = "--run",
      paramLabel = "ID",
      description = "The run's id (default: from the file's name).")
  private @Nullable String run;

  @Mixin private final RecordOption record = new RecordOption();
  @Mixin private final BatchOptions options = new BatchOptions();
  @Mixin private final FileOptions input = new FileOptions();

  @Override
  int run(PrintWriter stdout, Progress progress) {
    try (SnapshotFiles files = input.open()) {
      String name = String.valueOf(input.files().get(0).getFileName());
      String id = options.runId(run, name.replaceFirst("\\.[^.]*$", ""));
      FilePublisher publisher = new FilePublisher(files, id, files.settings(id));
      OutputFolder folder = options.output.claim(out);
      Conclusion.Target target =
          new Conclusion.Target(id, folder, record.claim(options.output.force));
      options.cluster.startLog(out);
      files.notes().forEach(note -> progress.say("note: " + note));
      try (Batch batch = options.start(record.wanted(), progress)) {
        return new Conclusion(batch, options.output, stdout, progress)
            .publishAndDeliver(
                () -> publisher.publish(batch.pipeline().cluster(), batch::keepPace), target);
      }
    }
  }
}

package org.msebudget.cli.command;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.archive.results.RunResults;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.cli.pipeline.Recordings;
import picocli.CommandLine.Option;

/** Whether a command also records the run that it publishes. */
final class RecordOption {
  @Option(
      names = "--record",
      paramLabel = "DIR",
      description = "Also save the run's input there, for replay.")
  private @Nullable Path path;

  private @Nullable OutputFolder folder;

  boolean wanted() {
    return path != null;
  }

  /** Refuses a folder that is taken, before any work is done. */
  void claim(boolean force) {
    folder = path == null ? null : Recordings.claim(path, force);
  }

  void save(Batch batch, RunResults run, Progress progress) {
    if (folder != null) {
      Recordings.save(
          batch.pipeline().cluster(), run.spec().id(), Optional.of(run.status()), folder, progress);
    }
  }
}

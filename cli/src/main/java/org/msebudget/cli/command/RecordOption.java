package org.msebudget.cli.command;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.cli.pipeline.Recordings;
import picocli.CommandLine.Option;

/** Whether a command also records the run that it publishes. */
final class RecordOption {
  @Option(
      names = "--record",
      paramLabel = "DIR",
      description = "Also save the run's input there, for replay.")
  private @Nullable Path path;

  boolean wanted() {
    return path != null;
  }

  /** The folder, if one is wanted. One that is taken is refused, before any work is done. */
  @Nullable OutputFolder claim(boolean force) {
    return path == null ? null : Recordings.claim(path, force);
  }
}

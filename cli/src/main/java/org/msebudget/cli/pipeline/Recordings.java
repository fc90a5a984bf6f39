package org.msebudget.cli.pipeline;

import java.nio.file.Path;
import java.util.Optional;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.archive.recording.Recorder;
import org.msebudget.avro.RecordingInfo;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.console.Progress;
import org.msebudget.schemas.Cluster;

/** Saves a run's input, whole or not at all, and says what it lacks. */
public final class Recordings {
  private Recordings() {}

  public static OutputFolder claim(Path folder, boolean force) {
    return new OutputFolder(folder, Recorder.FILES, force);
  }

  public static void save(
      Cluster cluster, String id, Optional<RunStatus> status, OutputFolder out, Progress progress) {
    Recorder recorder = new Recorder(cluster, id, status);
    out.fill(
        folder ->
            warn(
                recorder.writeTo(folder, step -> progress.show(() -> "recording step " + step)),
                progress),
        line -> progress.say("warning: " + line));
  }

  private static void warn(RecordingInfo info, Progress progress) {
    if (info.getExpiredBefore() > 0) {
      progress.say(
          "warning: the recording is not the whole run: the steps before "
              + info.getExpiredBefore()
              + " have expired from the broker");
    }
    if (!info.getEnded()) {
      progress.say(
          "warning: the run has not ended; the recording has its first "
              + info.getSteps()
              + " steps");
    }
  }
}

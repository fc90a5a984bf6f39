package org.msebudget.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.archive.results.RunResults;
import org.msebudget.cli.console.Failures;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Stop;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.cli.pipeline.Recordings;
import org.msebudget.cli.pipeline.Scratch;
import org.msebudget.core.Text;

/**
 * The end of a command that has a pipeline of its own. Whatever fails, the failure is reported and
 * the steps that were processed are still written. The first failure gives the exit status.
 */
final class Conclusion {
  /** A run, and the folders for its results and its recording where those are wanted. */
  record Target(String id, @Nullable OutputFolder results, @Nullable OutputFolder recording) {}

  interface Work {
    void run() throws IOException, InterruptedException;
  }

  private final Batch batch;
  private final OutputOptions output;
  private final PrintWriter out;
  private final Progress progress;

  /** What the reader of the results must know of how the command went. */
  private final List<String> notes = new ArrayList<>();

  private int failure;
  private int verdict;

  Conclusion(Batch batch, OutputOptions output, PrintWriter out, Progress progress) {
    this.batch = batch;
    this.output = output;
    this.out = out;
    this.progress = progress;
  }

  /** Publishes one run and delivers it. Returns the exit status. */
  int publishAndDeliver(Work publisher, Target target) {
    Stop.check();
    boolean nothing = !publish(publisher) && !batch.hasPublished();
    return nothing ? failure : deliver(List.of(target));
  }

  /** Does work without which the runs are not whole, and returns whether it succeeded. */
  boolean publish(Work work) {
    Optional<Throwable> failed = attempt(work);
    failed.ifPresent(
        e -> notes.add("the command ended early, so steps may be absent: " + Failures.words(e)));
    return failed.isEmpty();
  }

  /** Reports a failure in place of throwing it. */
  private Optional<Throwable> attempt(Work work) {
    try {
      work.run();
      return Optional.empty();
    } catch (IOException | InterruptedException | RuntimeException | OutOfMemoryError e) {
      int status = Failures.report(e, progress.err());
      failure = failure == 0 ? status : failure;
      return Optional.of(e);
    }
  }

  boolean hasFailed() {
    return failure != 0;
  }

  /** Writes and prints all that there is of these runs, and returns the exit status. */
  int deliver(List<Target> targets) {
    List<String> ids = targets.stream().map(Target::id).toList();
    boolean whole = !hasFailed() && publish(() -> ids.forEach(batch::finish));
    progress.finishFirst();
    if (!whole && (targets.isEmpty() || attempt(() -> drain(targets.get(0))).isPresent())) {
      progress.say("msebudget: no results were written");
      return failure;
    }
    targets.forEach(this::record);
    if (!whole) {
      attempt(() -> batch.cutOff(ids));
    }
    targets.forEach(target -> attempt(() -> write(target, whole)));
    return hasFailed() ? failure : verdict;
  }

  private void drain(Target first) throws IOException, InterruptedException {
    if (first.results() != null) {
      batch.reviveIn(Files.createDirectories(first.results().path()));
    }
    batch.drain();
  }

  private void record(Target target) {
    if (target.recording() != null) {
      String id = target.id();
      save(
          hasFailed() ? keepingEarlier(target.recording()) : target.recording(),
          folder -> {
            Recordings.save(batch.pipeline().cluster(), id, batch.status(id), folder, progress);
            if (hasFailed()) {
              progress.say("The recording is in " + Text.oneLine(folder.place().toString()));
            }
          });
    }
  }

  private void write(Target target, boolean whole) {
    if (!whole && batch.status(target.id()).filter(s -> s.getStepsDone() > 0).isEmpty()) {
      progress.say("msebudget: no step of the run " + target.id() + " was processed");
      return;
    }
    RunResults run = batch.results(target.id());
    if (target.results() == null) {
      judge(output.print(run, notes, out, progress));
      return;
    }
    OutputFolder folder = whole ? target.results() : keepingEarlier(target.results());
    Consumer<OutputFolder> writer = into -> judge(output.deliver(run, notes, into, out, progress));
    if (!save(folder, writer) && output.writeSteps) {
      output.writeSteps = false;
      notes.add("steps.nc is left out, since it could not be written");
      save(folder, writer);
    }
  }

  /** A part of a result does not replace an earlier one that is whole, even under --force. */
  private static OutputFolder keepingEarlier(OutputFolder folder) {
    return folder.unclaimed(folder.path());
  }

  /** Writes into the folder, or failing that into a new one under TMPDIR. */
  private boolean save(OutputFolder folder, Consumer<OutputFolder> writer) {
    Optional<Throwable> failed = attempt(() -> writer.accept(folder));
    return failed.isEmpty()
        || (failed.get() instanceof UncheckedIOException
            && attempt(() -> saveElsewhere(folder, writer)).isEmpty());
  }

  private static void saveElsewhere(OutputFolder folder, Consumer<OutputFolder> writer)
      throws IOException {
    Path spare = Files.createTempDirectory(Scratch.usualParent(), "saved-by-msebudget-");
    try {
      writer.accept(folder.unclaimed(spare));
    } catch (RuntimeException e) {
      Files.delete(spare);
      throw e;
    }
  }

  private void judge(int status) {
    verdict = Math.max(verdict, status);
  }
}

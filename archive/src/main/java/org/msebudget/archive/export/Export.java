package org.msebudget.archive.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.msebudget.archive.results.MethodScores;
import org.msebudget.archive.results.RunResults;
import org.msebudget.avro.StepSummary;
import org.msebudget.core.time.Period;

/** Writes one run's results. */
public final class Export {
  /** Every file that an export may write. */
  public static final List<String> FILES =
      Stream.of(
              Stream.of("steps.nc"),
              Arrays.stream(Period.values()).flatMap(p -> new PeriodFiles(p).names().stream()),
              Stream.of("area_steps.nc", "report.html", "summary.json"))
          .flatMap(names -> names)
          .toList();

  /** Makes the text of report.html. */
  @FunctionalInterface
  public interface ReportWriter {
    String html(RunResults run, ObjectNode summary);
  }

  private final RunResults run;
  private final Consumer<String> progress;

  /** Prepares to write; {@code progress} hears what is being written, and may throw to stop. */
  public Export(RunResults run, Consumer<String> progress) {
    this.run = run;
    this.progress = progress;
  }

  /**
   * Writes everything, and returns what the reader should know beyond the status's own notes,
   * starting with {@code firstNotes}.
   */
  public List<String> writeAll(
      OutputFolder out, boolean withSteps, List<String> firstNotes, ReportWriter report) {
    List<String> notes = new ArrayList<>(firstNotes);
    if (!run.status().getEnded()) {
      notes.add("the run has not ended, so its open day is not in these files");
    }
    out.fill(
        folder -> {
          try (AreaFile steps =
              new AreaFile(folder.resolve("area_steps.nc"), run, Optional.empty())) {
            writeWindows(folder, List.of(Period.values()), steps::add);
          }
          if (withSteps) {
            writeSteps(folder).ifPresent(notes::add);
          }
          writeSummary(folder, notes, report);
        },
        notes::add);
    return notes;
  }

  /** What a file of a period's windows holds, or without one, a file of steps. */
  static String title(Optional<Period> period) {
    return period
        .map(p -> new PeriodFiles(p).adjective().replace('_', ' ') + " statistics")
        .orElse("steps");
  }

  /** Writes the {@link PeriodFiles} of a period. */
  public void writeWindows(Path folder, Period period) {
    writeWindows(folder, List.of(period), step -> {});
  }

  /** The files of area means stay open, so that one reading of the steps serves them all. */
  private void writeWindows(Path folder, List<Period> periods, Consumer<StepSummary> eachStep) {
    if (periods.isEmpty()) {
      run.readSummaries(eachStep);
      return;
    }
    PeriodFiles files = new PeriodFiles(periods.get(0));
    try (AreaFile areas =
        new AreaFile(folder.resolve(files.areas()), run, Optional.of(files.period()))) {
      files.write(folder, run, areas, progress);
      writeWindows(folder, periods.subList(1, periods.size()), eachStep.andThen(areas::add));
    }
  }

  private Optional<String> writeSteps(Path folder) {
    AtomicLong whole = new AtomicLong();
    try (MapFile maps = new MapFile(folder.resolve("steps.nc"), run, Optional.empty())) {
      run.readSteps(
          (step, frame) -> {
            progress.accept("writing steps.nc, step " + step);
            maps.add(step, frame);
            if (frame.covered() && step <= run.status().getLastStep()) {
              whole.incrementAndGet();
            }
          });
    }
    long done = run.status().getStepsDone();
    return whole.get() >= done
        ? Optional.empty()
        : Optional.of(
            "steps.nc has only "
                + whole
                + " of "
                + done
                + " steps whole: the others have expired from the broker");
  }

  private void writeSummary(Path folder, List<String> notes, ReportWriter report)
      throws IOException {
    ObjectNode summary = Summary.of(run.spec(), run.status(), run.findings());
    MethodScores.of(run).forEach(year -> Summary.addComparison(summary, year));
    notes.forEach(summary.withArrayProperty("notes")::add);
    Files.writeString(folder.resolve("summary.json"), summary.toPrettyString() + "\n");
    progress.accept("writing report.html");
    Files.writeString(folder.resolve("report.html"), report.html(run, summary));
  }
}

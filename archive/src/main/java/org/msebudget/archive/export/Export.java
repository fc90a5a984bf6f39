package org.msebudget.archive.export;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.msebudget.archive.results.MethodScores;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.time.Period;

/** Writes one run's results. */
public final class Export {
  /** Every file that an export may write. */
  public static final List<String> FILES =
      List.of(
          "steps.nc",
          "daily.nc",
          "monthly.nc",
          "annual.nc",
          "area_steps.nc",
          "area_daily.nc",
          "area_monthly.nc",
          "area_annual.nc",
          "report.html",
          "summary.json");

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

  /** Writes everything, and returns what the reader should know beyond the status's own notes. */
  public List<String> writeAll(OutputFolder out, boolean withSteps, ReportWriter report) {
    List<String> notes = new ArrayList<>();
    if (!run.status().getEnded()) {
      notes.add("the run has not ended, so its open day is not in these files");
    }
    out.fill(
        folder -> {
          for (Period period : Period.values()) {
            writeWindows(folder, period);
          }
          writeStepMeans(folder);
          if (withSteps) {
            writeSteps(folder).ifPresent(notes::add);
          }
          writeSummary(folder, notes, report);
        });
    return notes;
  }

  /** The name of the file that holds the maps of a period. */
  public static String fileName(Period period) {
    return adjective(period) + ".nc";
  }

  private static String adjective(Period period) {
    return switch (period) {
      case DAY -> "daily";
      case MONTH -> "monthly";
      case YEAR -> "annual";
    };
  }

  /** Writes the maps and the area means of a period. */
  public void writeWindows(Path folder, Period period) {
    String name = fileName(period);
    String title = adjective(period) + " statistics";
    List<OutputVariable> quantities = OutputVariable.of(run, period);
    try (MapFile maps = new MapFile(folder.resolve(name), run, title, quantities, false);
        AreaFile areas =
            new AreaFile(folder.resolve("area_" + name), run, title, quantities, false)) {
      run.readWindows(
          run.windows(period),
          (window, frame) -> {
            progress.accept(
                "writing " + name + ", " + window.label(run.spec().timeline().calendar()));
            maps.add(window, frame);
            areas.add(window, frame);
          });
    }
  }

  private void writeStepMeans(Path folder) {
    try (AreaFile areas =
        new AreaFile(
            folder.resolve("area_steps.nc"),
            run,
            "steps",
            OutputVariable.means(run.spec(), run.terms()),
            true)) {
      run.readSummaries(areas::add);
    }
  }

  private Optional<String> writeSteps(Path folder) {
    AtomicLong whole = new AtomicLong();
    try (MapFile maps =
        new MapFile(
            folder.resolve("steps.nc"),
            run,
            "steps",
            OutputVariable.means(run.spec(), run.terms()),
            true)) {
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
    ObjectNode summary = Summary.of(run.spec(), run.status());
    MethodScores.of(run).forEach(year -> Summary.addComparison(summary, year));
    notes.forEach(summary.withArrayProperty("notes")::add);
    Files.writeString(folder.resolve("summary.json"), summary.toPrettyString() + "\n");
    progress.accept("writing report.html");
    Files.writeString(folder.resolve("report.html"), report.html(run, summary));
  }
}

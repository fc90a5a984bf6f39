package org.msebudget.archive.export;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.msebudget.archive.results.RunResults;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.analysis.NorthwardTransport;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;

/** The files that are made from the windows of one period. */
public record PeriodFiles(Period period) {
  private static final String COMPOSITES = "composites.nc";
  private static final String MONTHLY_COMPOSITES = "composites_monthly.nc";

  String adjective() {
    return switch (period) {
      case DAY -> "daily";
      case MONTH -> "monthly";
      case SEASON -> "seasonal";
      case SEASON_MEAN -> "seasonal_mean";
      case YEAR -> "annual";
    };
  }

  private String maps() {
    return adjective() + ".nc";
  }

  String areas() {
    return "area_" + maps();
  }

  private String transport() {
    return "transport_" + maps();
  }

  /** Those that any run may have. */
  List<String> names() {
    return period == Period.MONTH
        ? List.of(maps(), areas(), transport(), COMPOSITES, MONTHLY_COMPOSITES)
        : List.of(maps(), areas(), transport());
  }

  /** Those that this run has. */
  public List<String> names(RunSpec spec) {
    List<String> names = new ArrayList<>(names());
    if (NorthwardTransport.carried(spec).isEmpty()) {
      names.remove(transport());
    }
    if (spec.composites().isEmpty()) {
      names.removeAll(List.of(COMPOSITES, MONTHLY_COMPOSITES));
    }
    return names;
  }

  /** Writes them all, but for the variance, which {@code areas} has yet to take from the steps. */
  void write(Path folder, RunResults run, AreaFile areas, Consumer<String> progress) {
    List<String> names = names(run.spec());
    long[] steps = {0};
    try (MapFile maps = new MapFile(folder.resolve(maps()), run, Optional.of(period));
        TransportFile transport =
            names.contains(transport())
                ? new TransportFile(folder.resolve(transport()), run, period)
                : null;
        CompositeFile composites =
            names.contains(COMPOSITES)
                ? new CompositeFile(folder.resolve(MONTHLY_COMPOSITES), run, "monthly composites")
                : null) {
      run.readWindows(
          run.windows(period),
          (window, frame) -> {
            progress.accept(
                "writing " + maps() + ", " + window.label(run.spec().timeline().calendar()));
            maps.add(window, frame);
            areas.add(window, frame);
            if (transport != null) {
              transport.add(window, frame);
            }
            if (composites != null) {
              composites.add(window, frame.steps(), frame.complete(), c -> c.ofMonth(run, window));
            }
            steps[0] += frame.steps();
          });
    }
    if (names.contains(COMPOSITES)) {
      writeComposites(folder.resolve(COMPOSITES), run, steps[0]);
    }
  }

  private static void writeComposites(Path path, RunResults run, long steps) {
    RunStatus status = run.status();
    boolean complete =
        status.getEnded() && status.getStepsMissing() == 0 && status.getStepsInvalid() == 0;
    try (CompositeFile file = new CompositeFile(path, run, "composites of the run")) {
      run.windows(Period.DAY).stream()
          .reduce(Window::through)
          .ifPresent(days -> file.add(days, steps, complete, composite -> composite.ofRun(run)));
    }
  }
}

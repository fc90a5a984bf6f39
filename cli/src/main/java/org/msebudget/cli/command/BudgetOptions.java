package org.msebudget.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.RunDescription;
import org.msebudget.core.BadInputException;
import org.msebudget.core.run.Comparison;
import org.msebudget.core.run.Composite;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.SchemeList;
import org.msebudget.schemas.Descriptions;
import org.msebudget.shim.RunSettings;
import picocli.CommandLine.Option;

/** How a run's budget is computed and judged. */
final class BudgetOptions {
  @Option(
      names = "--tolerance",
      paramLabel = "WATTS[,NAME=WATTS...]",
      description =
          "The largest leak of a closed column and step, W m-2 (default 0.01). A scheme or a law may have its own, as in 0.01,diffusion=20,water=0.5.")
  private @Nullable String tolerance;

  @Option(
      names = "--convergence-threshold",
      paramLabel = "WATTS",
      description = "What the core may add in the global mean, W m-2 (default 1).")
  private @Nullable Double convergenceThreshold;

  @Option(
      names = "--detail",
      paramLabel = "columns|profiles",
      description = "Whether the topics carry column integrals (the default) or the 3-D state.")
  private @Nullable Detail detail;

  @Option(
      names = "--compare",
      description =
          "Also compute the conventional estimates (docs/comparison.md); implies profiles.")
  private boolean compare;

  @Option(
      names = "--compare-at",
      paramLabel = "BOUNDARY",
      description = "The boundary that those estimates read (default: after cloud).")
  private @Nullable Integer compareAt;

  @Option(
      names = "--compare-levels",
      paramLabel = "HPA",
      split = ",",
      description = "The pressure levels that they interpolate to (default: the paper's 32).")
  private @Nullable List<Double> compareLevels;

  @Option(
      names = "--composite",
      paramLabel = "TERM=FROM,TO,BINS",
      description =
          "Also give every term's mean in bins of this one, as in column_water=0,80,40 (docs/analyses.md). May be repeated.")
  private List<String> composites = new ArrayList<>();

  boolean compares() {
    boolean compares = compare || compareAt != null || compareLevels != null;
    if (compares && detail == Detail.COLUMNS) {
      throw new BadInputException("--compare needs --detail profiles");
    }
    return compares;
  }

  /** The levels in Pa, or null for the default. */
  private @Nullable List<Double> comparePressures() {
    return compareLevels == null
        ? null
        : compareLevels.stream().map(hectopascals -> hectopascals * 100).toList();
  }

  /** Changes a recorded run's description. What is not given stays as it was. */
  void applyTo(RunDescription run) {
    addComposites(run);
    if (tolerance != null) {
      Descriptions.setThresholds(
          run, Descriptions.spec(run).thresholds().withTolerances(tolerance));
    }
    Optional.ofNullable(convergenceThreshold).ifPresent(run::setConvergenceThreshold);
    if (detail != null) {
      run.setProfiles(detail == Detail.PROFILES);
    }
    if (detail == Detail.COLUMNS) {
      run.setCompareBoundary(null);
    }
    if (compares() && run.getCompareBoundary() == null) {
      run.setProfiles(true);
      run.setCompareBoundary(Comparison.usualBoundary(SchemeList.parse(run.getSchemes())));
      run.setComparePressures(Comparison.PAPER_LEVELS);
    }
    Optional.ofNullable(compareAt).ifPresent(run::setCompareBoundary);
    Optional.ofNullable(comparePressures()).ifPresent(run::setComparePressures);
  }

  /** The recorded composites stay, but for those by a term that is given again. */
  private void addComposites(RunDescription run) {
    List<Composite> given = composites.stream().flatMap(c -> Composite.parse(c).stream()).toList();
    List<Composite> all = new ArrayList<>(Descriptions.spec(run).composites());
    all.removeIf(old -> given.stream().anyMatch(c -> c.term().equals(old.term())));
    all.addAll(given);
    Descriptions.setComposites(run, Composite.ordered(all));
  }

  RunSettings applyTo(RunSettings settings) {
    if (tolerance != null) {
      settings.tolerance(tolerance);
    }
    if (convergenceThreshold != null) {
      settings.convergenceThreshold(convergenceThreshold);
    }
    if (detail == Detail.PROFILES) {
      settings.profiles();
    }
    if (compares()) {
      settings.compare();
    }
    if (compareAt != null) {
      settings.compareAt(compareAt);
    }
    List<Double> pressures = comparePressures();
    if (pressures != null) {
      settings.compareOn(pressures.stream().mapToDouble(Double::doubleValue).toArray());
    }
    composites.forEach(settings::composite);
    return settings;
  }
}

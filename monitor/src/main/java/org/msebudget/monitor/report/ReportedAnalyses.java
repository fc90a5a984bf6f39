package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import org.msebudget.archive.results.RunComposite;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.analysis.CompositeSums;
import org.msebudget.core.analysis.NorthwardTransport;
import org.msebudget.core.run.Composite;
import org.msebudget.core.time.Period;
import org.msebudget.core.time.Window;

/** The transport and composites that a report holds. */
final class ReportedAnalyses {
  private static final int MOST_YEARS = 24;
  private static final int COMPOSITE_VALUES = 100_000;

  private ReportedAnalyses() {}

  /** Of the latest years, and of each season's mean. */
  static void addTransport(RunResults run, ObjectNode byLabel) {
    if (NorthwardTransport.carried(run.spec()).isEmpty()) {
      return;
    }
    List<Window> years = run.windows(Period.YEAR);
    List<Window> windows =
        new ArrayList<>(years.subList(Math.max(0, years.size() - MOST_YEARS), years.size()));
    windows.addAll(run.windows(Period.SEASON_MEAN));
    run.readWindows(
        windows,
        (window, frame) ->
            byLabel.set(
                Documents.label(run, window),
                AnalysisDocuments.transport(run, Documents.heading(run, window, frame), frame)));
  }

  /** Adds them for the first regions, as many as there is room for, and returns that number. */
  static int addComposites(RunResults run, ObjectNode byTerm) {
    List<Composite> composites = run.spec().composites();
    int perRegion = run.terms().size() * composites.stream().mapToInt(Composite::allBins).sum();
    int regions =
        Math.max(
            1, Math.min(run.spec().regions().size(), COMPOSITE_VALUES / Math.max(1, perRegion)));
    for (Composite composite : composites) {
      CompositeSums sums = new RunComposite(run.spec(), composite).ofRun(run);
      ObjectNode byRegion = byTerm.putObject(composite.term());
      for (String region : run.spec().regions().subList(0, regions)) {
        ObjectNode document = AnalysisDocuments.composite(run, composite, sums, region);
        document.get("terms").forEach(Report::shorten);
        byRegion.set(region, document);
      }
    }
    return regions;
  }
}

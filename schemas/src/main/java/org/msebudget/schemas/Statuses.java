package org.msebudget.schemas;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Findings;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.LeakPlot;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.run.Law;
import org.msebudget.core.terms.CoreLaw;

/** How a RunStatus record is read. */
public final class Statuses {
  public static final String CLOSED = "closed";
  public static final String LEAKING = "leaking";
  public static final String UNVERIFIED = "unverified";

  /** The header of a status record that has its {@link Findings}. */
  public static final String FINDINGS = "findings";

  private static final int RANGES_IN_WORDS = 8;

  private Statuses() {}

  /** Whether the check has failed in any step so far. */
  public static boolean leaks(CheckStatus check) {
    return LEAKING.equals(check.getStatus());
  }

  /** The verdict on a law. */
  public static LawStatus law(RunStatus status, Law law) {
    return status.getLaws().stream()
        .filter(one -> one.getLaw().equals(law.label()))
        .findAny()
        .orElseThrow();
  }

  /** Those of a run that does not leak, or whose status is from a release that had none. */
  public static Findings noFindings() {
    return new Findings(List.of(), List.of());
  }

  /** The plot of one check's leak, if the findings have it. */
  public static Optional<LeakPlot> plot(Findings findings, String law, CheckStatus check) {
    return findings.getPlots().stream()
        .filter(plot -> plot.getLaw().equals(law) && plot.getScheme().equals(check.getScheme()))
        .findAny();
  }

  /** A check that has seen nothing. */
  public static CheckStatus unverified(String scheme) {
    CheckStatus check = new CheckStatus();
    check.setScheme(scheme);
    check.setStatus(UNVERIFIED);
    return check;
  }

  /** Whether a check of the core is so far over its threshold that the coupling is suspect. */
  public static boolean farOff(CheckStatus core) {
    return core.getMean() != null
        && Math.abs(core.getMean()) > CoreLaw.FAR_OFF * core.getTolerance();
  }

  /** Energy's {@link #worst(LawStatus)}. */
  public static Optional<CheckStatus> worst(RunStatus status) {
    return worst(law(status, Law.ENERGY));
  }

  /** The check with the largest extreme, among those that leak if any does. */
  public static Optional<CheckStatus> worst(LawStatus law) {
    return law.getChecks().stream()
        .filter(check -> check.getWorst() != null)
        .max(
            Comparator.comparing((CheckStatus check) -> check.getStatus().equals(LEAKING))
                .thenComparingDouble(check -> Math.abs(check.getWorst().getValue())));
  }

  /** The missing steps in words, such as {@code 3, 7-9}. */
  public static String missing(RunStatus status) {
    return status.getMissing().stream()
            .limit(RANGES_IN_WORDS)
            .map(r -> r.getFirst() + (r.getLast() > r.getFirst() ? "-" + r.getLast() : ""))
            .collect(Collectors.joining(", "))
        + (status.getMissing().size() > RANGES_IN_WORDS ? ", ..." : "");
  }

  /** One area mean, or NaN if there is no such term or region. */
  public static double mean(AreaMeans means, String term, String region) {
    int t = means.getTerms().indexOf(term);
    int r = means.getRegions().indexOf(region);
    return t < 0 || r < 0 ? Double.NaN : means.getValues().get(t * means.getRegions().size() + r);
  }
}

package org.msebudget.schemas;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Collectors;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.run.Law;
import org.msebudget.core.terms.CoreLaw;

/** How a RunStatus record is read. */
public final class Statuses {
  public static final String CLOSED = "closed";
  public static final String LEAKING = "leaking";
  public static final String UNVERIFIED = "unverified";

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

package org.msebudget.schemas;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Collectors;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.RunStatus;

/** How a RunStatus record is read. */
public final class Statuses {
  public static final String CLOSED = "closed";
  public static final String LEAKING = "leaking";
  public static final String UNVERIFIED = "unverified";

  private static final int RANGES_IN_WORDS = 8;

  private Statuses() {}

  /** Whether the check has failed in any step so far. */
  public static boolean leaks(RunStatus status, CheckStatus check) {
    return check.getWorst() != null
        && Math.abs(check.getWorst().getValue()) > status.getTolerance();
  }

  /** The check with the largest extreme, once any has one. */
  public static Optional<CheckStatus> worst(RunStatus status) {
    return status.getChecks().stream()
        .filter(check -> check.getWorst() != null)
        .max(Comparator.comparingDouble(check -> Math.abs(check.getWorst().getValue())));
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

package org.msebudget.schemas;

import java.util.Comparator;
import java.util.List;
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
  public static boolean leaks(RunStatus status, CheckStatus check) {
    if (check.getStatus() != null) {
      return check.getStatus().equals(LEAKING);
    }
    return check.getWorst() != null
        && Math.abs(check.getWorst().getValue()) > status.getTolerance();
  }

  /** The verdict on a law. A status of format version 1 has energy's alone. */
  public static LawStatus law(RunStatus status, Law law) {
    if (!status.getLaws().isEmpty()) {
      return status.getLaws().stream()
          .filter(one -> one.getLaw().equals(law.label()))
          .findAny()
          .orElseThrow();
    }
    if (law != Law.ENERGY) {
      String why = law.label() + " is unverified: the run is from a release that did not judge it";
      return new LawStatus(law.label(), UNVERIFIED, status.getTolerance(), List.of(), List.of(why));
    }
    List<CheckStatus> checks = Wire.decode(Wire.encode(status), RunStatus.class).getChecks();
    for (CheckStatus check : checks) {
      check.setStatus(
          check.getWorst() == null ? UNVERIFIED : leaks(status, check) ? LEAKING : CLOSED);
      check.setTolerance(status.getTolerance());
    }
    return new LawStatus(
        law.label(), status.getClosure(), status.getTolerance(), checks, List.of());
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

package org.msebudget.archive.results;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.msebudget.avro.StepSummary;

/** When each step of a run was written to the budgets topic, in 16 bytes a step. */
public final class StepTimes {
  private static final int PAGE = 256;

  /** A step's records have timestamps from {@code from} to {@code until}. */
  public record Span(long step, long from, long until) {}

  private final Map<Long, long[]> pages = new HashMap<>();

  /** Takes a step's summary, and the timestamp of its record. */
  public void add(StepSummary summary, long timestamp) {
    long[] page = pages.computeIfAbsent(summary.getStep() / PAGE, n -> new long[2 * PAGE]);
    page[place(summary.getStep())] = summary.getBudgetsFrom();
    page[place(summary.getStep()) + 1] = timestamp;
  }

  /** Empty unless the step is done. */
  public Optional<Span> of(long step) {
    return Optional.ofNullable(pages.get(step / PAGE))
        .map(page -> new Span(step, page[place(step)], page[place(step) + 1]))
        .filter(span -> span.until() > 0);
  }

  /** Forgets most steps that were done before this time, and says whether none is left. */
  boolean forgetBefore(long millis) {
    pages.values().removeIf(page -> Arrays.stream(page).allMatch(time -> time < millis));
    return pages.isEmpty();
  }

  private static int place(long step) {
    return 2 * (int) (step % PAGE);
  }
}

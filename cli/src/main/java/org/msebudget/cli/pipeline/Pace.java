package org.msebudget.cli.pipeline;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.msebudget.app.results.StatusFeed;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.console.Progress;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Registry;

/**
 * Holds a publisher back, so that what it sends is processed long before the topic's retention
 * ends.
 */
public final class Pace {
  private static final long BYTES_AHEAD = 512 << 20;
  private static final int ALWAYS_AHEAD = 3;
  private static final int FIELDS_OF_COLUMNS = 64;
  private static final Duration POLL = Duration.ofMillis(50);

  private final Pipeline pipeline;
  private final StatusFeed statuses;
  private final String run;
  private final Progress progress;
  private final Deque<Long> underWay = new ArrayDeque<>();
  private long mostAhead = Long.MAX_VALUE;
  private boolean sized;

  public Pace(Pipeline pipeline, StatusFeed statuses, String run, Progress progress) {
    this.pipeline = pipeline;
    this.statuses = statuses;
    this.run = run;
    this.progress = progress;
  }

  /** Allows no more than this many steps under way, as when a person is watching. */
  public void limit(long steps) {
    mostAhead = Math.min(mostAhead, steps);
  }

  /** Notes that every tile of a step has been sent, and waits while too many are under way. */
  public void sent(long step, Supplier<String> doing) {
    underWay.add(step);
    progress.show(doing);
    if (!sized && underWay.size() > ALWAYS_AHEAD) {
      size();
    }
    for (Duration wait = Duration.ZERO; underWay.size() > mostAhead; wait = POLL) {
      pipeline.service().requireAlive();
      progress.show(doing);
      statuses.poll(wait);
      long done = statuses.find(run).map(RunStatus::getLastStep).orElse(-1L);
      underWay.removeIf(waiting -> waiting <= done);
    }
  }

  private void size() {
    try (Registry registry = new Registry(pipeline.cluster())) {
      registry.refresh();
      registry.find(run).map(entry -> Descriptions.spec(entry.description())).ifPresent(this::size);
    }
  }

  private void size(RunSpec spec) {
    long fields =
        spec.detail() == Detail.COLUMNS
            ? FIELDS_OF_COLUMNS
            : 2L * spec.schemes().boundaries() * spec.fields().size() * spec.levels().count();
    limit(
        Math.max(ALWAYS_AHEAD, BYTES_AHEAD / (fields * Double.BYTES * spec.grid().whole().size())));
    sized = true;
  }
}

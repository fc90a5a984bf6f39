package org.msebudget.cli.disk;

import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import org.msebudget.app.metrics.DiskUse.Intake;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns the gate's opening and closing, many times a second, into a state that a person can use.
 */
final class IntakeReport {
  private static final Logger LOG = LoggerFactory.getLogger(IntakeReport.class);

  /** Longer than it takes for deleted and compacted segments to leave the disk. */
  private static final Duration SETTLED = Duration.ofSeconds(10);

  private static final Duration REPEAT_AFTER = Duration.ofMinutes(10);

  private final Map<Intake, Long> saidAt = new EnumMap<>(Intake.class);
  private long refusedAt = System.nanoTime() - SETTLED.toNanos();
  private long movedAt = System.nanoTime();

  /**
   * Takes a measurement, and warns if publishers have to wait.
   *
   * @param byFileSystem whether the limit is what the file system leaves
   * @param refused whether input has been refused since the last one
   * @param stuck whether there is no room, and no processing that would make some
   */
  Intake next(DiskBudget budget, boolean byFileSystem, boolean refused, boolean stuck) {
    long now = System.nanoTime();
    refusedAt = refused ? now : refusedAt;
    movedAt = stuck ? movedAt : now;
    Intake intake =
        now - movedAt > SETTLED.toNanos()
            ? Intake.FULL
            : now - refusedAt < SETTLED.toNanos() ? Intake.HELD_BACK : Intake.OPEN;
    Long said = saidAt.get(intake);
    if (intake != Intake.OPEN && (said == null || now - said > REPEAT_AFTER.toNanos())) {
      saidAt.put(intake, now);
      warn(intake, budget, byFileSystem);
    }
    return intake;
  }

  private static void warn(Intake intake, DiskBudget budget, boolean byFileSystem) {
    if (intake == Intake.HELD_BACK) {
      LOG.warn(
          "publishers are held back until there is room; {} of input is waiting to be processed,"
              + " and none is lost",
          Sizes.format(budget.unprocessed()));
    } else {
      LOG.warn(
          "the data folder is full: it holds {} of the {} that {}, and needs the rest to work in."
              + " Publishers wait until you delete a run or {}",
          Sizes.format(budget.used()),
          Sizes.format(budget.limit()),
          byFileSystem ? "its file system leaves" : "--max-disk allows",
          byFileSystem ? "free some space" : "raise the limit");
    }
  }
}

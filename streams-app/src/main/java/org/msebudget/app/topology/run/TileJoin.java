package org.msebudget.app.topology.run;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.msebudget.app.topology.shared.AreaSums;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckSummary;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.StepRange;
import org.msebudget.avro.StepShare;
import org.msebudget.avro.StepSummary;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;

/**
 * Adds up the tiles of each step. Every tile reports its steps in order, so steps are done in order
 * too, and once one is done, an earlier one that still lacks a tile never will be.
 */
final class TileJoin {
  /**
   * Bounds the state while a tile stays away. One that is further behind finds its steps missing.
   */
  static final int MOST_WAITING = 50_000;

  private static final int RANGES_LISTED = 1000;

  private final RunContext run;
  private final RunStatus status;
  private final PrefixedStore waiting;
  private final Closure closure;

  TileJoin(RunContext run) {
    this.run = run;
    status = run.status();
    waiting = run.store().within("step");
    closure = new Closure(run);
  }

  /** Takes one tile's share. */
  void add(StepShare share) {
    widen(share);
    closure.noteWorst(share);
    run.state().setStepsTaken(Math.max(run.state().getStepsTaken(), share.getStep() + 1));
    String key = String.format(Locale.ROOT, "%010d", share.getStep());
    StepShare total = waiting.find(key, StepShare.class).orElse(null);
    if (total == null) {
      total = share;
      status.setStepsWaiting(status.getStepsWaiting() + 1);
    } else {
      widen(total);
      AreaSums.add(total, share);
      Map<String, double[]> clues = Packed.unpack(total.getClues());
      run.sample().sampling.trimStep(clues);
      total.setClues(Packed.pack(clues));
    }
    if (total.getColumns() < run.spec().grid().whole().size()) {
      waiting.put(key, total);
      if (status.getStepsWaiting() > MOST_WAITING) {
        waiting.keys(MOST_WAITING / 100).forEach(this::giveUp);
      }
      return;
    }
    // After a step with none missing before it, nothing earlier can be waiting.
    if (total.getStep() > status.getLastStep() + 1) {
      waiting.keys(MOST_WAITING).stream()
          .takeWhile(k -> k.compareTo(key) < 0)
          .forEach(this::giveUp);
    }
    forget(key);
    done(total);
  }

  private void widen(StepShare share) {
    if (run.areaSums().widen(share)) {
      run.state().setLawsJudgedLate(true);
    }
  }

  private void giveUp(String key) {
    closure.judge(waiting.get(key, StepShare.class));
    forget(key);
  }

  private void forget(String key) {
    waiting.remove(key);
    status.setStepsWaiting(status.getStepsWaiting() - 1);
  }

  private void done(StepShare total) {
    long step = total.getStep();
    new Causes(run).add(total);
    closure.judge(total);
    closure.checkGradients(total);
    addMissing(status, step);
    status.setLastStep(step);
    status.setStepsDone(status.getStepsDone() + 1);
    new Watchdog(run).stepDone(step);

    AreaMeans means = run.areaSums().means(total);
    accumulate(means.getValues());
    List<CheckSummary> checks = run.areaSums().checks(total, means);
    closure.judgeMeans(checks, step);
    int ofEnergy = run.areaSums().energyChecks();
    run.output()
        .send(
            Topic.SUMMARIES,
            status.getRun(),
            new StepSummary(
                status.getRun(),
                step,
                run.spec().timeline().format(step),
                means,
                checks.subList(0, ofEnergy),
                total.getInvalidColumns(),
                total.getPublishedAt(),
                total.getBudgetsFrom(),
                checks.subList(ofEnergy, checks.size()),
                run.areaSums().variance(total, means)));
  }

  /** Lists the steps after the last one done and before {@code next} as missing. */
  static void addMissing(RunStatus status, long next) {
    long first = status.getLastStep() + 1;
    if (next > first) {
      status.setStepsMissing(status.getStepsMissing() + next - first);
      if (status.getMissing().size() < RANGES_LISTED) {
        status.getMissing().add(new StepRange(first, next - 1));
      }
    }
  }

  /** Lists steps that were done as missing. */
  static void takeBack(RunStatus status, StepRange lost) {
    long count = lost.getLast() - lost.getFirst() + 1;
    status.setStepsDone(Math.max(0, status.getStepsDone() - count));
    status.setStepsMissing(status.getStepsMissing() + count);
    status.getMissing().add(lost);
    status.getMissing().sort(Comparator.comparingLong(StepRange::getFirst));
  }

  private void accumulate(List<Double> means) {
    RunState state = run.state();
    for (int n = 0; n < means.size(); n++) {
      // A term with no mean where the region has valid columns is one that an earlier release
      // lacked.
      int witness = run.areaSums().hasGradient(n) ? n : n % run.spec().regions().size();
      if (Double.isFinite(means.get(witness))) {
        state.getMeanSums().set(n, state.getMeanSums().get(n) + means.get(n));
        state.getMeanCounts().set(n, state.getMeanCounts().get(n) + 1);
      }
    }
  }
}

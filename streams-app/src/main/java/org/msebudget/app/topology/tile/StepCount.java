package org.msebudget.app.topology.tile;

import java.util.Arrays;
import java.util.Map;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepReference;
import org.msebudget.avro.StepShare;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.terms.Estimates;
import org.msebudget.core.terms.StepInput;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.StepReferences;
import org.msebudget.schemas.Topic;

/** What happens, once, to a joined step: its terms are computed, published and accumulated. */
record StepCount(
    OpenTile tile, PrefixedStore store, StageOutput output, OpenDays days, ProcessedInput source) {
  /** Counts a step; {@code inTurn} says that the one before it was the last to count. */
  void count(JoinedStep joined, boolean inTurn) {
    long step = joined.step();
    OpenDay.Added added = days.add(tile, joined, inTurn);
    StepInput input = added.input();
    Map<String, double[]> terms = added.terms();
    long now = output.now();
    publish(joined, terms);
    new MonthlyComposites(tile, store, output).add(step, terms);
    if (tile.estimatesFromDailyMeans) {
      Map<String, double[]> profiles =
          joined.parts().get(tile.spec.comparison().orElseThrow().boundary());
      new DailyEstimate(tile, store.within(Estimates.DAILY), output).add(step, profiles, terms);
    }
    StepShare share = tile.areaSums.of(joined.head(), tile.regions, terms, added.valid(), now);
    share.getLargest().forEach(tile::locate);
    tile.locate(share.getFirstInvalid());
    tile.locate(share.getFirstWithoutGradients());
    if (!tile.spec.levels().hybrid()) {
      share.setBuriedColumns(
          Arrays.stream(input.integral(0, Integrals.BURIED).values()).filter(x -> x == 1).count());
    }
    share.setClues(Packed.pack(tile.clues.of(input, terms)));
    new WorstStep(tile, store, output).note(share.getLargest(), input, terms);
    output.send(Topic.SHARES, tile.spec.id(), share);
  }

  /** Most steps' terms are never read, so they are left to the reader wherever they can be. */
  private void publish(JoinedStep joined, Map<String, double[]> terms) {
    long step = joined.step();
    String key = tile.key + "/" + Keys.item(step);
    if (joined.offset().isPresent() && source.outlastsBudgets()) {
      int partition = output.context().taskId().partition();
      long offset = joined.offset().getAsLong();
      output.send(
          Topic.BUDGETS,
          key,
          new StepReference(tile.address, step, partition, offset, StepReferences.gaps(terms)));
    } else {
      Packed.lend(
          terms,
          fields -> output.send(Topic.BUDGETS, key, new StepBudget(tile.address, step, fields)));
    }
  }

  /** The final contents of the last step that counted; empty if none has. */
  Map<String, double[]> contents() {
    return days.of(tile).contents();
  }

  /** Stores and publishes the open windows. They stay open, since a later job may go on. */
  void flush() {
    days.save(tile);
    new Windows(tile, store, output).flush();
    new MonthlyComposites(tile, store, output).flush();
  }
}

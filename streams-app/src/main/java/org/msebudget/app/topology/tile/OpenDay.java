package org.msebudget.app.topology.tile;

import java.util.Map;
import java.util.Optional;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.KeptFields;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Estimates;
import org.msebudget.core.terms.StepInput;
import org.msebudget.core.terms.ValidColumns;
import org.msebudget.schemas.Packed;

/**
 * What a tile carries from one step to the next: its open windows, and the last step's contents.
 */
final class OpenDay {
  /** The key of the contents. */
  private static final String CONTENTS = "energy";

  /** A step's terms, which are NaN in the columns that have 0 in {@code valid}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Added(StepInput input, Map<String, double[]> terms, double[] valid) {}

  final OpenTile tile;
  private final PrefixedStore store;
  private final Windows windows;
  private Map<String, double[]> contents;

  /** Goes on from the tile's store. */
  OpenDay(OpenTile tile, PrefixedStore store, StageOutput output) {
    this.tile = tile;
    this.store = store;
    windows = new Windows(tile, store, output);
    contents =
        store
            .find(CONTENTS, KeptFields.class)
            .map(kept -> Packed.unpack(kept.getFields()))
            .orElse(Map.of());
  }

  /** The final contents of the last step that counted; empty if none has. */
  Map<String, double[]> contents() {
    return contents;
  }

  /** Adds a step, in memory; {@code inTurn} says that the one before it was the last to count. */
  Added add(JoinedStep step, boolean inTurn) {
    StepInput input = new StepInput(tile.spec, tile.zs, step.parts());
    Budget budget = new Budget(input, inTurn ? contents : Map.of());
    contents = budget.finalContents();
    Map<String, double[]> terms = budget.values();
    double[] valid = ValidColumns.mark(terms, tile.tile.size());
    windows.add(step.step(), Estimates.withSquares(tile.spec, terms), valid);
    return new Added(input, terms, valid);
  }

  /** Leaves a step out of the day. Its contents are those of its record, if that is there. */
  void pass(Optional<JoinedStep> step) {
    contents =
        step.map(s -> new Budget(new StepInput(tile.spec, tile.zs, s.parts()), Map.of()))
            .map(Budget::finalContents)
            .orElse(Map.of());
  }

  boolean hasUnsavedDays() {
    return windows.hasUnsavedDays();
  }

  /**
   * About the heap that it takes: a value of each term for the day, and three each for the rest.
   */
  long bytes() {
    int fields = (hasUnsavedDays() ? 7 : 1) * (tile.areaSums.terms().size() + 1) + contents.size();
    return (long) Double.BYTES * tile.tile.size() * fields;
  }

  void save() {
    Packed.lend(contents, fields -> store.put(CONTENTS, new KeptFields(fields)));
    windows.save();
  }
}

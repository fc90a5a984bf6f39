package org.msebudget.app.topology.tile;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.KeptFields;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.StepBudget;
import org.msebudget.avro.StepShare;
import org.msebudget.core.column.Integrals;
import org.msebudget.core.compare.DailyMeans;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Estimates;
import org.msebudget.core.terms.StepInput;
import org.msebudget.core.terms.ValidColumns;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;

/** What happens, once, to a joined step: its terms are computed, published and accumulated. */
record StepCount(OpenTile tile, PrefixedStore store, StageOutput output) {
  /** The key of the last step's final contents. */
  private static final String CONTENTS = "energy";

  /** Counts a step; {@code inTurn} says that the one before it was the last to count. */
  void count(List<List<PackedField>> boundaries, Fluxes fluxes, boolean inTurn) {
    long step = fluxes.getStep();
    List<Map<String, double[]>> integrals = boundaries.stream().map(Packed::unpack).toList();
    StepInput input =
        new StepInput(tile.spec, tile.zs, integrals, Packed.unpack(fluxes.getFields()));
    Budget budget = new Budget(input, inTurn ? contents() : Map.of());
    Packed.lend(budget.finalContents(), fields -> store.put(CONTENTS, new KeptFields(fields)));

    Map<String, double[]> terms = budget.values();
    double[] valid = ValidColumns.mark(terms, tile.tile.size());
    String key = Keys.of(tile.address, Keys.item(step));
    Packed.lend(
        terms,
        fields -> output.send(Topic.BUDGETS, key, new StepBudget(tile.address, step, fields)));
    new Windows(tile, store, output).add(step, Estimates.withSquares(tile.spec, terms), valid);
    new MonthlyComposites(tile, store, output).add(step, terms);
    if (!DailyMeans.terms(tile.spec).isEmpty()) {
      Map<String, double[]> profiles =
          integrals.get(tile.spec.comparison().orElseThrow().boundary());
      new DailyEstimate(tile, store.within(Estimates.DAILY), output).add(step, profiles, terms);
    }
    StepShare share = tile.areaSums.of(fluxes, tile.regions, terms, valid, output.now());
    share.getLargest().forEach(tile::locate);
    tile.locate(share.getFirstInvalid());
    tile.locate(share.getFirstWithoutGradients());
    share.setBuriedColumns(
        Arrays.stream(input.integral(0, Integrals.BURIED).values()).filter(x -> x == 1).count());
    share.setClues(Packed.pack(tile.clues.of(input, terms)));
    new WorstStep(tile, store, output).note(share.getLargest(), input, terms);
    output.send(Topic.SHARES, tile.spec.id(), share);
  }

  /** The final contents of the last step that counted; empty if none has. */
  Map<String, double[]> contents() {
    return store
        .find(CONTENTS, KeptFields.class)
        .map(kept -> Packed.unpack(kept.getFields()))
        .orElse(Map.of());
  }
}

package org.msebudget.app.topology.tile;

import java.util.List;
import java.util.Map;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.KeptFields;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.StepBudget;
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
    Map<String, double[]> earlier =
        store
            .find(CONTENTS, KeptFields.class)
            .filter(kept -> inTurn)
            .map(kept -> Packed.unpack(kept.getFields()))
            .orElse(Map.of());
    Budget budget = new Budget(input, earlier);
    store.put(CONTENTS, new KeptFields(Packed.pack(budget.finalContents())));

    Map<String, double[]> terms = budget.values();
    double[] valid = ValidColumns.mark(terms, tile.tile.size());
    output.send(
        Topic.BUDGETS,
        Keys.of(tile.address, Keys.item(step)),
        new StepBudget(tile.address, step, Packed.pack(terms)));
    new Windows(tile, store, output).add(step, Estimates.withSquares(tile.spec, terms), valid);
    if (!DailyMeans.terms(tile.spec).isEmpty()) {
      Map<String, double[]> profiles =
          integrals.get(tile.spec.comparison().orElseThrow().boundary());
      new DailyEstimate(tile, store.within(Estimates.DAILY), output).add(step, profiles, terms);
    }
    output.send(
        Topic.SHARES,
        tile.spec.id(),
        tile.areaSums.of(fluxes, tile.regions, terms, valid, output.now()));
  }
}

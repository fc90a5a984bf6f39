package org.msebudget.app.topology.terms;

import java.util.List;
import java.util.Map;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.StageTask;
import org.msebudget.app.topology.tile.OpenTile;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.Statistic;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.StepInput;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Topic;

/** Publishes a leak and its candidates whenever a step is the tile's worst so far. */
record WorstStep(OpenTile tile, PrefixedStore store, StageTask output) {
  private static final String WORST = "worst";

  /** In the place of a period, in its records and their keys. */
  private static final String EVIDENCE = "evidence";

  /** Takes each check's largest value in the step. */
  void note(List<Extreme> largest, StepInput input, Map<String, double[]> terms) {
    List<Check> checks = tile.areaSums.checks();
    for (int c = 0; c < largest.size(); c++) {
      Check check = checks.get(c);
      double size = Math.abs(largest.get(c).getValue());
      String label = check.law().label() + "." + check.scheme();
      PrefixedStore sizes = store.within(WORST);
      if (check.exceeds(size)
          && !check.isGap()
          && size > sizes.find(label, Extreme.class).map(e -> Math.abs(e.getValue())).orElse(0.0)) {
        sizes.put(label, largest.get(c));
        output.send(
            Topic.STATISTICS,
            Keys.of(tile.address, EVIDENCE + ":" + label),
            new Statistic(
                tile.address,
                EVIDENCE,
                label,
                1L,
                true,
                Packed.pack(tile.sample.fields(check, input, terms))));
      }
    }
  }
}

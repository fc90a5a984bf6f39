package org.msebudget.core.analysis;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Term;
import org.msebudget.core.testing.ToyRun;

/** Every term of one step as noise of a likely size, for a test to change. */
final class MadeStep {
  final int columns;
  final Map<String, double[]> terms = new LinkedHashMap<>();
  final Regions regions;
  private final RunSpec spec;
  private final SplittableRandom random;

  MadeStep(RunSpec spec, long seed) {
    this.spec = spec;
    random = new SplittableRandom(seed);
    columns = spec.grid().whole().size();
    regions = regions(spec.grid().whole());
    for (Term term : Budget.terms(spec)) {
      terms.put(term.name(), noise(-100 / term.scale(), 200 / term.scale()));
    }
    terms.put("column_mse", noise(2.4e9, 3.2e9));
  }

  double[] noise(double least, double most) {
    return random.doubles(columns, least, most).toArray();
  }

  Regions regions(Tile tile) {
    double[] land = cut(new ToyRun(spec, 0).landFraction(), tile);
    return new Regions(spec, tile, Map.of(Regions.LAND_FRACTION, land));
  }

  double[] cut(double[] field, Tile tile) {
    return new ArrayLayout(spec.grid(), spec.grid().whole(), 0).extract(field, tile, false);
  }

  Map<String, double[]> cut(Tile tile) {
    Map<String, double[]> part = new LinkedHashMap<>();
    terms.forEach((name, values) -> part.put(name, cut(values, tile)));
    return part;
  }
}

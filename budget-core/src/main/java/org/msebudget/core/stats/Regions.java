package org.msebudget.core.stats;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;

/** The weight of each column of a tile in each of {@link RunSpec#regions}. */
public final class Regions {
  /** The name of the fixed field that holds the land fraction. */
  public static final String LAND_FRACTION = "sftlf";

  /** Before a region's name: the fixed field that holds its mask. */
  public static final String MASK = "region_";

  private static final double TROPICS_DEGREES = 20;

  private final List<double[]> weights = new ArrayList<>();

  /** The regions that have no part in the tile. */
  private final BitSet absent = new BitSet();

  private final double[] judged;

  /** Takes the tile's fixed fields by name. */
  public Regions(RunSpec spec, Tile tile, Map<String, double[]> fixed) {
    Cells cells = new Cells(spec.grid(), tile, fixed);
    for (String region : spec.regions()) {
      double[] weight = new double[tile.size()];
      for (int n = 0; n < weight.length; n++) {

        double share =
            switch (region) {
              case RunSpec.GLOBAL -> 1;
              case RunSpec.TROPICS -> Math.abs(cells.lat(n)) <= TROPICS_DEGREES ? 1 : 0;
              case RunSpec.LAND -> get(fixed, LAND_FRACTION)[n];
              case RunSpec.OCEAN -> 1 - get(fixed, LAND_FRACTION)[n];
              default -> get(fixed, MASK + region)[n];
            };
        weight[n] = share * cells.share(n);
      }
      absent.set(weights.size(), Arrays.stream(weight).allMatch(w -> w == 0));
      weights.add(weight);
    }
    judged = weights.get(spec.regions().indexOf(spec.judgedRegion()));
  }

  /** The names of the fixed fields that a run's regions are made from. */
  public static List<String> fixedFields(RunSpec spec) {
    List<String> names = new ArrayList<>(spec.landFraction() ? List.of(LAND_FRACTION) : List.of());
    spec.masks().forEach(mask -> names.add(MASK + mask));
    return names;
  }

  /** Each column's weight in one region, as a share of the whole grid's area. */
  public double[] weights(int region) {
    return weights.get(region);
  }

  /** Appends a finite field's weighted sum over each region. */
  public void addSums(double[] field, double scale, List<ExactSum> sums) {
    for (int r = 0; r < weights.size(); r++) {
      sums.add(absent.get(r) ? ExactSum.ZERO : ExactSum.of(weights.get(r), field, scale));
    }
  }

  /** Whether a column's leaks count for the verdicts. */
  public boolean isJudged(int column) {
    return judged[column] != 0;
  }

  /** A finite field's weighted sum over those columns. */
  public ExactSum judgedSum(double[] field, double scale) {
    return ExactSum.of(judged, field, scale);
  }

  /** A field's mean over the columns of each region that have a value; NaN where none has. */
  public double[] means(double[] field, double scale) {
    double[] known = Arrays.stream(field).map(x -> Double.isFinite(x) ? 1 : 0).toArray();
    double[] values = Arrays.stream(field).map(x -> Double.isFinite(x) ? x : 0).toArray();
    return weights.stream()
        .mapToDouble(
            w -> ExactSum.of(w, values, scale).value() / ExactSum.of(w, known, 1).value() / scale)
        .toArray();
  }
}

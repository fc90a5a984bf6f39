package org.msebudget.core.column;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;

class ReductionTest {
  private static Map<String, double[]> reduce(
      RunSpec spec, ArrayLayout layout, double[] zs, Map<Field, double[]> state, int threads) {
    Reduction reduction = new Reduction(spec, layout.owned(), threads);
    Map<String, double[]> out = reduction.allocate(3);
    reduction.reduce(3, layout, zs, state, out);
    return out;
  }

  @Property(tries = 25, seed = "1")
  void aColumnHasTheSameBitsInAnyTileAndOnAnyNumberOfThreads(
      @ForAll @IntRange(min = 1, max = 24) int rows,
      @ForAll @IntRange(min = 1, max = 300) int cols,
      @ForAll @IntRange(min = 2, max = 16) int layers,
      @ForAll boolean global,
      @ForAll long seed) {
    Specs specs = new Specs();
    specs.grid =
        global ? Specs.globe(24, 300) : new Grid(Specs.axis(-5, 1, 24), Specs.axis(20, 0.5, 300));
    specs.levels = Specs.hybrid(layers);
    ToyRun toy = new ToyRun(specs.build(), seed);
    ArrayLayout whole = new ArrayLayout(specs.grid, specs.grid.whole(), 0);
    Map<Field, double[]> state = toy.state(0, 3);
    double[] zs = toy.zs();
    Map<String, double[]> expected = reduce(toy.spec(), whole, zs, state, 3);

    for (Tile tile : specs.grid.whole().split(rows, cols)) {
      Map<Field, double[]> own = new EnumMap<>(Field.class);
      state.forEach((field, values) -> own.put(field, whole.extract(values, tile, true)));
      reduce(
              toy.spec(),
              new ArrayLayout(specs.grid, tile, 1),
              whole.extract(zs, tile, true),
              own,
              1)
          .forEach(
              (name, values) ->
                  assertThat(
                          Arrays.mismatch(values, specs.grid.whole().cut(expected.get(name), tile)))
                      .as(name)
                      .isEqualTo(-1));
    }
  }

  @Test
  void aBlownUpColumnSpoilsOnlyItselfAndItsFourNeighbours() {
    ToyRun toy = new ToyRun(new Specs().build(), 1);
    Grid grid = toy.spec().grid();
    Map<Field, double[]> state = toy.state(0, 3);
    state.get(Field.PS)[2 * 8] = 5000;
    Map<String, double[]> out =
        reduce(toy.spec(), new ArrayLayout(grid, grid.whole(), 0), toy.zs(), state, 1);
    for (int n = 0; n < 48; n++) {
      assertThat(Double.isNaN(out.get("T")[n])).isEqualTo(n == 16);
      assertThat(Double.isNaN(out.get("pressure_work")[n]))
          .isEqualTo(n == 16 || n == 17 || n == 23 || n == 8 || n == 24);
    }
  }

  @Test
  void theColumnsGeopotentialIsThatOfItsGroundPlusRdT() {
    HybridLevels levels = Specs.hybrid(40);
    Constants c = Constants.PAPER;
    double[] phi = new double[1];
    Hydrostatics column = new Hydrostatics(c, 1);
    column.start(new double[] {71_000}, new double[] {2800}, 1);
    double difference = 0;
    for (int k = 39; k >= 0; k--) {
      double temperature = 210 + 2.1 * k;
      column.rise(levels, k, new double[] {temperature}, phi);
      double mass = (levels.pressure(k + 1, 71_000) - levels.pressure(k, 71_000)) / c.gravity();
      difference += (phi[0] - c.rd() * temperature) * mass;
    }
    assertThat(difference).isCloseTo(2800.0 * 71_000, within(1e-5));
  }
}

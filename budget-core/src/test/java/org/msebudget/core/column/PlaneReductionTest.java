package org.msebudget.core.column;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;

/** On a plane too, a column's bits do not depend on how it reaches the kernel. */
class PlaneReductionTest {
  private static final int BOUNDARY = 3;

  @ParameterizedTest
  @CsvSource({
    "anelastic, xy, SOUTHWEST",
    "height, xy, NORTHEAST",
    "height, y, CENTRES",
    "dp, xy, SOUTHEAST",
    "hybrid, no, NORTHWEST"
  })
  void rectanglesWithHalosAndListsGiveTheBitsOfTheWholePlane(
      String layers, String periodic, Plane.Winds winds) {
    Specs specs = new Specs();
    switch (layers) {
      case "anelastic" -> specs.on(Specs.anelastic(5), Field.WI);
      case "height" ->
          specs.on(new HeightLevels(5), winds == Plane.Winds.CENTRES ? Field.W : Field.WI);
      case "dp" -> specs.levels = Levels.ofThickness(5, 200);
      default -> specs.levels = Specs.hybrid(5);
    }
    Grid grid = Specs.plane(7, 9, periodic, winds);
    specs.grid = grid;
    RunSpec spec = specs.build();
    ToyRun toy = new ToyRun(spec, 3);
    Map<Field, double[]> state = toy.state(0, BOUNDARY);
    Map<String, double[]> whole =
        reduce(spec, new ArrayLayout(grid, grid.whole(), 0), toy.zs(), state);
    whole.forEach((name, values) -> assertThat(Arrays.stream(values).sum()).as(name).isFinite());
    ColumnIndex all = new ColumnIndex(List.of(grid.numbers(grid.whole())));
    for (int[] size : new int[][] {{3, 4}, {7, 2}, {1, 9}}) {
      for (Tile tile : grid.whole().split(size[0], size[1])) {
        BiConsumer<String, double[]> same =
            (name, values) ->
                assertThat(values)
                    .as(name)
                    .containsExactly(grid.whole().cut(whole.get(name), tile));
        reduce(
                spec,
                new ArrayLayout(grid, tile, 1),
                toy.cut(toy.zs(), tile, true),
                toy.state(0, BOUNDARY, tile))
            .forEach(same);
        new ListReduction(spec, Geometry.of(grid).neighbourhood(), all, grid.numbers(tile))
            .reduce(new double[][] {toy.zs()}, List.of(state), 1)
            .forEach(same);
      }
    }
  }

  private static Map<String, double[]> reduce(
      RunSpec spec, ArrayLayout layout, double[] zs, Map<Field, double[]> state) {
    Reduction reduction = new Reduction(spec, layout.owned(), 1);
    Map<String, double[]> out = reduction.allocate(BOUNDARY);
    reduction.reduce(BOUNDARY, layout, zs, state, out);
    return out;
  }
}

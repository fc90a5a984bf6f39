package org.msebudget.monitor.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.Extreme;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.testing.Specs;

class ShownAxesTest {
  private final Grid grid = Specs.globe(180, 360);

  @Test
  void aThinnedMapKeepsTheWorstLeakInsideItsOwnCell() {
    double[] field = new double[180 * 360];
    field[101 * 360 + 7] = 3;
    ShownAxes sample =
        ShownAxes.atMost(grid, 3000, List.of(new Extreme(3.0, 0L, 101, 7, null, null)));
    assertThat(sample.of(field)).hasSizeBetween(2000, 3000).containsOnlyOnce(3);
    int row = sample.rows().kept().indexOf(101);
    double[] edges = sample.rows().edges(grid.latitudeEdges());
    assertThat(grid.lat(101)).isStrictlyBetween(edges[row], edges[row + 1]);
  }

  @Test
  void theWholeGridKeepsItsEdges() {
    assertThat(
            ShownAxes.atMost(grid, Integer.MAX_VALUE, List.of())
                .cols()
                .edges(grid.longitudeEdges()))
        .isEqualTo(grid.longitudeEdges());
  }
}

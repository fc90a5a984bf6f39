package org.msebudget.monitor.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.Extreme;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.testing.TestMesh;

class ShownCellsTest {
  @Test
  void aThinnedMeshKeepsTheWorstLeakAndTheWholeArea() {
    Geometry geometry = TestMesh.cube(24).geometry();
    Cells cells = geometry.cells();
    Extreme worst = new Extreme();
    worst.setCol(1234);
    ShownCells shown = ShownCells.atMost(cells, true, 500, List.of(worst));
    assertThat(shown.of(IntStream.range(0, cells.size()).asDoubleStream().toArray()))
        .hasSizeBetween(400, 501)
        .contains(1234);
    ObjectNode layout = JsonNodeFactory.instance.objectNode();
    shown.describe(layout);
    double[] areas =
        IntStream.range(0, shown.size())
            .mapToDouble(n -> layout.at("/mesh/area/" + n).asDouble())
            .sorted()
            .toArray();
    assertThat(Arrays.stream(areas).sum()).isCloseTo(4 * Math.PI, within(1e-4));
    assertThat(areas[areas.length - 1]).isLessThan(2 * 4 * Math.PI / shown.size());
  }
}

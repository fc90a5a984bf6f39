package org.msebudget.core.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.run.Constants;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.TestMesh;

class NorthwardTransportTest {
  private static final double RADIUS = Constants.PAPER.radius();

  private final Specs specs = new Specs();

  /** A convergence of 7 + 50 sin(lat) W m-2 takes a transport of 50 pi R² cos²(lat). */
  private void assertKnownAnswer(Cells cells, double tolerance) {
    NorthwardTransport transport = new NorthwardTransport(specs.build(), cells);
    double[] convergence =
        IntStream.range(0, cells.size())
            .mapToDouble(n -> 7 + 50 * Math.sin(Math.toRadians(cells.lat(n))))
            .toArray();
    NorthwardTransport.Profile profile = transport.of(convergence);
    double peak = 50 * Math.PI * RADIUS * RADIUS;
    double[] latitudes = transport.latitudes();
    assertThat(latitudes).startsWith(-90).endsWith(90).isSorted();
    assertThat(profile.transport())
        .containsExactly(
            Arrays.stream(latitudes)
                .map(lat -> peak * Math.pow(Math.cos(Math.toRadians(lat)), 2))
                .toArray(),
            within(tolerance * peak));
    assertThat(profile.transport()[latitudes.length - 1]).isCloseTo(0, within(1e-13 * peak));
    assertThat(profile.imbalance()).isCloseTo(7, within(1e-9));
    convergence[5] = Double.NaN;
    assertThat(Arrays.stream(transport.of(convergence).transport())).allMatch(x -> x.isNaN());
  }

  @Test
  void onRowsInEitherOrder() {
    for (int sign : new int[] {1, -1}) {
      specs.grid = new Grid(Specs.axis(-89 * sign, 2 * sign, 90), Specs.axis(0, 45, 8));
      assertKnownAnswer(new Cells(specs.grid, specs.grid.whole(), Map.of()), 2e-4);
    }
  }

  @Test
  void onACubeWhosePolesAreInsideCells() {
    TestMesh cube = TestMesh.cube(21);
    Geometry geometry = Geometry.ofMesh(cube.lat(), cube.lon(), cube.cornerLat(), cube.cornerLon());
    specs.grid = geometry.grid();
    assertKnownAnswer(geometry.cells(), 3e-3);
  }

  @Test
  void aRunHasTheTransportOfWhatItHasTheConvergenceOf() {
    specs.gradients = false;
    assertThat(NorthwardTransport.carried(specs.build()))
        .map(carried -> carried.transport().name())
        .containsExactly("water_transport", "energy_transport");
    specs.grid = new Grid(Specs.axis(-10, 5, 5), Specs.axis(0, 5, 8));
    assertThat(NorthwardTransport.carried(specs.build())).isEmpty();
  }
}

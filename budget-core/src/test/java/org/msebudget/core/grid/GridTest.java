package org.msebudget.core.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.testing.Specs;

class GridTest {
  private static final double[] LON = Specs.axis(0, 90, 4);

  @Test
  void aGlobalGridsOuterCellsReachThePoles() {
    Grid grid = new Grid(new double[] {-50, -10, 10, 50}, LON);
    assertThat(grid.global()).isTrue();
    assertThat(grid.latitudeEdges()).containsExactly(-90, -30, 0, 30, 90);
    assertThat(grid.axes().area(0, 0)).isCloseTo(0.25 / 4, within(1e-15));
  }

  @Test
  void aChannelIsPeriodicButEndsHalfARowOut() {
    Grid grid = new Grid(new double[] {20, 10, 0, -10}, LON);
    assertThat(grid.periodic()).isTrue();
    assertThat(grid.global()).isFalse();
    assertThat(grid.latitudeEdges()).containsExactly(25, 15, 5, -5, -15);
  }

  @Test
  void aGridThatLacksOneLongitudeIsRegional() {
    assertThat(new Grid(new double[] {-45, 45}, Specs.axis(0, 2.5, 143)).periodic()).isFalse();
    assertThat(
            new Grid(new double[] {-45, 45}, Specs.axis(-180, (float) (360.0 / 1152), 1152))
                .periodic())
        .isTrue();
  }

  @Test
  void badAxesAreNamed() {
    assertThatThrownBy(() -> new Grid(new double[] {0, 10, 5}, LON))
        .hasMessageContainingAll("lat", "index 2");
    assertThatThrownBy(() -> new Grid(new double[] {0, 10}, Specs.axis(0, 90, 5)))
        .hasMessageContaining("repeated");
    assertThatThrownBy(() -> new Grid(new double[5000], new double[5000]))
        .hasMessageContaining("number of columns");
  }

  @Test
  void badLevelsAreNamed() {
    assertThatThrownBy(() -> new HybridLevels(new double[4], new double[] {0, 0.6, 0.5, 1}))
        .hasMessageContainingAll("does not increase downward", "layer 1");
    assertThatThrownBy(() -> new HybridLevels(new double[3], new double[] {0.1, 0.5, 0.9}))
        .hasMessageContaining("midpoints");
  }

  @Test
  void aPlaneHasItsBoxesAndPlacesInKilometres() {
    Cells cells = Geometry.of(Specs.plane(2, 3, "xy", Plane.Winds.CENTRES)).cells();
    assertThat(new Box(4.5, 500, 2, 400).mask(cells)).containsExactly(0, 0, 0, 0, 1, 1);
    assertThat(cells.place(5)).isEqualTo("x = 5 km, y = 4.5 km");
    assertThat(cells.lat(5)).isNaN();
  }

  @Test
  void aBoxMayCrossTheMeridianInEitherConvention() {
    Grid axes = new Grid(new double[] {-10, 10}, LON);
    Cells grid = new Cells(axes, axes.whole(), Map.of());
    assertThat(new Box(0, 10, -90, 0).mask(grid)).containsExactly(0, 0, 0, 0, 1, 0, 0, 1);
    assertThat(new Box(0, 10, 260, 10).mask(grid)).containsExactly(0, 0, 0, 0, 1, 0, 0, 1);
    assertThat(new Box(-20, 0, -180, 180).mask(grid)).containsExactly(1, 1, 1, 1, 0, 0, 0, 0);
  }
}

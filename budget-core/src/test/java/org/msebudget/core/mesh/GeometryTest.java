package org.msebudget.core.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.TestMesh;

class GeometryTest {
  private static final double RADIUS = 6.371e6;

  private static Map<Integer, Long> neighbourCounts(Geometry geometry) {
    return IntStream.range(0, geometry.grid().cols())
        .mapToObj(n -> geometry.neighbourhood().around(n).length)
        .collect(Collectors.groupingBy(count -> count, Collectors.counting()));
  }

  private static double[] squareMetres(Geometry geometry) {
    Cells cells = geometry.cells();
    return IntStream.range(0, cells.size())
        .mapToDouble(n -> cells.steradians(n) * RADIUS * RADIUS)
        .toArray();
  }

  @Test
  void aCubesCellsHaveEightNeighboursButAtItsCorners() {
    TestMesh cube = TestMesh.cube(6);
    Arrays.setAll(cube.cornerLon(), n -> (float) (cube.cornerLon()[n] + (n % 3 == 0 ? 360 : 0)));
    assertThat(neighbourCounts(cube.geometry())).isEqualTo(Map.of(7, 24L, 8, 192L));
  }

  @Test
  void theCellsOfAGlobalMeshCoverTheSphereWithOrWithoutItsCorners() {
    for (TestMesh mesh : List.of(TestMesh.cube(5), TestMesh.triangles(4), TestMesh.reduced(12))) {
      for (Geometry geometry : List.of(mesh.geometry(), mesh.fromCentres())) {
        assertThat(geometry.grid().steradians()).isCloseTo(4 * Math.PI, within(1e-6));
        assertThat(geometry.grid().global()).isTrue();
      }
    }
    assertThat(TestMesh.cube(5).part(1, 150).geometry().grid().global()).isFalse();
  }

  @Test
  void aRegionsBorderIsGuessedFromItsCentres() {
    TestMesh face = TestMesh.cube(20).part(800, 1200);
    assertThat(face.geometry().grid().steradians()).isCloseTo(4 * Math.PI / 6, within(1e-12));
    assertThat(face.fromCentres().grid().steradians())
        .isCloseTo(4 * Math.PI / 6, withinPercentage(2));
    assertThat(face.fromCentres().grid().global()).isFalse();
  }

  @Test
  void cornersComeOutAnticlockwise() {
    Cells cells = TestMesh.cube(3).geometry().cells();
    for (int n = 0; n < cells.size(); n++) {
      Vector3 first = Vector3.at(cells.cornerLat(n, 0), cells.cornerLon(n, 0));
      Vector3 second = Vector3.at(cells.cornerLat(n, 1), cells.cornerLon(n, 1));
      assertThat(Vector3.at(cells.lat(n), cells.lon(n)).triangle(first, second)).isPositive();
    }
  }

  @Test
  void theTreeFindsWhatSortingFinds() {
    Random random = new Random(1);
    Vector3[] points = new Vector3[500];
    Arrays.setAll(points, n -> Vector3.at(10 * random.nextInt(9), 10 * random.nextInt(36)));
    NearestPoints tree = new NearestPoints(points);
    for (Vector3 place : points) {
      assertThat(Arrays.stream(tree.nearest(place, 17)).boxed().toList())
          .isEqualTo(
              IntStream.range(0, points.length)
                  .boxed()
                  .sorted(Comparator.comparingDouble(n -> place.squaredDistance(points[n])))
                  .limit(17)
                  .toList());
    }
  }

  @Test
  void aTileKnowsItsNeighboursFromItsFieldsAlone() {
    Geometry geometry = TestMesh.triangles(3).geometry();
    Neighbourhood whole = geometry.neighbourhood();
    Tile tile = new Tile(0, 30, 1, 25);
    Neighbourhood part = TileNeighbours.of(geometry.grid(), tile, geometry.fields(tile));
    for (int column : geometry.grid().numbers(tile)) {
      assertThat(part.around(column)).isEqualTo(whole.around(column));
      for (int other : part.around(column)) {
        assertThat(part.describe(other)).isEqualTo(whole.describe(other));
      }
    }
  }

  @Test
  void aCornerThatMatchesNoOtherIsNamed() {
    for (int end : new int[] {36, 216}) {
      TestMesh mesh = TestMesh.cube(6).part(0, end);
      mesh.cornerLat()[4 * 14 + 2] += 2;
      assertThatThrownBy(mesh::geometry)
          .hasMessageContainingAll("corners of column 14 (counted from 0) at 7.4", "do not match");
    }
  }

  @Test
  void cornersInRadiansAndRepeatedOrImpossibleCentresAreNamed() {
    TestMesh radians = TestMesh.cube(4);
    Arrays.setAll(radians.cornerLat(), n -> Math.toRadians(radians.cornerLat()[n]));
    assertThatThrownBy(radians::geometry).hasMessageContainingAll("column 0", "in degrees");
    TestMesh repeated = TestMesh.cube(4);
    repeated.lat()[50] = repeated.lat()[7];
    repeated.lon()[50] = repeated.lon()[7];
    assertThatThrownBy(repeated::fromCentres)
        .hasMessageContainingAll("column 7", "same centre as column 50");
    repeated.lat()[9] = Double.NaN;
    assertThatThrownBy(repeated::fromCentres).hasMessageContainingAll("column 9", "NaN");
  }

  @Test
  void theModelsAreasTakeThePlaceOfComputedOnesOnAnyGrid() {
    Grid globe = Specs.globe(6, 8);
    for (Geometry plain : List.of(Geometry.of(globe), TestMesh.cube(3).geometry())) {
      double[] areas = squareMetres(plain);
      areas[5] *= 1.06;
      double share = areas[5] / Arrays.stream(areas).sum();
      Geometry own = plain.withAreas(areas, RADIUS);
      assertThat(own.cells().share(5)).isCloseTo(share, within(1e-15));
      assertThat(own.grid()).isNotEqualTo(plain.grid());
      double[] steradians = Arrays.stream(areas).map(a -> a / (RADIUS * RADIUS)).toArray();
      assertThat(plain.withAreas(steradians, RADIUS).grid()).isEqualTo(own.grid());

      areas[5] *= 4;
      assertThatThrownBy(() -> plain.withAreas(areas, RADIUS))
          .hasMessageContainingAll("add up to 1.0", "column 5 (counted from 0) at");
      areas[5] = 0;
      assertThatThrownBy(() -> plain.withAreas(areas, RADIUS))
          .hasMessageContainingAll("the area of column 5", "is 0");
    }
  }
}

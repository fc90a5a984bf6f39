package org.msebudget.core.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.msebudget.core.testing.TestMesh;
import org.msebudget.core.testing.Wave;

/** The advection of a known wave, on meshes of each kind and at two spacings. */
class MeshGradientsTest {
  static Stream<Arguments> meshes() {
    return Stream.of(
        mesh("cube", n -> TestMesh.cube(n).geometry(), 0.005, 3),
        mesh("cube's centres", n -> TestMesh.cube(n).fromCentres(), 0.005, 2),
        mesh("triangles", n -> TestMesh.triangles(n).geometry(), 0.007, 2),
        mesh("reduced grid", n -> TestMesh.reduced(2 * n).geometry(), 0.01, 1.8),
        mesh("region", n -> TestMesh.cube(n).part(0, n * n).geometry(), 0.02, 2),
        mesh("region's centres", n -> TestMesh.cube(n).part(0, n * n).fromCentres(), 0.02, 2));
  }

  private static Arguments mesh(
      String name, IntFunction<Geometry> mesh, double error, double gain) {
    return Arguments.of(Named.of(name, mesh), error, gain);
  }

  /**
   * At 32 cells a face the wave turns by kh = 0.1 from cell to cell. The error is under (kh)^2 / 2
   * among even neighbours, and up to kh / 2 among uneven ones, as on the eighth of a region that is
   * its border.
   */
  @ParameterizedTest
  @MethodSource("meshes")
  void theErrorIsSmallAndFallsWithTheSpacing(IntFunction<Geometry> mesh, double most, double gain) {
    double fine = Wave.advectionError(mesh.apply(32));
    double coarse = Wave.advectionError(mesh.apply(16));

    assertThat(fine).isLessThan(most);
    assertThat(coarse / fine).isGreaterThan(gain);
  }
}

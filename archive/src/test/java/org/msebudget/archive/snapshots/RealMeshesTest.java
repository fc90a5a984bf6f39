package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.archive.snapshots.mesh.MeshFile;
import org.msebudget.core.testing.Outside;
import org.msebudget.core.testing.Wave;

/** The advection of a known wave on the meshes of real models. */
class RealMeshesTest {
  private static double error(String file) {
    return Wave.advectionError(MeshFile.read(Outside.speedy("../" + file)).geometry());
  }

  @ParameterizedTest
  @CsvSource({
    "meshes/scrip_ne30pg2.nc, 0.0012",
    "meshes/scrip_ne8.nc, 0.034",
    "meshes/ugrid_ne30.nc, 0.0036",
    "meshes/mpas_qu1920.nc, 0.049",
    "meshes/geos_c12.nc, 0.015",
    "meshes/icon_r2b3_cf.nc, 0.0043",
    "meshes/wrf_geo_em_polar.nc, 0.0007",
    "data/mitgcm_cs32.nc, 0.0019"
  })
  void theErrorIsThatOfTheManual(String file, double most) {
    assertThat(error(file)).isLessThan(most);
  }

  @Test
  void itFallsFromNe8ToNe30pg2() {
    // The spacing falls by 7.5; the cube's edges keep the order a little under 2.
    assertThat(error("meshes/scrip_ne8.nc") / error("meshes/scrip_ne30pg2.nc"))
        .isGreaterThan(Math.pow(7.5, 1.5));
  }
}

package org.msebudget.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.testing.Outside;

/** The causes in real models' files and in the small cases, through a broker and the topology. */
class RealCausesTest {
  private static FileRuns runs;

  private static RunStatus run(String name) {
    Path file = Outside.speedy(name);
    if (runs == null) {
      runs = new FileRuns();
    }
    return runs.run(file).status();
  }

  @AfterAll
  static void close() {
    if (runs != null) {
      runs.close();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "isca_frierson.nc | friction | damping and diffusion leak their loss of kinetic energy",
        "mitgcm_cs32.nc | water_enthalpy | precipitation times the temperature",
        "speedy_global.nc | unknown | is 0 in 1 of the last 3 steps",
        "speedy_3day.nc | unknown | period of 3 steps",
        "../cases/water_rained_twice.nc | flux_scale | pr times 0.5 closes it",
        "../cases/friction_heats_in_turbulence.nc | friction | leak_energy = total",
        "../cases/moist_cp.nc | water_enthalpy | cp_vapor",
        "../cases/latent_heat_of_temperature.nc | water_enthalpy | cp_vapor",
        "../cases/ps_follows_water.nc | unknown | air_mass",
        "../cases/ps_too_high.nc | scale | the increments are 1.01"
      })
  void isNamed(String file, String kind, String words) {
    RunStatus status = run(file);
    assertThat(status.getCauses().get(0).getKind()).isEqualTo(kind);
    assertThat(status.getCauses().get(0).getText()).contains(words);
    assertThat(status.getCauses()).map(LeakCause::getKind).isSubsetOf(kind, "unknown");
    assertThat(status.getNotes()).noneMatch(note -> note.contains("isobars"));
  }
}

package org.msebudget.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.archive.export.Summary;
import org.msebudget.archive.results.RunResults;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.LeakCause;
import org.msebudget.core.run.Law;
import org.msebudget.core.testing.Outside;
import org.msebudget.schemas.Statuses;

/** The causes in real models' files and in the small cases, through a broker and the topology. */
class RealCausesTest {
  private static FileRuns runs;

  private static RunResults run(String name, String... settings) {
    Path file = Outside.speedy(name);
    if (runs == null) {
      runs = new FileRuns();
    }
    return runs.run(file, settings);
  }

  private static List<JsonNode> causes(RunResults run) {
    List<JsonNode> causes = new ArrayList<>();
    Summary.of(run.spec(), run.status(), run.findings()).at("/closure/causes").forEach(causes::add);
    return causes;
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
        "isca_frierson.nc | friction | false | | leak_energy = total",
        "mitgcm_cs32.nc | water_enthalpy | false | | precipitation times the temperature",
        "speedy_3day.nc | unknown | false | | only in 2 of every 3 steps",
        "../cases/water_rained_twice.nc | flux_scale | true | 0.5 | counted twice",
        "../cases/friction_heats_in_turbulence.nc | friction | true | 1 | leak_energy = total",
        "../cases/moist_cp.nc | heat_capacity | true | 1810 | cp_vapor would make turbulence worse",
        "../cases/latent_heat_of_temperature.nc | water_enthalpy | false | 2370 | latent heat falls",
        "../cases/ps_follows_water.nc | unknown | false | | air_mass = moist",
        "../cases/ps_too_high.nc | scale | false | | the increments are 1.01",
        "../cases/causes/small_leak_in_floats.nc | unknown | false | | only in the area mean",
        "../cases/causes/rain_summed_over_substeps.nc | unknown | false | | only where it rains",
        "../cases/causes/friction_heats_twice_static.nc | friction | true | 1.9 | kinetic energy. The model itself is inconsistent",
        "../cases/causes/friction_heats_twice.nc | friction | true | 2 | kinetic energy. The model itself is inconsistent",
        "../cases/causes/cloud_has_own_latent_heat.nc | lv | true | 2466500 | This scheme alone",
        "../cases/causes/surface_fluxes_swapped.nc | swapped | true | | hfls and hfss",
        "../cases/causes/negative_vapour_clipped.nc | clipping | true | | cloud and the water budget of cloud",
        "../cases/causes/land_evaporation_in_metres.nc | flux_scale | true | 0.001 | over land",
        "../cases/causes/substeps_from_midrun.nc | flux_scale | true | 3 | since step 2",
        "../cases/causes/last_column_of_chunk.nc | flux_scale | true | 0 | in columns 15, 31 and so on",
        "../cases/causes/one_rank_has_others_fluxes.nc | unknown | false | | only in columns 40 to 47",
        "../cases/causes/radiation_skips_lowest_layer.nc | layer_skipped | false | | but the lowest",
        "../cases/causes/sponge_damps_temperature.nc | unknown | false | | no zonal mean. The scheme acts only in the top 4",
        "../cases/causes/radiation_without_exner.nc | exner | true | | once too often"
      })
  void isNamed(String file, String kind, boolean closes, Double value, String words) {
    RunResults run = run(file);
    JsonNode first = causes(run).get(0);
    assertThat(first.get("kind").asText()).isEqualTo(kind);
    assertThat(first.get("text").asText()).contains(words);
    assertThat(first.get("closes").asBoolean()).isEqualTo(closes);
    if (value != null) {
      assertThat(first.get("value").asDouble()).isCloseTo(value, within(1e-4 * value));
    }
    assertThat(run.status().getCauses()).map(LeakCause::getKind).isSubsetOf(kind, "unknown");
    assertThat(run.status().getNotes()).noneMatch(note -> note.contains("isobars"));
  }

  @Test
  void plasimClosesOnceItsAdviceIsFollowed() {
    List<JsonNode> causes = causes(run("plasim.nc"));
    assertThat(causes)
        .map(cause -> cause.get("kind").asText())
        .containsExactlyInAnyOrder("friction", "sublimation", "heat_capacity", "heat_capacity");
    String advice =
        causes.stream().map(cause -> cause.get("text").asText()).collect(Collectors.joining());
    assertThat(advice)
        .contains("Set leak_energy = total", "Report Lv times the evaporation")
        .doesNotContain("Set cp_vapor");
    assertThat(causes).map(cause -> cause.get("where").asText()).contains("over frozen land");
    String tolerance = advice.replaceFirst(".*?--tolerance (\\S*\\d).*", "$1");
    assertThat(
            FileRuns.verdicts(
                run(
                    "plasim.nc",
                    "leak_energy=total",
                    "var.hfls=hfls_lv",
                    "tolerance=" + tolerance)))
        .isEqualTo("closed closed closed");
  }

  @Test
  void samsHorizontalDiffusionIsTransport() {
    String schemes =
        "schemes=forcing nudging=heat:nudge_heat+hfls:nudge_latent damping radiation=rad advection=core precipfall=pr+prsn icefall=pr:pr_ice+prsn:prsn_ice hdiff vdiff=hfls+hfss upperbound micro";
    assertThat(run("sam_rce.nc", schemes).status().getCauses())
        .map(LeakCause::getKind)
        .containsExactly("transport");
  }

  @Test
  void aCoreBesideCutLayersIsJudgedOnTotalEnergy() {
    LawStatus core = Statuses.law(run("mitgcm_cs32.nc").status(), Law.CORE);
    assertThat(core.getChecks().get(0).getMean()).isCloseTo(-0.583, within(0.001));
    assertThat(core.getNotes()).anyMatch(note -> note.contains("energy_flux_convergence"));
  }
}

package org.msebudget.cli.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.cli.files.FileRuns.check;
import static org.msebudget.cli.files.FileRuns.verdicts;
import static org.msebudget.cli.files.FileRuns.worst;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.archive.results.RunResults;
import org.msebudget.archive.snapshots.ReadOptions;
import org.msebudget.archive.snapshots.testing.MeshCase;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.avro.CheckStatus;
import org.msebudget.cli.testing.ResultFolders;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.Law;
import org.msebudget.core.testing.Outside;
import org.msebudget.schemas.Statuses;

/** Files with known faults, and real models' output, from the reader to the verdicts. */
class VerdictsOnFilesTest {
  private static final String CLOSED = "closed closed closed";
  private static final String ISCA =
      "schemes=convection=pr:pr_convection condensation=pr-pr:pr_convection radiation damping=heat:heat_damping"
          + " diffusion=hfls+hfss+heat:heat_diffusion spectral=core massfix=fixer energyfix=fixer waterfix=fixer";

  private static FileRuns runs;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    runs = new FileRuns();
  }

  @AfterAll
  static void stop() {
    runs.close();
  }

  private static Path shared(String name) {
    return Outside.shared("cases/" + name);
  }

  private RunResults run(TestFile file, String... settings) {
    return runs.run(file.write(folder.resolve("made.nc")), settings);
  }

  @Test
  void namedFluxesAndSpeciesCloseTheirSchemes() {
    TestFile file = PlainCase.of(2).put("sw", "time lat lon", "W m-2", at -> 70 + at[2]);
    file.put("lw", "time lat lon", "W m-2", at -> file.get("sw", at) - file.get("rad", at))
        .remove("rad")
        .merge(file.copy().convert("qi", 500, "g/kg").keep("qi").rename("qi=SNOWQM"))
        .map("qi", x -> x / 2)
        .convert("pr", 86_400, "mm/day")
        .rename("pr=fallen")
        .global("schemes", "turbulence cloud=pr:fallen+prsn radiation=rad:sw-rad:lw dynamics");
    assertThat(verdicts(run(file))).isEqualTo(CLOSED);
    assertThat(verdicts(run(file, "var.qsnow=none"))).isEqualTo("leaking leaking closed");
    assertThat(verdicts(run(file.map("fallen", x -> 2 * x)))).isEqualTo("closed leaking closed");
  }

  @Test
  void packingThatCouldHideALeakIsNeverClosed() {
    assertThat(verdicts(run(PlainCase.of(2).pack("T", 0.002, 250)))).startsWith("unverified");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "plain.nc | | closed closed closed",
        "water_rained_twice.nc | | closed leaking closed",
        "friction_heats_in_turbulence.nc | | leaking closed closed",
        "friction_heats_in_turbulence.nc | leak_energy=total | closed closed closed",
        "two_schemes_snow.nc | schemes=turbulence deep=prsn:PRECSC micro=prsn:PRECSL radiation dynamics | closed closed closed",
        "snow_and_rain_species.nc | | closed closed closed",
        "snow_and_rain_species.nc | var.qi=CLDICE+SNOWQM | closed closed closed"
      })
  void judgesTheSharedCases(String name, String setting, String expected) {
    assertThat(verdicts(runs.run(shared(name), Stream.ofNullable(setting).toArray(String[]::new))))
        .isEqualTo(expected);
  }

  @Test
  void theRefusalOfTwoSchemesThatSnowGivesTheirList() {
    Path file = shared("two_schemes_snow.nc");
    assertThatThrownBy(() -> runs.run(file))
        .hasMessageContaining("deep=prsn:PRECSC micro=prsn:PRECSL");
  }

  @Test
  void findsClippedCondensate() {
    RunResults run = runs.run(shared("water_clipped_condensate.nc"));
    assertThat(verdicts(run)).isEqualTo("closed leaking closed");
    assertThat(worst(run, Law.WATER)).isCloseTo(28.9, within(0.05));
  }

  @Test
  void findsWaterThatTheCoreMakes() {
    RunResults run = runs.run(shared("water_made_by_core.nc"));
    assertThat(Statuses.law(run.status(), Law.CORE).getStatus()).isEqualTo(Statuses.LEAKING);
    double millimetresADay =
        check(run, Law.CORE, "water").getMean() / run.spec().constants().lv() * 86_400;
    assertThat(millimetresADay).isCloseTo(1, within(1e-3));
  }

  @Test
  void findsDryMassThatPhysicsAdds() {
    RunResults run = runs.run(shared("dry_mass_in_physics.nc"));
    CheckStatus cloud = check(run, Law.MASS, "cloud");
    Constants c = run.spec().constants();
    assertThat(cloud.getStatus()).isEqualTo(Statuses.LEAKING);
    assertThat(cloud.getMean() / c.lv() * c.gravity() * run.spec().timeline().stepSeconds())
        .isCloseTo(10, within(1e-6));
  }

  @Test
  void frictionThatASchemeReportsCloses() {
    ReadOptions config = new ReadOptions(Optional.of(shared("friction_reported.conf")), Map.of());
    assertThat(verdicts(runs.run(shared("friction_reported.nc"), config))).isEqualTo(CLOSED);
  }

  @Test
  void roundingNeitherHidesALeakNorMakesOne() {
    assertThat(verdicts(runs.run(shared("packed_hides_leak.nc"))))
        .matches("(leaking|unverified) .*");
    assertThat(verdicts(runs.run(shared("ncks_quantized.nc")))).doesNotContain("leaking");
  }

  @Test
  void aMeshWithoutWindsIsJudgedLikeAnyGrid() {
    TestFile file =
        MeshCase.unplaced(2)
            .remove("u", "v")
            .global("schemes", "turbulence cloud=pr+prsn radiation dynamics");
    String mesh = "mesh=" + MeshCase.scrip().write(folder.resolve("scrip.nc"));
    assertThat(verdicts(run(file, mesh, "gradients=off"))).isEqualTo(CLOSED);
    CheckStatus leak =
        check(
            run(file.set("rad", file.get("rad", 1, 17) - 3, 1, 17), mesh, "gradients=off"),
            Law.ENERGY,
            "radiation");
    assertThat(leak.getWorst().getValue()).isCloseTo(3, within(1e-6));
    assertThat(leak.getWorst().getCol()).isEqualTo(17);
  }

  @Test
  void mitgcmClosesOnItsCubeWithThePlainIncrements() throws IOException {
    Path file = Outside.shared("data/mitgcm_cs32.nc");
    RunResults run =
        runs.run(file, "schemes=cloud=pr+prsn-heat:rain_enthalpy radiation turbulence dynamics");
    assertThat(verdicts(run)).isEqualTo(CLOSED);
    Map<String, double[]> input = ResultFolders.variables(file);
    Constants c = run.spec().constants();
    List<Long> seen = new ArrayList<>();
    run.readSteps(
        (step, terms) -> {
          seen.add(step);
          for (int n = 0; n < 4; n++) {
            double[] before = columnMse(input, c, 5 * step.intValue() + n);
            double[] gained = columnMse(input, c, 5 * step.intValue() + n + 1);
            Arrays.setAll(gained, column -> (gained[column] - before[column]) / 450);
            assertThat(terms.field("mse_increment_" + run.spec().schemes().all().get(n).name()))
                .containsExactly(gained, within(1e-6));
          }
        });
    assertThat(seen).containsExactly(0L, 1L, 2L);
    assertThat(Statuses.mean(run.status().getMeans(), "mse_increment_dynamics", "global"))
        .isCloseTo(-2.70, within(0.005));
  }

  /** Of the n-th snapshot in a file that has five layers, given by their thickness. */
  private static double[] columnMse(Map<String, double[]> input, Constants c, int snapshot) {
    double[] zs = input.get("zs");
    double[] sums = new double[zs.length];
    for (int column = 0; column < zs.length; column++) {
      for (int layer = 0; layer < 5; layer++) {
        int at = (5 * snapshot + layer) * zs.length + column;
        sums[column] +=
            (c.cp() * input.get("T")[at] + c.lv() * input.get("qv")[at])
                * input.get("dp")[at]
                / c.gravity();
      }
      sums[column] += zs[column] * input.get("ps")[snapshot * zs.length + column];
    }
    return sums;
  }

  @Test
  void iscaConservesEnergyAndLeaksWaterWhereItRains() {
    RunResults run = runs.run(Outside.shared("data/isca_frierson.nc"), ISCA);
    assertThat(verdicts(run)).isEqualTo("closed leaking closed");
    assertThat(worst(run, Law.ENERGY)).isLessThan(1e-8);
    assertThat(Math.abs(check(run, Law.WATER, "convection").getWorst().getValue()))
        .isCloseTo(0.102, within(5e-4));
    assertThat(Math.abs(check(run, Law.WATER, "condensation").getWorst().getValue()))
        .isCloseTo(0.124, within(5e-4));
    assertThat(check(run, Law.WATER, "diffusion").getStatus()).isEqualTo(Statuses.CLOSED);
    ToDoubleFunction<String> mean = term -> Statuses.mean(run.status().getMeans(), term, "global");
    assertThat(mean.applyAsDouble("mse_increment_energyfix")).isCloseTo(1.94, within(0.02));
    assertThat(mean.applyAsDouble("mse_increment_waterfix")).isCloseTo(-3.08, within(0.02));
    double fixers =
        Stream.of("massfix", "energyfix", "waterfix")
            .mapToDouble(fixer -> mean.applyAsDouble("mse_increment_" + fixer))
            .sum();
    assertThat(mean.applyAsDouble("mse_fixer")).isCloseTo(fixers, within(1e-6));
    assertThat(mean.applyAsDouble("mse_flux_convergence") + mean.applyAsDouble("pressure_work"))
        .isCloseTo(mean.applyAsDouble("mse_increment_spectral"), within(1e-6));
  }

  @Test
  void samClosesInAllFourLawsAndItsDiffusionLeaksIfItIsCalledPhysics() {
    Path sam = Outside.shared("data/sam_rce.nc");
    RunResults run = runs.run(sam);
    assertThat(FileRuns.verdicts(run)).isEqualTo(CLOSED);
    assertThat(Statuses.law(run.status(), Law.CORE).getStatus()).isEqualTo("closed");
    assertThat(FileRuns.worst(run, Law.ENERGY)).isLessThan(1e-6);
    String physics = "schemes=" + run.spec().schemes().toString().replace("=mixing", "=physics");
    assertThat(FileRuns.check(runs.run(sam, physics), Law.ENERGY, "hdiff").getRms())
        .isCloseTo(162.6, within(0.05));
  }

  @ParameterizedTest
  @CsvSource({"cm1_hill.nc, damping, 4.171, 40.71", "wrf_convection.nc, cumulus, 1.70, 43.0"})
  void aCloudModelsKnownLeakIsFound(String file, String scheme, double mean, double rms) {
    CheckStatus leak = FileRuns.check(runs.run(Outside.shared("data/" + file)), Law.ENERGY, scheme);
    assertThat(leak.getMean()).isCloseTo(mean, within(0.005));
    assertThat(leak.getRms()).isCloseTo(rms, within(0.05));
  }
}

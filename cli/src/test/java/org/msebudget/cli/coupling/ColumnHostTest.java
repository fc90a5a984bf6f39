package org.msebudget.cli.coupling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.cli.testing.ResultFolders.assertSameBits;
import static org.msebudget.cli.testing.ResultFolders.summary;
import static org.msebudget.cli.testing.ResultFolders.variables;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.msebudget.cli.testing.Background;
import org.msebudget.cli.testing.TestBroker;
import org.msebudget.core.testing.Command;
import org.msebudget.core.testing.Outside;

/** Hosts without halos and with laws of their own, through real sidecars and the topology. */
@EnabledOnOs(OS.LINUX)
@EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
class ColumnHostTest {
  /** Real models' output, and the ways in which columns.f90 shares it out in two jobs. */
  enum Model {
    MITGCM(
        "mitgcm_cs32.nc",
        "cloud=pr+prsn-heat:rain_enthalpy radiation turbulence dynamics",
        "start='0002-01-06' fluxes='hfls','hfss','rad','pr','prsn','rain_enthalpy'",
        "chunk=16",
        "chunk=100 seed=2 ki=T mesh_file=T"),
    SPEEDY(
        "speedy_global.nc",
        "turbulence cloud radiation dynamics",
        "start='1981-12-31' fluxes='hfls','hfss','rad','pr'",
        "chunk=0",
        "chunk=16 ki=T");

    final String file;
    final String schemes;
    final String always;
    final String first;
    final String second;

    Model(String file, String schemes, String always, String first, String second) {
      this.file = file;
      this.schemes = schemes;
      this.always = always;
      this.first = first;
      this.second = second;
    }

    String with(String more) {
      return "file='%s' schemes='%s' %s %s".formatted(Outside.speedy(file), schemes, always, more);
    }

    Path byRun() throws IOException {
      Path config = Files.writeString(folder.resolve(this + ".conf"), "schemes = " + schemes);
      return sidecars.byRun(Outside.speedy(file), "--config=" + config);
    }
  }

  @TempDir static Path folder;
  private static Toolchain toolchain;
  private static Sidecars sidecars;
  private static Background sidecar;

  @BeforeAll
  static void start() throws Exception {
    toolchain = new Toolchain(folder);
    sidecars = new Sidecars(folder, new TestBroker().withTopology());
    sidecar = sidecars.start("main", 3600);
  }

  @AfterAll
  static void stop() throws Exception {
    try (TestBroker unused = sidecars == null ? null : sidecars.broker()) {
      if (sidecar != null) {
        sidecar.close();
      }
    }
  }

  /** Odd ranks use the sidecar of the node {@code odd}. */
  private static ProcessBuilder host(int ranks, String run, String odd, String options)
      throws Exception {
    String all = "run='%s' odd_socket='%s' %s".formatted(run, sidecars.socket(odd), options);
    return Toolchain.mpirun(ranks, sidecars.socket("main"), toolchain.columns(), all);
  }

  private static void play(int ranks, String run, String odd, String options) throws Exception {
    assertThat(Command.run(host(ranks, run, odd, options)).ok().out().lines())
        .containsOnly("finished, lost 0");
  }

  @Test
  void theExampleTakesAtMost25LinesAndClosesEveryLaw() throws Exception {
    Path program = toolchain.example("fortran-columns");
    Map<Boolean, List<String>> lines =
        Files.readAllLines(program.resolveSibling("host.f90")).stream()
            .filter(line -> !line.startsWith("!"))
            .collect(Collectors.partitioningBy(line -> line.contains("budget")));
    assertThat(lines.get(true)).hasSizeLessThanOrEqualTo(25).noneMatch(line -> line.contains(";"));
    assertThat(Outside.root().resolve("docs/coupling.md"))
        .content()
        .contains("coupled in " + lines.get(true).size() + " lines");
    Files.write(program.resolveSibling("plain.f90"), lines.get(false));
    toolchain.shell("cd fortran-columns && mpifort -Wall -Werror -o plain model.f90 plain.f90");

    Command ran = Command.run(Toolchain.mpirun(3, sidecars.socket("main"), program, "")).ok();
    assertThat(ran.err()).doesNotContain("msebudget");
    JsonNode summary = summary(sidecars.export("columns"));
    assertThat(summary.get("steps").asInt()).isEqualTo(48);
    for (String law : List.of("", "/water", "/mass", "/core")) {
      assertThat(summary.at("/closure" + law + "/status").asText()).as(law).isEqualTo("closed");
    }
    assertThat(summary.at("/closure/worst/value").asDouble()).isCloseTo(0, within(1e-6));
    assertThat(summary.at("/area_means/friction/global").asDouble()).isGreaterThan(0.1);
  }

  @Test
  void aCHostWith62SchemesAnd256FluxesHasItsOneLeakFound() throws Exception {
    ProcessBuilder host = new ProcessBuilder("" + toolchain.limits(), "limits");
    host.environment().put("MSEBUDGET_SOCKET", "" + sidecars.socket("main"));
    assertThat(Command.run(host).out()).isEqualTo("finished, lost 0\n");
    Path out = sidecars.export("limits");
    assertThat(summary(out).get("steps").asInt()).isEqualTo(3);
    assertThat(summary(out).get("missing")).isEmpty();
    assertThat(summary(out).at("/closure/status").asText()).isEqualTo("leaking");
    assertThat(summary(out).at("/closure/water/status").asText()).isEqualTo("closed");
    Map<String, double[]> steps = variables(out.resolve("steps.nc"));
    assertThat(steps.keySet()).filteredOn(name -> name.startsWith("mse_leak_")).hasSize(61);
    steps.forEach(
        (name, values) -> {
          if (name.matches("mse_(leak_.*|gap|flux_convergence)")) {
            double leak = name.equals("mse_leak_s7") ? 2 : 0;
            assertThat(values).as(name).containsOnly(new double[] {leak}, within(1e-6));
          }
        });
  }

  @Test
  void iscaClosesFromItsTendenciesWithItsFrictionAndFixers() throws Exception {
    play(
        2,
        "isca",
        "main",
        "file='%s' start='0001-01-01' steps=0,3 tendencies=T options='tolerance','1e-6,water=0.11'"
                .formatted(Outside.speedy("isca_frierson.nc"))
            + ",'composite','column_water=0,60,6'"
            + " fluxes='hfls','hfss','rad','pr','pr_convection','heat_damping','heat_diffusion'"
            + " schemes='convection=pr:pr_convection condensation=pr-pr:pr_convection radiation"
            + " damping=heat:heat_damping diffusion=hfls+hfss+heat:heat_diffusion spectral=core"
            + " massfix=fixer energyfix=fixer waterfix=fixer'");
    Path out = sidecars.export("isca");
    assertThat(variables(out.resolve("composites.nc")).get("column_water_bin"))
        .containsExactly(-5, 5, 15, 25, 35, 45, 55, 65);
    JsonNode closure = summary(out).get("closure");
    assertThat(closure.get("status").asText()).isEqualTo("closed");
    assertThat(closure.at("/water/status").asText()).isEqualTo("leaking");
    assertThat(closure.at("/water/worst").toString()).contains("condensation");
  }

  @ParameterizedTest
  @EnumSource
  void equalsRunBitForBitAlsoAfterAKillAndInAnotherDecomposition(Model model) throws Exception {
    String node = "odd-" + model;
    try (Background victim = sidecars.start(node, 3600)) {
      play(3, "whole-" + model, node, model.with(model.first));
      assertSameBits(sidecars.export("whole-" + model), model.byRun());

      String mortal = model.with(model.first + " steps=0,1 victim=" + sidecars.pid(node));
      try (Background job = new Background(host(3, "cut-" + model, node, mortal))) {
        assertThat(victim.finish()).isEqualTo(128 + 9);
        try (Background unused = sidecars.start(node, 3600)) {
          assertThat(job.finish()).isZero();
          assertThat(job.output()).doesNotContain("status").doesNotContainPattern("lost [1-9]");
          play(2, "cut-" + model, node, model.with(model.second + " steps=2,2"));
          assertSameBits(sidecars.export("cut-" + model), model.byRun());
        }
      }
    }
  }

  /** Rank 1 has rows 16 to 31 of 48, and a node to itself. The last step waits for the next job. */
  @Test
  void aLostNodeCostsItsNeighboursOnlyTheirGradients() throws Exception {
    try (Background unused = sidecars.start("silent", 3600)) {
      play(3, "lost", "silent", Model.SPEEDY.with("absent=1"));
      play(2, "lost", "silent", Model.SPEEDY.with("steps=2,2"));
    }
    Map<String, double[]> got = variables(sidecars.export("lost").resolve("steps.nc"));
    Map<String, double[]> want = variables(Model.SPEEDY.byRun().resolve("steps.nc"));
    for (String term : List.of("mse_leak_radiation", "mse_tendency", "pressure_work")) {
      int reach = term.equals("pressure_work") ? 1 : 0;
      assertThat(got.get(term)).hasSize(3 * 48 * 96);
      for (int n = 0; n < got.get(term).length; n++) {
        int row = n / 96 % 48;
        boolean lost = n < 2 * 48 * 96 && row >= 16 - reach && row <= 31 + reach;
        if ((got.get(term)[n] == want.get(term)[n]) == lost) {
          throw new AssertionError(
              term + " is " + got.get(term)[n] + " in row " + row + " of step " + n / (48 * 96));
        }
      }
    }
  }
}

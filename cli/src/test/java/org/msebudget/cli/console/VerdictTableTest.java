package org.msebudget.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.msebudget.archive.export.Summary;
import org.msebudget.avro.AreaMeans;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.testing.Specs;
import org.msebudget.schemas.Statuses;

/** One status, in the terminal and in summary.json. */
class VerdictTableTest {
  private final RunSpec spec = new Specs().build();
  private final RunStatus status = new RunStatus();

  VerdictTableTest() {
    status.setClosure("leaking");
    status.setNotes(List.of());
    status.setMissing(List.of());
    status.setMeans(new AreaMeans(List.of(), List.of(), List.of()));
    status.setRecordsConflicting(2);
    status.setLaws(
        List.of(
            law("energy", "leaking", check("cloud", -4), check("radiation", 3e-10)),
            law("water", "leaking", check("physics", 0.5)),
            new LawStatus("mass", "unverified", 0.01, List.of(), List.of("no mass")),
            law("core", "leaking", core("energy", -36), core("water", 1.5), core("mass", 0))));
    status.setCauses(
        List.of(
            new LeakCause(
                "energy", "cp", List.of("cloud"), "It is cp.", 0.999, 1004.0, "--cp 1004")));
  }

  private static LawStatus law(String law, String verdict, CheckStatus... checks) {
    return new LawStatus(law, verdict, checks[0].getTolerance(), List.of(checks), List.of());
  }

  private static CheckStatus check(String scheme, double worst) {
    CheckStatus check = Statuses.unverified(scheme);
    Extreme at = new Extreme();
    at.setValue(worst);
    at.setStep(7);
    check.setWorst(at);
    check.setStatus(Math.abs(worst) > 0.01 ? "leaking" : "closed");
    check.setTolerance(0.01);
    check.setMean(worst / 4);
    check.setRms(Math.abs(worst) / 2);
    return check;
  }

  private static CheckStatus core(String law, double mean) {
    CheckStatus check = Statuses.unverified(law);
    check.setStatus(mean == 0 ? "closed" : "leaking");
    check.setTolerance(1.0);
    check.setMean(mean);
    return check;
  }

  private List<String> printed(TableLength length) {
    StringWriter text = new StringWriter();
    VerdictTable table = new VerdictTable(new PrintWriter(text), spec, status);
    table.printVerdicts(length);
    table.printCauses(flags -> "replay " + flags);
    table.printNotes(List.of());
    return text.toString().lines().map(line -> line.strip().replaceAll(" +", " ")).toList();
  }

  @Test
  void theHeadlineHasFourVerdictsAndEveryLeak() {
    assertThat(printed(TableLength.SHORT))
        .containsSubsequence(
            "Closure: leaking in energy (cloud, -4 W m-2, step 7, 75S 0E) and water (physics, 0.5 W m-2, step 7, 75S 0E), unverified in mass across the physics; the core is leaking (energy and water)",
            "energy leaking 0.01",
            "cloud leaking -1.000 2.000 -4.000 0.01 step 7, 75S 0E",
            "radiation closed 0 0 0 0.01",
            "physics leaking 0.125 0.250 0.500 0.01 step 7, 75S 0E",
            "mass unverified 0.01",
            "energy FAR OFF -36.000 - - 1 global mean of dynamics and fixers",
            "water leaking 1.500 - - 1 global mean of dynamics and fixers",
            "Cause (cp): It is cp.",
            "replay --cp 1004",
            "Note: no mass")
        .anyMatch(line -> line.startsWith("Warning: a rerun sent other values"));
  }

  @Test
  void theFullTableShowsRoundingNoiseAsZero() {
    assertThat(printed(TableLength.FULL)).contains("radiation closed 0 0 0 0.01");
  }

  @Test
  void theSummaryHasTheSameAndKeepsTheNoise() {
    JsonNode closure = Summary.of(spec, status, Statuses.noFindings()).get("closure");
    assertThat(closure.at("/checks/1/worst/value").asDouble()).isEqualTo(3e-10);
    assertThat(closure.at("/water/worst/scheme").asText()).isEqualTo("physics");
    assertThat(closure.at("/water/checks/0/term").asText()).isEqualTo("water_residual");
    assertThat(closure.at("/water/checks/0/rms").asDouble()).isEqualTo(0.25);
    assertThat(closure.at("/mass/status").asText()).isEqualTo("unverified");
    assertThat(closure.at("/core/checks").findValuesAsText("far_off"))
        .containsExactly("true", "false", "false");
    assertThat(closure.at("/causes/0/value").asDouble()).isEqualTo(1004);
  }
}

package org.msebudget.app.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.msebudget.avro.Alert;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.Thresholds;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;
import org.msebudget.schemas.Statuses;

/** The verdicts on energy, water, mass and the core, and the tolerances that they meet. */
class VerdictsTest {
  private final Specs specs = new Specs();
  private final Rig rig = new Rig();

  @AfterEach
  void close() {
    rig.close();
  }

  private RunStatus run(BiConsumer<Integer, Map<Field, double[]>> change) {
    return rig.feed(new Job(new ToyRun(specs.build(), 1)).steps(0, 4, change).end())
        .status(specs.id);
  }

  private static List<String> verdicts(RunStatus status) {
    return status.getLaws().stream().map(LawStatus::getStatus).toList();
  }

  /** Adds to the top layer, of 200 hPa, in every column at one boundary. */
  private BiConsumer<Integer, Map<Field, double[]>> add(int boundary, Field field, double watts) {
    double perKilogram = field == Field.T ? specs.constants.cp() : specs.constants.lv();
    double change = watts * specs.stepSeconds * specs.constants.gravity() / (20_000 * perKilogram);
    return (b, state) -> {
      for (int i = 0; b == boundary && i < state.get(Field.PS).length; i++) {
        state.get(field)[i] += change;
      }
    };
  }

  @Test
  void liquidFromNowhereLeaksWaterAndLeavesEnergyClosed() {
    RunStatus status = run(add(3, Field.QL, 7));
    assertThat(verdicts(status)).containsExactly("closed", "leaking", "closed", "closed");
    CheckStatus physics = Statuses.worst(Statuses.law(status, Law.WATER)).orElseThrow();
    assertThat(physics.getScheme()).isEqualTo("physics");
    assertThat(List.of(physics.getMean(), physics.getRms(), physics.getWorst().getValue()))
        .allSatisfy(value -> assertThat(value).isCloseTo(7, within(1e-6)));
    assertThat(rig.alerts()).map(Alert::getKind).containsExactly("water_leak_started");
    assertThat(status.getChecks())
        .map(CheckStatus::getScheme)
        .containsExactly("turbulence", "cloud", "radiation", "gap");
  }

  @Test
  void physicsThatChangesTheSurfacePressureLeaksMass() {
    RunStatus status =
        run(
            (b, state) ->
                Arrays.setAll(
                    state.get(Field.PS), i -> state.get(Field.PS)[i] + (b == 3 ? 10 : 0)));
    CheckStatus worst = Statuses.worst(Statuses.law(status, Law.MASS)).orElseThrow();
    assertThat(worst.getScheme()).isEqualTo("radiation");
    assertThat(worst.getMean()).isCloseTo(10 / 9.80665 / 21_600 * 2.5e6, within(1e-6));
    assertThat(rig.alerts()).map(Alert::getKind).contains("mass_leak_started");
  }

  @Test
  void waterIsUnverifiedWithoutPrecipitation() {
    specs.fluxes = EnumSet.of(Flux.HFLS, Flux.HFSS, Flux.RAD, Flux.PRSN);
    RunStatus status = run((b, state) -> {});
    assertThat(verdicts(status)).startsWith("closed", "unverified", "closed");
    assertThat(Statuses.law(status, Law.WATER).getNotes())
        .singleElement()
        .asString()
        .endsWith("does not report pr");
  }

  @Test
  void oneSchemesToleranceHidesNoOthersLeak() {
    specs.thresholds = specs.thresholds.withTolerances("cloud=20");
    RunStatus status = run(add(2, Field.T, 5));
    assertThat(status.getChecks())
        .map(CheckStatus::getStatus)
        .containsExactly("closed", "closed", "leaking", "closed");
    assertThat(Statuses.worst(status).orElseThrow().getScheme()).isEqualTo("radiation");
  }

  /** Rounds every temperature to this quantum, K, after the change. */
  private RunStatus packed(double quantum, BiConsumer<Integer, Map<Field, double[]>> change) {
    specs.grid = Specs.globe(24, 32);
    specs.thresholds = specs.thresholds.withRounding(new Rounding(quantum / 2, 0, 0, 0));
    return run(
        change.andThen(
            (b, state) ->
                Arrays.setAll(
                    state.get(Field.T),
                    i -> quantum * Math.rint(state.get(Field.T)[i] / quantum))));
  }

  @Test
  void roundingAloneIsClosed() {
    RunStatus status = packed(2e-3, (b, state) -> {});
    assertThat(status.getTolerance()).isBetween(0.9, 1.1);
    assertThat(status.getClosure()).isEqualTo("closed");
  }

  @Test
  void aLeakThatRoundingHidesInEachColumnShowsInTheAreaMean() {
    RunStatus status = packed(2e-3, add(3, Field.T, 0.2));
    CheckStatus radiation = status.getChecks().get(2);
    assertThat(Math.abs(radiation.getWorst().getValue())).isLessThan(status.getTolerance());
    assertThat(radiation.getStatus()).isEqualTo("leaking");
    assertThat(status.getClosure()).isEqualTo("leaking");
    assertThat(rig.alerts())
        .singleElement()
        .extracting(Alert::getMessage)
        .asString()
        .contains("radiation", "area mean");
  }

  @Test
  void aToleranceThatRoundingHasWidenedBeyondTwoWattsClosesNothing() {
    RunStatus status = packed(1e-2, (b, state) -> {});
    assertThat(status.getClosure()).isEqualTo("unverified");
    assertThat(status.getNotes()).singleElement().asString().contains("could hide a real leak");
  }

  @Test
  void onlyACoreThatIsFarOffRaisesAnAlert() {
    double largest =
        Statuses.law(run((b, state) -> {}), Law.CORE).getChecks().stream()
            .mapToDouble(check -> Math.abs(check.getMean()))
            .max()
            .orElseThrow();
    specs.id = "near";
    specs.thresholds = Thresholds.DEFAULT.withConvergence(largest / 1.5);
    assertThat(verdicts(run((b, state) -> {})))
        .containsExactly("closed", "closed", "closed", "leaking");
    assertThat(rig.alerts()).isEmpty();
    specs.id = "far";
    specs.thresholds = Thresholds.DEFAULT.withConvergence(largest / 36);
    assertThat(Statuses.law(run((b, state) -> {}), Law.CORE).getChecks())
        .anyMatch(Statuses::farOff);
    assertThat(rig.alerts()).map(Alert::getKind).containsExactly("core_far_off");
  }

  @Test
  void theCoreOfARegionIsUnverified() {
    specs.grid = new Grid(Specs.axis(10, 5, 4), Specs.axis(0, 5, 4));
    assertThat(verdicts(run((b, state) -> {})))
        .containsExactly("closed", "closed", "closed", "unverified");
  }
}

package org.msebudget.cli.causes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.causes.Cause;
import org.msebudget.core.testing.Outside;

/**
 * Plants faults at seeded sizes in the state of a model, and counts what is named. The long suite
 * prints the table of docs/causes.md, and demands its figures.
 */
class PlantedFaultsTest {
  private static final int SIZES = 3;
  private static final int PAIRS = 30;

  private final SplittableRandom random = new SplittableRandom(13);

  @Test
  void eachFaultIsNamedInTheDemo() {
    Score score = alone(ModelOutput.ofDemo(), TunedFaults.ALL, 1);
    assertThat(score.wrong).isEmpty();
    assertThat(score.missed).isEmpty();
  }

  @Test
  void aFluxInTheWrongColumnsIsNotTakenForMixing() {
    List<Fault> shifted =
        UnseenFaults.ALL.stream().filter(one -> one.name().equals("flux one column off")).toList();
    Score score = alone(ModelOutput.ofDemo(), shifted, 4);
    assertThat(score.named()).isEqualTo(4);
    assertThat(score.wrong).isEmpty();
  }

  @ParameterizedTest
  @EnabledIfSystemProperty(named = "msebudget.long", matches = "true")
  @CsvSource({
    "demo, '', 63, 55, 1, 65, 0",
    "speedy_global.nc, turbulence cloud=pr+prsn radiation dynamics, 57, 52, 2, 56, 0",
    "isca_frierson.nc, convection=pr:pr_convection condensation=pr-pr:pr_convection radiation damping=heat:heat_damping diffusion=hfls+hfss+heat:heat_diffusion spectral=core massfix=fixer energyfix=fixer waterfix=fixer, 60, 58, 1, 59, 0",
    "mitgcm_cs32.nc, cloud=pr+prsn-heat:rain_enthalpy radiation turbulence dynamics, 60, 57, 0, 61, 0"
  })
  void theScoresAreThoseOfTheManual(
      String file,
      String schemes,
      int tunedNamed,
      int pairsNamed,
      int pairsWrong,
      int unseenNamed,
      int unseenWrong) {
    ModelOutput model =
        schemes.isEmpty()
            ? ModelOutput.ofDemo()
            : ModelOutput.ofFile(Outside.speedy(file), Map.of("schemes", schemes));
    assertThat(model.causes())
        .as("before any is planted")
        .allMatch(cause -> cause.kind().equals(Cause.UNKNOWN));
    Score tuned = alone(model, TunedFaults.ALL, SIZES);
    Score pairs = inPairs(model);
    Score unseen = alone(model, UnseenFaults.ALL, SIZES);
    System.out.println(file + ": tuned " + tuned + "; in pairs " + pairs + "; unseen " + unseen);
    Stream.of(tuned, pairs, unseen)
        .forEach(score -> score.wrong.forEach(story -> System.out.println("  wrong: " + story)));
    Stream.of(tuned, unseen)
        .forEach(score -> score.missed.forEach(story -> System.out.println("  missed: " + story)));
    assertThat(tuned.wrong).isEmpty();
    assertThat(tuned.named()).isGreaterThanOrEqualTo(tunedNamed);
    assertThat(pairs.named()).isGreaterThanOrEqualTo(pairsNamed);
    assertThat(pairs.wrong).hasSizeLessThanOrEqualTo(pairsWrong);
    assertThat(unseen.named()).isGreaterThanOrEqualTo(unseenNamed);
    assertThat(unseen.wrong).hasSizeLessThanOrEqualTo(unseenWrong);
  }

  private Score alone(ModelOutput model, List<Fault> faults, int sizes) {
    Score score = new Score();
    for (Fault fault : faults) {
      for (int n = 0; n < sizes && fault.fits().test(model); n++) {
        score.plant(model, List.of(fault), random);
      }
    }
    return score;
  }

  /** Rounding must come last, and would then hide a small fault, so it is in no pair. */
  private Score inPairs(ModelOutput model) {
    List<Fault> faults =
        TunedFaults.ALL.stream()
            .filter(one -> one.fits().test(model) && !one.kind().equals("rounding"))
            .toList();
    Score score = new Score();
    for (int n = 0; n < PAIRS; n++) {
      int later = 1 + random.nextInt(faults.size() - 1);
      score.plant(model, List.of(faults.get(later), faults.get(random.nextInt(later))), random);
    }
    return score;
  }
}

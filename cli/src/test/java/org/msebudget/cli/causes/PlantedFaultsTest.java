package org.msebudget.cli.causes;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.causes.Cause;
import org.msebudget.core.testing.Outside;

/**
 * Plants every kind of fault at seeded sizes, alone and in pairs, and counts what is named. With
 * the slow tests it prints the table of docs/causes.md.
 */
class PlantedFaultsTest {
  private static final int SIZES = Boolean.getBoolean("msebudget.slow") ? 10 : 2;

  private static final class Score {
    int planted;
    int named;

    @Override
    public String toString() {
      return named + " of " + planted;
    }
  }

  private final SplittableRandom random = new SplittableRandom(Long.getLong("msebudget.seed", 13));
  private final Map<String, Score> scores = new LinkedHashMap<>();
  private final List<String> missed = new ArrayList<>();
  private final List<String> wrong = new ArrayList<>();

  @Test
  void inTheDemo() {
    plantAll("demo", ModelOutput.ofDemo());
  }

  @ParameterizedTest
  @EnabledIfSystemProperty(named = "msebudget.slow", matches = "true")
  @CsvSource({
    "speedy_global.nc, turbulence cloud=pr+prsn radiation dynamics",
    "mitgcm_cs32.nc, cloud=pr+prsn-heat:rain_enthalpy radiation turbulence dynamics",
    "isca_frierson.nc, convection=pr:pr_convection condensation=pr-pr:pr_convection radiation damping=heat:heat_damping diffusion=hfls+hfss+heat:heat_diffusion spectral=core massfix=fixer energyfix=fixer waterfix=fixer"
  })
  void inARealModel(String file, String schemes) {
    plantAll(file, ModelOutput.ofFile(Outside.speedy(file), schemes));
  }

  private void plantAll(String name, ModelOutput model) {
    assertThat(model.causes())
        .as("before any is planted")
        .allMatch(cause -> cause.kind().equals(Cause.UNKNOWN));
    List<Fault> faults = Arrays.stream(Fault.values()).filter(fault -> fault.fits(model)).toList();
    for (Fault fault : faults) {
      for (int n = 0; n < SIZES; n++) {
        plant(model, List.of(fault), fault.name());
      }
    }
    List<String> missedAlone = List.copyOf(missed);
    List<String> wrongAlone = List.copyOf(wrong);
    int alone = scores.values().stream().mapToInt(score -> score.planted).sum();
    // Rounding replaces the integrals, and so would undo a fault that came before it.
    List<Fault> paired =
        faults.stream()
            .filter(f -> f != Fault.ROUNDING && !f.kind().equals(Cause.UNKNOWN))
            .toList();
    for (int a = 0; a < paired.size(); a++) {
      for (Fault other : paired.subList(0, a)) {
        plant(model, List.of(paired.get(a), other), "in pairs");
      }
    }
    System.out.println(
        name + ": " + scores + ", wrong in pairs: " + (wrong.size() - wrongAlone.size()));
    assertThat(wrong).isEmpty();
    assertThat(missedAlone).hasSizeLessThanOrEqualTo(alone / 20);
  }

  private void plant(ModelOutput clean, List<Fault> faults, String row) {
    ModelOutput model = clean.copy();
    Map<String, Double> truth = new HashMap<>();
    faults.forEach(fault -> truth.put(fault.kind(), fault.plant(model, random)));
    List<Cause> causes = model.causes();
    String story =
        faults
            + " "
            + truth
            + " gave "
            + causes.stream().map(cause -> cause.kind() + ": " + cause.text()).toList();
    Score score = scores.computeIfAbsent(row, key -> new Score());
    truth.forEach(
        (kind, value) -> {
          boolean named =
              causes.stream()
                  .anyMatch(cause -> cause.kind().equals(kind) && hasValue(cause, value));
          score.planted++;
          score.named += named ? 1 : 0;
          if (!named) {
            missed.add(story);
          }
        });
    // Of two that are said to fit alike, one must be right.
    boolean rightAmongAlike =
        causes.stream().anyMatch(cause -> isOneOfAlike(cause) && truth.containsKey(cause.kind()));
    if (causes.stream()
        .anyMatch(
            cause ->
                !cause.kind().equals(Cause.UNKNOWN)
                    && !truth.containsKey(cause.kind())
                    && !(isOneOfAlike(cause) && rightAmongAlike))) {
      wrong.add(story);
    }
  }

  private static boolean isOneOfAlike(Cause cause) {
    return cause.text().contains("fits alike");
  }

  private static boolean hasValue(Cause cause, double value) {
    return Double.isNaN(value) || Math.abs(cause.value().orElseThrow() / value - 1) < 1e-3;
  }
}

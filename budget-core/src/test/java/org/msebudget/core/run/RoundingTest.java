package org.msebudget.core.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.testing.Specs;

/** The tolerance of 32-bit input against the noise that rounding a column really gives. */
class RoundingTest {
  private static final int COLUMNS = 20_000;
  private static final double STEP = 20;

  private static Specs single(int layers) {
    Specs specs = new Specs();
    specs.levels = Specs.sigma(layers);
    specs.stepSeconds = STEP;
    specs.thresholds = Thresholds.DEFAULT.withRounding(Rounding.SINGLE);
    return specs;
  }

  /** Takes the power of sigma by which the layers thin out upward. */
  @ParameterizedTest
  @CsvSource({"8, 1", "25, 1", "25, 2", "70, 4", "137, 3"})
  void theToleranceIsFarBeyondTheNoiseButWithinThreeTimesItsWorst(int layers, double power) {
    RunSpec spec = single(layers).build();
    Constants c = spec.constants();
    SplittableRandom random = new SplittableRandom(layers);
    double worst = 0;
    double squares = 0;
    for (int column = 0; column < COLUMNS; column++) {
      double leak = 0;
      for (int k = 0; k < layers; k++) {
        double sigma = Math.pow((k + 1.0) / layers, power);
        double mass = 1e5 * (sigma - Math.pow((double) k / layers, power)) / c.gravity();
        for (int side = -1; side <= 1; side += 2) {
          double t = Math.max(200, 300 * Math.pow(sigma, 0.17)) + random.nextDouble();
          double q = 0.02 * Math.pow(sigma, 3) * (0.9 + random.nextDouble() / 10);
          leak += side * mass * (c.cp() * ((float) t - t) + c.lv() * ((float) q - q)) / STEP;
        }
      }
      worst = Math.max(worst, Math.abs(leak));
      squares += leak * leak;
    }
    // One column in 1e10 lies 6.5 standard deviations out.
    assertThat(spec.tolerance()).isBetween(6.5 * Math.sqrt(squares / COLUMNS), 3 * worst);
  }

  @Test
  void aPressureThatPhysicsLeavesAloneAddsNoNoiseUnlessItIsPacked() {
    Specs specs = single(25);
    assertThat(Tolerance.of(specs.build(), Law.MASS).widened()).isFalse();
    specs.thresholds = Thresholds.DEFAULT.withRounding(new Rounding(0, 0, 0.4, 0));
    assertThat(Tolerance.of(specs.build(), Law.MASS).widened()).isTrue();
  }
}

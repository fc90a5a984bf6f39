package org.msebudget.archive.snapshots.vocabulary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.msebudget.core.units.ParsedUnits;

class ParsedUnitsFuzzTest {
  static Stream<Arguments> seeds() {
    return Stream.of(
            "kg/(m^2 s)",
            "10^-3 kg kg**-1",
            "Wm-2",
            "degrees_C",
            "m of water equivalent",
            "(0 - 1)",
            "mm per day",
            "W m^{-2}")
        .map(text -> Arguments.of((Object) text.getBytes(UTF_8)));
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "15s")
  void anyTextIsRefusedOrGivesUnitsThatCanBeSpelledAgain(byte[] bytes) {
    ParsedUnits.parse(new String(bytes, UTF_8))
        .ifPresent(
            units -> {
              assertThat(units.scale()).isPositive().isFinite();
              ParsedUnits again =
                  ParsedUnits.of(
                      "kg^"
                          + units.kg()
                          + " m^"
                          + units.m()
                          + " s^"
                          + units.s()
                          + " K^"
                          + units.kelvin());
              assertThat(again.isLike(units)).isTrue();
            });
  }
}

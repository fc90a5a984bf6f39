package org.msebudget.archive.snapshots.vocabulary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.core.units.ParsedUnits;

class ParsedUnitsTest {
  /** What a value of 1 comes to in SI, with the powers of kg, m, s and K. */
  @ParameterizedTest
  @CsvSource({
    "1, 0, 0, 0, 1, K|k|kelvin|degK|deg_K|degrees Kelvin|°K|[K]",
    "274.15, 0, 0, 0, 1, degC|C|°C|Celsius|deg C|degrees_C|degree_Celsius|deg. C|℃",
    "100, 1, -1, -2, 0, hPa|mb|mbar|MB|millibars|hectopascal|100 Pa|10^2 Pa|1e2 N/m2",
    "1, 0, 0, 0, 0, 1|kg/kg|kg kg-1|kg kg**-1|kgkg-1|kg.kg-1|kg kg^-1|kg H2O/kg air|g/g|(0 - 1)|0-1|fraction|~|1.0",
    "0.001, 0, 0, 0, 0, g/kg|g kg-1|gkg-1|1e-3|0.001|10^-3 kg/kg|10**-3|g kg⁻¹",
    "0.01, 0, 0, 0, 0, %|percent|Percent",
    "1, 0, 1, -1, 0, m/s|m s-1|ms-1|m.s-1|m s**-1|m/sec|meters per second|M/S|m s^{-1}|m s^(-1)|m*s^-1",
    "1, 1, 0, -3, 0, W/m2|W m-2|Wm-2|W/m^2|W m**-2|W/m²|watt/m2|J/m2/s|W m−2|W / m2|W/M**2",
    "1, 1, -2, -1, 0, kg/m2/s|kg m-2 s-1|kg/(m2 s)|kg/(m^2*s)|kgm-2s-1|kg (m2 s)-1|kg m^-2 s^-1",
    "1.1574074074074074e-8, 0, 1, -1, 0, mm/day|mm d-1|mm day**-1|mm/d|millimeters per day|mmday-1",
    "1, 0, 2, -2, 0, m2/s2|m**2 s**-2|m2 s-2|J/kg|(m/s)^2",
    "1, 0, 1, 0, 0, m|meters|gpm|m of water equivalent",
    "1, 1, -1, -3, 0, Pa/s|Pa s-1|Pas-1|Pa s**-1"
  })
  void readsTheUsualSpellings(double one, int kg, int m, int s, int kelvin, String spellings) {
    for (String spelled : spellings.split("\\|", -1)) {
      assertThat(ParsedUnits.parse(spelled)).as(spelled).isPresent();
      ParsedUnits units = ParsedUnits.of(spelled);
      assertThat(units.toSi(1)).as(spelled).isCloseTo(one, withinPercentage(1e-12));
      assertThat(new int[] {units.kg(), units.m(), units.s(), units.kelvin()})
          .as(spelled)
          .containsExactly(kg, m, s, kelvin);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "degF",
        "knots",
        "m/",
        "(m",
        "m)",
        "()",
        "m^",
        "0",
        "10-3",
        "1e99^99",
        "ppmv",
        "mPa",
        "kg//kg",
        "m s-100",
        "degC/day"
      })
  void refusesWhatItCannotBeSureOf(String spelled) {
    assertThat(ParsedUnits.parse(spelled)).isEmpty();
  }
}

package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Tolerance;

/** What a file says of its model's laws: named fluxes, species of water, energy and tolerances. */
class NamedFluxesTest extends WithPlainCase {
  private static final String FLUX = "time lat lon";
  private static final String STATE = "time boundary lev lat lon";

  private TestFile schemes(String list) {
    return file.global("schemes", list);
  }

  /** Snow in two parts, as CAM has it. */
  private TestFile twoSnows(String list) {
    return schemes(list)
        .convert("prsn", 0.25e-3, "m/s")
        .rename("prsn=PRECSC")
        .merge(fresh().convert("prsn", 0.75e-3, "m/s").keep("prsn").rename("prsn=PRECSL"));
  }

  @Test
  void readsEachFromItsVariableWithItsUnitsAndSign() {
    schemes(
            "turbulence=hfls:wet+hfss:dry cloud=pr:rain+prsn-heat:carried radiation=rad:sw+rad:lw dynamics")
        .rename("hfls=wet hfss=DRY pr=fallen rad=lw")
        .convert("wet", 1 / PlainCase.CONSTANTS.lv(), "kg m-2 s-1")
        .map("DRY", x -> -x)
        .attribute("DRY", "positive", "down")
        .convert("fallen", 86_400, "mm/day")
        .convert("lw", -1800, "J m-2")
        .put("sw", FLUX, null, at -> 70_000)
        .put("carried", FLUX, "W m-2", at -> 3 + at[2]);
    Reading reading =
        read(file, "var.rain=fallen", "positive.lw=up", "units.sw=g s-3", "accumulated=true");
    Map.of("wet", "hfls", "dry", "hfss", "rain", "pr", "lw", "rad")
        .forEach(
            (name, standard) ->
                assertThat(reading.fields.get("2/" + name))
                    .as(name)
                    .containsExactly(
                        plain.fields.get("2/" + standard),
                        within(name.equals("rain") ? 1e-18 : 1e-12)));
    assertThat(reading.fields.get("1/sw")).containsOnly(70);
    assertThat(reading.fields.get("1/carried")).startsWith(3, 4, 5);
    assertThat(reading.spec.fluxes()).containsExactly(Flux.PRSN, Flux.DISSIPATION);
  }

  @Test
  void takesThePartsOfAFluxInItsPlace() {
    Reading reading = read(twoSnows("turbulence deep=prsn:PRECSC micro=prsn:PRECSL+rad dynamics"));
    assertThat(reading.spec.fluxNames()).contains("PRECSC", "PRECSL").doesNotContain("prsn");
    assertThat(reading.fields.get("0/PRECSC")[9])
        .isCloseTo(plain.fields.get("0/prsn")[9] / 4, within(1e-20));
    assertThat(reading.notes).isEmpty();
  }

  @Test
  void saysHowToClaimTheRestOfAFluxThatANamedOneReplaces() {
    schemes("turbulence deep=pr:showers+prsn radiation dynamics")
        .put("showers", FLUX, "mm/day", at -> 1);
    assertThat(read(file).notes).contains("No scheme answers for pr", "NAME=pr-pr:showers");
  }

  @Test
  void rewritesAListThatHasVariablesForKinds() {
    twoSnows("pbl=hfls+hfss+drag deep=precsc micro=precsl+rad dynamics")
        .put("drag", FLUX, "W/m2", at -> 1);
    refusal(write(file))
        .endsWith(
            "schemes = pbl=hfls+hfss+heat:drag deep=prsn:PRECSC micro=prsn:PRECSL+rad dynamics");
    refusal(write(schemes("pbl=hfsl a b dynamics"))).contains("'hfsl' is no kind of flux");
  }

  @Test
  void namesAllThatNoSchemeAnswersForInOneMessage() {
    refusal(write(twoSnows("a b c dynamics")))
        .contains(
            "NAME=hfls",
            "NAME=hfss",
            "NAME=rad",
            "NAME=prsn:PRECSC and NAME=prsn:PRECSL",
            "--var rad=none");
    Path half = write(schemes("turbulence deep=prsn:PRECSC radiation dynamics"));
    refusal(half).contains("NAME=prsn:PRECSL", "--var precsl=none");
    assertThat(Reading.of(half, "var.precsl=none").spec.fluxNames()).contains("PRECSC");
  }

  @Test
  void refusesAVariableThatWouldCountTwice() {
    refusal(write(twoSnows("turbulence cloud deep=prsn:PRECSC+rad dynamics")))
        .contains("PRECSC counts twice, in cloud=prsn and deep=prsn:PRECSC");
    assertThat(
            read(schemes("turbulence micro=prsn-prsn:PRECSC deep=prsn:PRECSC+rad dynamics"))
                .spec
                .fluxNames())
        .contains("prsn", "PRECSC");
  }

  @Test
  void namesAFluxThatTheFileLacks() {
    Path path =
        write(
            schemes("turbulence cloud radiation=rad+heat:nudging dynamics")
                .put("nudgng", FLUX, "W m-2", at -> 1));
    refusal(path)
        .contains("heat:nudging", "no variable 'nudging'", "is it nudgng?", "--var nudging=NAME");
    refusal(List.of(path), "var.nudging=none").contains("cannot be left out");
    refusal(List.of(path), "var.other=nudgng").contains("no option 'var.other'");
  }

  private TestFile withSpecies(String ice, String snow, String liquid, String rain) {
    return file.merge(
            fresh()
                .convert("qi", 750, "g/kg")
                .map("ql", x -> x / 2)
                .keep("qi", "ql")
                .rename("qi=" + snow + " ql=" + rain))
        .map("qi", x -> x / 4)
        .map("ql", x -> x / 2)
        .rename("qi=" + ice + " ql=" + liquid);
  }

  @ParameterizedTest
  @CsvSource({
    "CLDICE, SNOWQM, CLDLIQ, RAINQM",
    "ice_wat, graupel, liq_wat, rainwat",
    "icmr, snmr, clwmr, rwmr",
    "ciwc, cswc, clwc, crwc"
  })
  void addsUpSpeciesByTheirUsualNames(String ice, String snow, String liquid, String rain) {
    assertThat(read(withSpecies(ice, snow, liquid, rain)).isNear(plain, 1e-15).notes).isEmpty();
  }

  @Test
  void addsUpTheSpeciesThatTheUserNames() {
    Path path = write(withSpecies("a", "SNOWQM", "c", "d"));
    Reading.of(path, "var.qi=a + SNOWQM", "var.ql=c+d").isNear(plain, 1e-15);
    assertThat(Reading.of(path, "var.qi=a").fields.get("0/0/qi")[0])
        .isEqualTo(plain.fields.get("0/0/qi")[0] / 4);
    refusal(path, "var.qi=a+a").contains("a counts twice");
    refusal(path, "var.ql=c+SNOWQM").contains("SNOWQM counts twice");
    refusal(path, "var.qi=a+hail").contains("no variable 'hail'");
  }

  @Test
  void passesOverRainThatIsNotGivenAtTheBoundaries() {
    assertThat(read(file.put("RAINQM", "time lev lat lon", "kg/kg", at -> 1e-5)).is(plain).notes)
        .contains("Not read: 'RAINQM'");
  }

  @Test
  void takesTheEnergyAndTolerancesFromAttributesAndSettings() {
    file.global("cp_vapor", 1810.0)
        .global("cp_ice", 2117.27)
        .global("leak_energy", "total")
        .global("tolerance", "0.02,cloud=20,water=0.5");
    RunSpec spec = read(file, "cp_ice=2106", "gas_constant_vapor=4.615d2").spec;
    assertThat(spec.options().numbers())
        .isEqualTo(
            Map.of(
                Option.CP_VAPOR, 1810.0, Option.CP_ICE, 2106.0, Option.GAS_CONSTANT_VAPOR, 461.5));
    assertThat(spec.energy().totalLeaks()).isTrue();
    assertThat(Tolerance.of(spec, Law.ENERGY, "cloud").limit()).isEqualTo(20);
    assertThat(Tolerance.of(spec, Law.WATER).limit()).isEqualTo(0.5);
    assertThat(Tolerance.of(spec, Law.ENERGY).limit()).isEqualTo(0.02);
  }

  @Test
  void refusesOptionsThatContradictEachOtherOrTheFile() {
    refusal(write(fresh()), "air_mass=moist").contains("cloud=pr+prsn");
    refusal(write(fresh()), "tolerance=0.01,clod=3").contains("'clod'", "cloud");
    refusal(write(fresh().global("air_mass", "wet")))
        .contains("global attribute air_mass", "fixed or moist");
    refusal(write(fresh().global("air_mass", "fixed").global("humidity", "mixing_ratio")))
        .contains("contradicts");
    IntStream.range(0, 3 * 192)
        .forEach(n -> file.set("u", 0, n / 192, 1, n / 48 % 4, n / 8 % 6, n % 8));
    refusal(write(file), "leak_energy=total").contains("winds are given only beside");
  }

  @Test
  void takesAMixingRatioWhereTheRunDeclaresOne() {
    Path path =
        write(
            schemes("turbulence cloud=pr+prsn radiation dynamics")
                .attribute("qv", "standard_name", "humidity_mixing_ratio"));
    refusal(path).contains("humidity = mixing_ratio");
    assertThat(Reading.of(path, "humidity=mixing_ratio").spec.energy().mixingRatios()).isTrue();
  }

  @Test
  void takesAConstantPackedFieldAsExact() {
    file.map("prsn", x -> 0).pack("prsn", 1, 0).map("qi", x -> 1e-5).pack("qi", 1, 1e-5);
    assertThat(read(file).spec.thresholds().rounding()).isEqualTo(Rounding.NONE);
    file.map("prsn", x -> 0).attribute("prsn", "scale_factor", 1e-6).set("prsn", 1, 2, 5, 7);
    assertThat(read(file).spec.thresholds().rounding().flux())
        .isCloseTo(0.5e-6 * PlainCase.CONSTANTS.lf(), within(1e-12));
  }

  @Test
  void takesDoublesThatHoldFloatsAsFloats() {
    String[] names = {"T", "qv", "ps"};
    Arrays.stream(names).forEach(name -> file.map(name, x -> (float) x));
    Reading widened = read(file);
    assertThat(widened.spec.thresholds().rounding())
        .isEqualTo(read(fresh().single(names)).spec.thresholds().rounding())
        .isNotEqualTo(Rounding.NONE);
    assertThat(widened.notes).contains("T is stored in 64 bits but holds 32-bit values");
    assertThat(
            read(fresh().put("T", STATE, "K", at -> 250 + at[2] / 4.0))
                .spec
                .thresholds()
                .rounding())
        .isEqualTo(Rounding.NONE);
  }

  @Test
  void widensForPackedRainAndLiquid() {
    double rain = 0.5e-7 * PlainCase.CONSTANTS.lv();
    assertThat(Tolerance.of(read(fresh().pack("pr", 1e-7, 0)).spec, Law.WATER).limit())
        .isCloseTo(rain, within(1e-9));
    assertThat(read(fresh().pack("ql", 1e-8, 0)).spec.thresholds().rounding().humidity())
        .isEqualTo(0.5e-8);
  }
}

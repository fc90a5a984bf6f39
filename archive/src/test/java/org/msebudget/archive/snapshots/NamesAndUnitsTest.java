package org.msebudget.archive.snapshots;

import static org.assertj.core.api.Assertions.assertThat;
import static org.msebudget.archive.snapshots.Reading.refusal;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.msebudget.archive.snapshots.testing.PlainCase;
import org.msebudget.archive.snapshots.testing.TestFile;
import org.msebudget.core.quantity.Flux;

class NamesAndUnitsTest extends WithPlainCase {
  private static final double ROUNDING = 1e-14;
  private static final double GRAVITY = PlainCase.CONSTANTS.gravity();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "T=ta qv=hus qi=cli ql=clw u=ua v=va omega=wap zs=orog",
        "qv=Q qi=CLDICE ql=CLDLIQ u=U v=V omega=OMEGA ps=PS sftlf=LANDFRAC hfls=LHFLX hfss=SHFLX pr=PRECT",
        "T=temp qv=q qi=qci ql=qcl ps=prsurf zs=topog pr=prec prsn=snowfall lev=plm",
        "T=t qv=q qi=ciwc ql=clwc omega=w ps=sp sftlf=lsm pr=mtpr prsn=msr lat=latitude lon=longitude time=valid_time lev=model_level",
        "T=TA qv=Hus ps=Ps rad=RAD ak=AK bk=BK lat=LAT lon=Lon time=Time boundary=BOUNDARY"
      })
  void knowsTheUsualNames(String names) {
    read(file.rename(names)).is(plain);
  }

  @Test
  void prefersAStandardNameAndTellsLayersFromTheSurface() {
    file.rename("T=a ps=b lat=y lon=x time=n lev=k")
        .attribute("a", "standard_name", "air_temperature")
        .attribute("b", "standard_name", "surface_air_pressure")
        .put("T", "n boundary k y x", "K", at -> 300)
        .put("tas", "n y x", "K", at -> 280)
        .attribute("tas", "standard_name", "air_temperature");
    assertThat(read(file).is(plain).notes).contains("T is read from a", "Not read: 'T, tas'");
  }

  @Test
  void takesTheUsersWordForAName() {
    Path path = write(file.rename("T=warmth ak=A bk=B"));
    refusal(path).contains("--var T=NAME");
    refusal(List.of(path), "var.T=warmht").contains("--var T", "no variable 'warmht'");
    Reading.of(path, "var.t=WARMTH", "var.ak=A", "var.bk=B").is(plain);
    assertThat(read(fresh(), "var.rad=none").spec.fluxes()).doesNotContain(Flux.RAD);
  }

  @Test
  void refusesToChooseBetweenTwoVariables() {
    Path path = write(file.rename("T=ta").put("temp", "time boundary lev lat lon", "K", at -> 250));
    refusal(path).contains("ta, temp", "--var T=NAME");
    Reading.of(path, "var.T=ta").is(plain);
  }

  @Test
  void refusesAQuantityThatOnlyLooksRight() {
    refusal(write(fresh().attribute("T", "standard_name", "air_potential_temperature")))
        .contains("potential temperature");
    refusal(write(fresh().attribute("qv", "standard_name", "humidity_mixing_ratio")))
        .contains("specific_humidity");
    refusal(write(fresh().map("T", t -> t / 7))).contains("potential temperature");
    assertThat(read(fresh().rename("omega=W").attribute("W", "units", "m/s")).fields)
        .doesNotContainKey("0/3/omega");
  }

  @Test
  void doesNotPassOverAMisspeltOptionalVariable() {
    Path path = write(file.rename("prsn=prns"));
    refusal(path).contains("--var prsn=prns", "--var prsn=none");
    Reading.of(path, "var.prsn=prns").is(plain);
    assertThat(Reading.of(path, "var.prsn=none").notes).contains("snow that falls shows as a leak");
    assertThat(read(fresh().rename("qi=qice")).notes).contains("Not read: 'qice'. Taken as 0: qi");
  }

  @ParameterizedTest
  @CsvSource({
    "ps, 0.01, hPa", "ps, 0.01, mb", "ak, 0.01, millibars", "qv, 1000, g/kg", "qi, 1000, g kg**-1",
        "zs, 0.001, km",
    "pr, 86400, mm/day", "prsn, 0.001, m/s", "sftlf, 100, %", "omega, 864, hPa/day",
        "hfss, 1, W/m^2", "u, 100, cm/s"
  })
  void convertsUnits(String name, double factor, String units) {
    read(file.convert(name, factor, units)).isNear(plain, ROUNDING);
  }

  @Test
  void convertsCelsiusGeopotentialAndEvaporation() {
    file.map("T", t -> t - 273.15)
        .attribute("T", "units", "degC")
        .convert("zs", GRAVITY, "m2/s2")
        .convert("hfls", 1 / PlainCase.CONSTANTS.lv(), "kg/m2/s")
        .rename("zs=PHIS hfls=QFLX");
    read(file).isNear(plain, ROUNDING);
    file.put("LHFLX", "time lat lon", "W/m2", at -> 90);
    assertThat(read(file).notes).contains("--var hfls=QFLX");
    read(file, "var.hfls=QFLX").isNear(plain, ROUNDING);
  }

  @ParameterizedTest
  @CsvSource({
    "ps, 0.01, Pa, hPa",
    "ps, 1, hPa, Pa",
    "qv, 1000, kg kg-1, g/kg",
    "qv, 1, g/kg, kg kg-1",
    "T, 1, degC, K",
    "zs, 0.001, m, km",
    "zs, 9.81, m, m2 s-2",
    "pr, 86400, kg m-2 s-1, mm/day",
    "sftlf, 100, 1, %",
    "sftlf, 1, %, 1",
    "ak, 0.01, Pa, hPa"
  })
  void refusesValuesThatContradictTheirUnitsAndNamesTheLikelyOnes(
      String name, double factor, String claimed, String real) {
    Path path = write(file.convert(name, factor, claimed));
    refusal(path).contains("likely", "--units", name + "=" + real);
    Reading.of(path, "units." + name + "=" + real).isNear(plain, ROUNDING);
  }

  @Test
  void takesAnotherPlanetOnlyOnRequest() {
    Path mars = write(file.map("ps", p -> p / 150).map("ak", a -> a / 150));
    refusal(mars).contains("--allow-implausible");
    assertThat(Reading.of(mars, "allow-implausible=true").fields.get("0/0/ps")[0])
        .isBetween(600.0, 700.0);
    refusal(write(file.set("T", -1, 0, 0, 0, 0, 0)), "allow-implausible=true")
        .contains("must be above 0 K");
  }

  @Test
  void namesUnitsThatItCannotUse() {
    refusal(write(fresh().attribute("ps", "units", "furlongs")))
        .contains("'furlongs'", "--units ps=");
    refusal(write(fresh().attribute("rad", "units", "K/day")))
        .contains("cannot be converted to W m-2");
    refusal(write(fresh().rename("zs=zatmo").attribute("zatmo", "units", null)))
        .contains("no units", "--units zs=");
    assertThat(read(fresh().attribute("T", "units", null)).is(plain).notes)
        .contains("T has no units");
  }

  private static TestFile downward() {
    return fresh().map("hfls", x -> -x).map("hfss", x -> -x);
  }

  @Test
  void turnsFluxesThatAreMarkedDownward() {
    read(downward()
            .attribute("hfls", "positive", "down")
            .attribute("hfss", "standard_name", "surface_downward_sensible_heat_flux"))
        .is(plain);
    read(downward().rename("hfss=sensht"), "positive.hfls=down").is(plain);
    read(fresh().attribute("rad", "positive", "down").attribute("hfls", "positive", "up"))
        .is(plain);
  }

  @Test
  void refusesASignThatIsInDoubt() {
    refusal(write(downward())).contains("hfls", "likely positive downward", "--positive hfls=down");
    refusal(write(downward().select("lat", 2, 3).rename("hfls=lhflx")))
        .contains("--positive hfls=down");
    refusal(write(fresh().attribute("hfss", "long_name", "Downward heat flux")))
        .contains("long_name", "--positive hfss=");
    Path cooling = write(fresh().map("rad", x -> -x).attribute("rad", "positive", "up"));
    refusal(cooling).contains("--positive rad=up");
    Reading.of(cooling, "positive.rad=up").is(plain);
  }

  @Test
  void readsEra5sTotalsOnlyWhenToldTheirPeriod() {
    Path path =
        write(
            downward()
                .convert("hfls", 1800, "J m**-2")
                .convert("hfss", 1800, "J m**-2")
                .convert("pr", 1.8, "m")
                .attribute("hfls", "standard_name", "surface_upward_latent_heat_flux")
                .rename("hfls=slhf hfss=sshf pr=tp"));
    refusal(path).contains("slhf", "--accumulated");
    assertThat(Reading.of(path, "accumulated=true").isNear(plain, ROUNDING).notes)
        .contains("slhf is taken as positive downward");
  }

  /** The others come with their weights in the sum, and the first holds what is left of rad. */
  @ParameterizedTest
  @CsvSource({
    "rsdt, 'rsut -1 rlut -1 rsds -1 rsus 1 rlds -1 rlus 1'",
    "FSNT, 'FLNT -1 FSNS -1 FLNS 1'",
    "srnf_toa, 'trnf_toa 1 srtrnf_grnd -1'",
    "mtnswrf, 'mtnlwrf 1 msnswrf -1 msnlwrf -1'",
    "rtmt, 'rss -1 rlds -1 rlus 1'"
  })
  void addsUpRadiationAtTheTopAndTheSurface(String first, String others) {
    String[] words = others.split(" ", -1);
    for (int n = 0; n < words.length; n += 2) {
      double value = 37 + 11 * n;
      double weight = Double.parseDouble(words[n + 1]);
      file.put(words[n], "time lat lon", "W m-2", at -> value)
          .map("rad", rad -> rad - weight * value);
    }
    read(file.rename("rad=" + first)).isNear(plain, ROUNDING);
    assertThat(read(file.remove(words[0])).notes)
        .contains("cannot be formed without", "radiation is unverified");
  }

  @Test
  void addsUpCamsPrecipitation() {
    file.convert("pr", 0.25e-3, "m/s")
        .convert("prsn", 0.5e-3, "m/s")
        .rename("pr=PRECC prsn=PRECSC");
    file.merge(
        fresh()
            .convert("pr", 0.75e-3, "m/s")
            .convert("prsn", 0.5e-3, "m/s")
            .keep("pr", "prsn")
            .rename("pr=PRECL prsn=PRECSL"));
    read(file).isNear(plain, ROUNDING);
    refusal(write(file.remove("PRECSL"))).contains("cannot be formed without precsl");
  }

  @Test
  void readsCamsHybridCoefficients() {
    file.convert("ak", 1e-5, null).rename("ak=hyai bk=hybi");
    refusal(write(file)).contains("share of P0");
    read(file.put("P0", "", "hPa", at -> 1000)).isNear(plain, ROUNDING);
    read(fresh().rename("ak=hyai bk=hybi")).is(plain);
  }

  @Test
  void followsFormulaTermsToTheInterfaces() {
    TestFile source = fresh();
    file.remove("ak", "bk")
        .dimension("nv", 2)
        .put("lev", "lev", "1", at -> at[0])
        .attribute("lev", "formula_terms", "ap: am b: bm ps: ps")
        .put("am", "lev", "Pa", at -> 10)
        .put("bm", "lev", "1", at -> 0.1 + 0.2 * at[0])
        .put("lev_bnds", "lev nv", "1", at -> at[0] + at[1])
        .attribute("lev_bnds", "formula_terms", "ap: ai b: bi ps: ps")
        .put("ai", "lev nv", "Pa", at -> source.get("ak", at[0] + at[1]))
        .put("bi", "lev nv", "1", at -> source.get("bk", at[0] + at[1]));
    read(file).is(plain);
    read(file.reverse("lev")).is(plain);
    refusal(write(file.remove("lev_bnds"))).contains("am and bm", "midpoints");
  }

  @Test
  void readsSigmaLevelsUnderALid() {
    file.remove("ak")
        .rename("bk=s")
        .put("lid", "", "hPa", at -> 10)
        .attribute("s", "formula_terms", "sigma: s ps: ps ptop: lid");
    assertThat(read(file).spec.levels().ak()).containsExactly(1000, 950, 650, 250, 0);
  }
}

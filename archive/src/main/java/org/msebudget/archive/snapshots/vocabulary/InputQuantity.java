package org.msebudget.archive.snapshots.vocabulary;

import static org.msebudget.core.units.Measure.CONDENSATE;
import static org.msebudget.core.units.Measure.ENERGY_FLUX;
import static org.msebudget.core.units.Measure.HEATING;
import static org.msebudget.core.units.Measure.WATER_FLUX;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.option.Setting;
import org.msebudget.core.units.Measure;

/**
 * What may be read from a file, with its CF standard names and then its usual names in CMIP, CAM,
 * ModelE, ERA5, GFDL's models and the UFS. A minus marks a name under which a flux is counted the
 * other way.
 */
public final class InputQuantity {
  private static final List<InputQuantity> ALL = new ArrayList<>();

  public static final InputQuantity T =
      add("T", Shape.LAYERS, Measure.TEMPERATURE, "air_temperature", "ta temp temperature tmp");
  public static final InputQuantity QV =
      add("qv", Shape.LAYERS, Measure.VAPOUR, "specific_humidity", "hus q sphum spfh");
  public static final InputQuantity QI =
      add(
          "qi",
          Shape.LAYERS,
          CONDENSATE,
          "mass_fraction_of_cloud_ice_in_air",
          "cli cldice qci ciwc ice_wat icmr");
  public static final InputQuantity QL =
      add(
          "ql",
          Shape.LAYERS,
          CONDENSATE,
          "mass_fraction_of_cloud_liquid_water_in_air",
          "clw cldliq qcl clwc liq_wat clwmr");
  public static final InputQuantity QSNOW =
      add(
          "qsnow",
          Shape.LAYERS,
          CONDENSATE,
          "mass_fraction_of_snow_in_air",
          "snowqm snowwat snmr cswc");
  public static final InputQuantity QGRAUPEL =
      add(
          "qgraupel",
          Shape.LAYERS,
          CONDENSATE,
          "mass_fraction_of_graupel_in_air",
          "grauqm graupel grle");
  public static final InputQuantity QRAIN =
      add(
          "qrain",
          Shape.LAYERS,
          CONDENSATE,
          "mass_fraction_of_rain_in_air",
          "rainqm rainwat rwmr crwc");
  public static final InputQuantity U =
      add("u", Shape.LAYERS, Measure.WIND, "eastward_wind", "ua ub ucomp ugrd");
  public static final InputQuantity V =
      add("v", Shape.LAYERS, Measure.WIND, "northward_wind", "va vb vcomp vgrd");
  public static final InputQuantity OMEGA =
      add(
          "omega",
          Shape.LAYERS,
          Measure.OMEGA,
          "lagrangian_tendency_of_air_pressure vertical_air_velocity_expressed_as_tendency_of_pressure",
          "wap w");
  public static final InputQuantity PS =
      add(
          "ps",
          Shape.SURFACE,
          Measure.PRESSURE,
          "surface_air_pressure",
          "sp prsurf p_surf pressfc");
  public static final InputQuantity DP =
      add(
          "dp",
          Shape.LAYERS,
          Measure.THICKNESS,
          "air_pressure_thickness",
          "pdel delp dpres pseudo_density");
  public static final InputQuantity RHO =
      add("rho", Shape.LAYERS, Measure.DENSITY, "air_density", "");
  public static final InputQuantity W =
      add("w", Shape.LAYERS, Measure.WIND, "upward_air_velocity", "wa");
  public static final InputQuantity WI = add("wi", Shape.LAYERS, Measure.WIND, "", "");
  public static final InputQuantity P =
      add("p", Shape.LAYERS, Measure.LAYER_PRESSURE, "air_pressure", "pres pressure prs");
  public static final InputQuantity SINALPHA = add("sinalpha", Shape.FIXED, Measure.SINE, "", "");
  public static final InputQuantity COSALPHA = add("cosalpha", Shape.FIXED, Measure.SINE, "", "");
  public static final InputQuantity ZS =
      add(
          "zs",
          Shape.FIXED,
          Measure.HEIGHT,
          "surface_altitude surface_geopotential",
          "orog phis topog zatmo z zsurf hgtsfc");
  public static final InputQuantity SFTLF =
      add(
          "sftlf",
          Shape.FIXED,
          Measure.FRACTION,
          "land_area_fraction land_binary_mask",
          "landfrac landfr lsm land_mask");
  public static final InputQuantity HFLS =
      add(
          "hfls",
          Shape.UPWARD,
          ENERGY_FLUX,
          "surface_upward_latent_heat_flux -surface_downward_latent_heat_flux",
          "lhflx lhtfl -slhf -mslhf -avg_slhtf");
  public static final InputQuantity HFSS =
      add(
          "hfss",
          Shape.UPWARD,
          ENERGY_FLUX,
          "surface_upward_sensible_heat_flux -surface_downward_sensible_heat_flux",
          "shflx shtfl -sensht -sshf -msshf -avg_ishf -ishf");
  public static final InputQuantity EVSPSBL =
      add(
          "evspsbl",
          Shape.UPWARD,
          WATER_FLUX,
          "water_evapotranspiration_flux water_evaporation_flux",
          "qflx evap -e -ie -mer -avg_ie");
  public static final InputQuantity RAD = add("rad", Shape.HEATING, ENERGY_FLUX, "", "");
  public static final InputQuantity DISSIPATION =
      add("dissipation", Shape.HEATING, HEATING, "", "");
  public static final InputQuantity TRACER_CONVERGENCE =
      add("tracer_convergence", Shape.HEATING, HEATING, "", "");
  public static final InputQuantity PRESSURE_WORK =
      add("pressure_work", Shape.HEATING, HEATING, "", "");
  public static final InputQuantity PR =
      add(
          "pr",
          Shape.DOWNWARD,
          WATER_FLUX,
          "precipitation_flux lwe_precipitation_rate",
          "prect prec precip tp mtpr avg_tprate");
  public static final InputQuantity PRECC =
      add("precc", Shape.DOWNWARD, WATER_FLUX, "convective_precipitation_flux", "prc");
  public static final InputQuantity PRECL =
      add(
          "precl",
          Shape.DOWNWARD,
          WATER_FLUX,
          "stratiform_precipitation_flux large_scale_precipitation_flux",
          "");
  public static final InputQuantity PRSN =
      add(
          "prsn",
          Shape.DOWNWARD,
          WATER_FLUX,
          "snowfall_flux lwe_snowfall_rate",
          "snowfall sf msr avg_tsrwe");
  public static final InputQuantity PRECSC =
      add("precsc", Shape.DOWNWARD, WATER_FLUX, "convective_snowfall_flux", "prsnc");
  public static final InputQuantity PRECSL =
      add(
          "precsl",
          Shape.DOWNWARD,
          WATER_FLUX,
          "stratiform_snowfall_flux large_scale_snowfall_flux",
          "");
  public static final InputQuantity RTMT =
      add(
          "rtmt",
          Shape.DOWNWARD,
          ENERGY_FLUX,
          "net_downward_radiative_flux_at_top_of_atmosphere_model toa_net_downward_radiative_flux",
          "restom net_rad_planet");
  public static final InputQuantity RST =
      add(
          "rst",
          Shape.DOWNWARD,
          ENERGY_FLUX,
          "toa_net_downward_shortwave_flux",
          "fsnt srnf_toa tsr mtnswrf avg_tnswrf");
  public static final InputQuantity RSDT =
      add("rsdt", Shape.DOWNWARD, ENERGY_FLUX, "toa_incoming_shortwave_flux", "incsw_toa tisr");
  public static final InputQuantity RSUT =
      add("rsut", Shape.UPWARD, ENERGY_FLUX, "toa_outgoing_shortwave_flux", "");
  public static final InputQuantity RLUT =
      add(
          "rlut",
          Shape.UPWARD,
          ENERGY_FLUX,
          "toa_outgoing_longwave_flux toa_net_upward_longwave_flux -toa_net_downward_longwave_flux",
          "flnt -trnf_toa -ttr -mtnlwrf -avg_tnlwrf");
  public static final InputQuantity RNS =
      add(
          "rns",
          Shape.DOWNWARD,
          ENERGY_FLUX,
          "surface_net_downward_radiative_flux -surface_net_upward_radiative_flux",
          "srtrnf_grnd");
  public static final InputQuantity RSS =
      add(
          "rss",
          Shape.DOWNWARD,
          ENERGY_FLUX,
          "surface_net_downward_shortwave_flux -surface_net_upward_shortwave_flux",
          "fsns srnf_grnd ssr msnswrf avg_snswrf");
  public static final InputQuantity RSDS =
      add(
          "rsds",
          Shape.DOWNWARD,
          ENERGY_FLUX,
          "surface_downwelling_shortwave_flux_in_air",
          "fsds ssrd");
  public static final InputQuantity RSUS =
      add("rsus", Shape.UPWARD, ENERGY_FLUX, "surface_upwelling_shortwave_flux_in_air", "");
  public static final InputQuantity RLS =
      add(
          "rls",
          Shape.DOWNWARD,
          ENERGY_FLUX,
          "surface_net_downward_longwave_flux -surface_net_upward_longwave_flux",
          "-flns str msnlwrf avg_snlwrf");
  public static final InputQuantity RLDS =
      add(
          "rlds",
          Shape.DOWNWARD,
          ENERGY_FLUX,
          "surface_downwelling_longwave_flux_in_air",
          "flds strd");
  public static final InputQuantity RLUS =
      add("rlus", Shape.UPWARD, ENERGY_FLUX, "surface_upwelling_longwave_flux_in_air", "");

  /** How a quantity lies in space and time, and for a flux, which way is positive. */
  public enum Shape {
    /** On every layer at every boundary. */
    LAYERS,
    /** At every boundary. */
    SURFACE,
    /** The same throughout the run. */
    FIXED,
    UPWARD,
    DOWNWARD,
    /** A flux that is positive where the column gains energy. */
    HEATING
  }

  private final String label;
  private final Shape shape;
  private final Measure measure;
  private final String standardNames;
  private final String usualNames;
  private final @Nullable Setting variable;

  private InputQuantity(
      String label,
      Shape shape,
      Measure measure,
      String standardNames,
      String usualNames,
      @Nullable Setting variable) {
    this.label = label;
    this.shape = shape;
    this.measure = measure;
    this.standardNames = standardNames;
    this.usualNames = usualNames;
    this.variable = variable;
  }

  private static InputQuantity add(
      String label, Shape shape, Measure measure, String standardNames, String usualNames) {
    InputQuantity quantity =
        new InputQuantity(label, shape, measure, standardNames, usualNames, null);
    ALL.add(quantity);
    return quantity;
  }

  public static List<InputQuantity> all() {
    return List.copyOf(ALL);
  }

  /** The quantity of a field or standard flux, which has the same label. */
  public static InputQuantity labelled(String label) {
    return ALL.stream().filter(q -> q.label.equals(label)).findAny().orElseThrow();
  }

  /** One of its kind in a variable of the user's choice: a named flux, or a species of water. */
  public InputQuantity in(Setting variable, String ownLabel) {
    return new InputQuantity(ownLabel, shape, measure, standardNames, usualNames, variable);
  }

  /** The name of its variable, if it was made by {@link #in}. */
  public Optional<Setting> variable() {
    return Optional.ofNullable(variable);
  }

  /** Whether it is a latent heat flux, which may be given as evaporation. */
  public boolean isLatentHeat() {
    return standardNames.equals(HFLS.standardNames);
  }

  /** Its name in the plain layout, in options and in messages. */
  public String label() {
    return label;
  }

  public Shape shape() {
    return shape;
  }

  public Measure measure() {
    return measure;
  }

  public boolean atBoundaries() {
    return shape == Shape.LAYERS || shape == Shape.SURFACE;
  }

  public boolean isFlux() {
    return !atBoundaries() && shape != Shape.FIXED;
  }

  /** 1 or -1 if this is one of its standard names, else 0. */
  public int signOfStandardName(String name) {
    return sign(standardNames, name);
  }

  /** 1 or -1 if this is its label or one of its usual names, else 0. */
  public int signOfName(String name) {
    return sign(label.toLowerCase(Locale.ROOT) + " " + usualNames, name);
  }

  private static int sign(String names, String name) {
    String all = " " + names + " ";
    String word = name.toLowerCase(Locale.ROOT);
    if (word.isEmpty() || word.contains(" ") || word.startsWith("-")) {
      return 0;
    }
    return all.contains(" " + word + " ") ? 1 : all.contains(" -" + word + " ") ? -1 : 0;
  }

  public List<String> standardNames() {
    return words(standardNames);
  }

  public List<String> usualNames() {
    return words(label() + " " + usualNames);
  }

  private static List<String> words(String names) {
    return Arrays.stream(names.replace("-", "").split(" ", -1)).filter(w -> !w.isEmpty()).toList();
  }

  /** The keys that the options var, units and positive make with these fluxes and all else. */
  public static List<String> settingKeys(Collection<String> namedFluxes) {
    List<String> keys =
        new ArrayList<>(
            List.of(
                "units.ak",
                "units.p0",
                "units.ptop",
                "units.time",
                "units.z",
                "units.zi",
                "units.rhoi"));
    for (String name :
        List.of(
            "area",
            "lat",
            "lon",
            "lev",
            "time",
            "boundary",
            "ak",
            "bk",
            "p0",
            "ptop",
            "z",
            "zi",
            "rhoi")) {
      keys.add("var." + name);
    }
    List<String> fluxes = new ArrayList<>(namedFluxes);
    for (InputQuantity quantity : all()) {
      if (quantity.isFlux()) {
        fluxes.add(quantity.label());
      } else {
        keys.addAll(List.of("var." + quantity.label(), "units." + quantity.label()));
      }
    }
    fluxes.forEach(
        name -> keys.addAll(List.of("var." + name, "units." + name, "positive." + name)));
    return keys;
  }
}

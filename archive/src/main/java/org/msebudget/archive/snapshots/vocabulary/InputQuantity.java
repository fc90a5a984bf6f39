package org.msebudget.archive.snapshots.vocabulary;

import static org.msebudget.archive.snapshots.vocabulary.Measure.CONDENSATE;
import static org.msebudget.archive.snapshots.vocabulary.Measure.ENERGY_FLUX;
import static org.msebudget.archive.snapshots.vocabulary.Measure.HEATING;
import static org.msebudget.archive.snapshots.vocabulary.Measure.WATER_FLUX;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.msebudget.core.quantity.Field;

/**
 * What may be read from a file, with its CF standard names and then its usual names in CMIP, CAM,
 * ModelE, ERA5, GFDL's models and the UFS. A minus marks a name under which a flux is counted the
 * other way.
 */
public enum InputQuantity {
  T(Shape.LAYERS, Measure.TEMPERATURE, "air_temperature", "ta temp temperature tmp"),
  QV(Shape.LAYERS, Measure.VAPOUR, "specific_humidity", "hus q sphum spfh"),
  QI(Shape.LAYERS, CONDENSATE, "mass_fraction_of_cloud_ice_in_air", "cli cldice qci ciwc"),
  QL(Shape.LAYERS, CONDENSATE, "mass_fraction_of_cloud_liquid_water_in_air", "clw cldliq qcl clwc"),
  U(Shape.LAYERS, Measure.WIND, "eastward_wind", "ua ub ucomp ugrd"),
  V(Shape.LAYERS, Measure.WIND, "northward_wind", "va vb vcomp vgrd"),
  OMEGA(
      Shape.LAYERS,
      Measure.OMEGA,
      "lagrangian_tendency_of_air_pressure vertical_air_velocity_expressed_as_tendency_of_pressure",
      "wap w"),
  PS(Shape.SURFACE, Measure.PRESSURE, "surface_air_pressure", "sp prsurf p_surf pressfc"),
  ZS(
      Shape.FIXED,
      Measure.HEIGHT,
      "surface_altitude surface_geopotential",
      "orog phis topog zatmo z zsurf hgtsfc"),
  SFTLF(
      Shape.FIXED,
      Measure.FRACTION,
      "land_area_fraction land_binary_mask",
      "landfrac landfr lsm land_mask"),

  HFLS(
      Shape.UPWARD,
      ENERGY_FLUX,
      "surface_upward_latent_heat_flux -surface_downward_latent_heat_flux",
      "lhflx lhtfl -slhf -mslhf -avg_slhtf"),
  HFSS(
      Shape.UPWARD,
      ENERGY_FLUX,
      "surface_upward_sensible_heat_flux -surface_downward_sensible_heat_flux",
      "shflx shtfl -sensht -sshf -msshf -avg_ishf -ishf"),
  EVSPSBL(
      Shape.UPWARD,
      WATER_FLUX,
      "water_evapotranspiration_flux water_evaporation_flux",
      "qflx evap -e -ie -mer -avg_ie"),
  RAD(Shape.HEATING, ENERGY_FLUX, "", ""),
  DISSIPATION(Shape.HEATING, HEATING, "", ""),
  TRACER_CONVERGENCE(Shape.HEATING, HEATING, "", ""),

  PR(
      Shape.DOWNWARD,
      WATER_FLUX,
      "precipitation_flux lwe_precipitation_rate",
      "prect prec precip tp mtpr avg_tprate"),
  PRECC(Shape.DOWNWARD, WATER_FLUX, "convective_precipitation_flux", "prc"),
  PRECL(
      Shape.DOWNWARD,
      WATER_FLUX,
      "stratiform_precipitation_flux large_scale_precipitation_flux",
      ""),
  PRSN(Shape.DOWNWARD, WATER_FLUX, "snowfall_flux lwe_snowfall_rate", "snowfall sf msr avg_tsrwe"),
  PRECSC(Shape.DOWNWARD, WATER_FLUX, "convective_snowfall_flux", "prsnc"),
  PRECSL(Shape.DOWNWARD, WATER_FLUX, "stratiform_snowfall_flux large_scale_snowfall_flux", ""),

  RTMT(
      Shape.DOWNWARD,
      ENERGY_FLUX,
      "net_downward_radiative_flux_at_top_of_atmosphere_model toa_net_downward_radiative_flux",
      "restom net_rad_planet"),
  RST(
      Shape.DOWNWARD,
      ENERGY_FLUX,
      "toa_net_downward_shortwave_flux",
      "fsnt srnf_toa tsr mtnswrf avg_tnswrf"),
  RSDT(Shape.DOWNWARD, ENERGY_FLUX, "toa_incoming_shortwave_flux", "incsw_toa tisr"),
  RSUT(Shape.UPWARD, ENERGY_FLUX, "toa_outgoing_shortwave_flux", ""),
  RLUT(
      Shape.UPWARD,
      ENERGY_FLUX,
      "toa_outgoing_longwave_flux toa_net_upward_longwave_flux -toa_net_downward_longwave_flux",
      "flnt -trnf_toa -ttr -mtnlwrf -avg_tnlwrf"),
  RNS(
      Shape.DOWNWARD,
      ENERGY_FLUX,
      "surface_net_downward_radiative_flux -surface_net_upward_radiative_flux",
      "srtrnf_grnd"),
  RSS(
      Shape.DOWNWARD,
      ENERGY_FLUX,
      "surface_net_downward_shortwave_flux -surface_net_upward_shortwave_flux",
      "fsns srnf_grnd ssr msnswrf avg_snswrf"),
  RSDS(Shape.DOWNWARD, ENERGY_FLUX, "surface_downwelling_shortwave_flux_in_air", "fsds ssrd"),
  RSUS(Shape.UPWARD, ENERGY_FLUX, "surface_upwelling_shortwave_flux_in_air", ""),
  RLS(
      Shape.DOWNWARD,
      ENERGY_FLUX,
      "surface_net_downward_longwave_flux -surface_net_upward_longwave_flux",
      "-flns str msnlwrf avg_snlwrf"),
  RLDS(Shape.DOWNWARD, ENERGY_FLUX, "surface_downwelling_longwave_flux_in_air", "flds strd"),
  RLUS(Shape.UPWARD, ENERGY_FLUX, "surface_upwelling_longwave_flux_in_air", "");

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

  private final Shape shape;
  private final Measure measure;
  private final String standardNames;
  private final String usualNames;

  InputQuantity(Shape shape, Measure measure, String standardNames, String usualNames) {
    this.shape = shape;
    this.measure = measure;
    this.standardNames = standardNames;
    this.usualNames = usualNames;
  }

  public static InputQuantity of(Field field) {
    return valueOf(field.name());
  }

  /** The quantity with this label, in any letter case. */
  public static Optional<InputQuantity> labelled(String label) {
    return Arrays.stream(values()).filter(q -> q.label().equalsIgnoreCase(label)).findAny();
  }

  /** Its name in the plain layout, in options and in messages. */
  public String label() {
    return this == T ? "T" : name().toLowerCase(Locale.ROOT);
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
    return sign(name().toLowerCase(Locale.ROOT) + " " + usualNames, name);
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
}

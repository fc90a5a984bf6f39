package org.msebudget.core.option;

import static org.msebudget.core.option.Option.Use.ALL;
import static org.msebudget.core.option.Option.Use.FILES;
import static org.msebudget.core.option.Option.Use.HOST;
import static org.msebudget.core.option.Option.Use.INPUT;
import static org.msebudget.core.option.Option.Use.REPLAY;
import static org.msebudget.core.option.ValueForm.array;
import static org.msebudget.core.option.ValueForm.list;
import static org.msebudget.core.option.ValueForm.number;
import static org.msebudget.core.option.ValueForm.off;
import static org.msebudget.core.option.ValueForm.on;
import static org.msebudget.core.option.ValueForm.pairs;
import static org.msebudget.core.option.ValueForm.path;
import static org.msebudget.core.option.ValueForm.text;
import static org.msebudget.core.option.ValueForm.word;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * The table of options. An option has the same name in Java, C, Fortran, config files, global
 * attributes and flags, and docs/options.md describes each.
 *
 * <p>To add one, add a row. If its use is {@code ALL} or {@code REPLAY} and it takes a number, a
 * word, or yes and no, it reaches every part of the pipeline as {@code RunSpec.options()}. Options
 * are applied in the order of the rows.
 */
@SuppressWarnings("ImmutableEnumChecker") // The lists are made by List.of.
public enum Option {
  CONFIG(INPUT, path(), "A file of options, each as name = value (docs/options.md)."),
  RUN(HOST, text("ID")),
  REPLACE(HOST, off()),
  CALENDAR(INPUT, text("NAME"), "The CF calendar."),
  START(INPUT, text("TIME"), "The first step's time, for files that have no times."),
  STEP_SECONDS(INPUT, number("s"), "The length of one model step.", "time_step_seconds"),
  SCHEMES(ALL, text("LIST"), "The schemes of a step in order, each with its part."),
  FIELDS(HOST, text("LIST")),
  FLUXES(HOST, text("LIST")),

  RD(ALL, number("J kg-1 K-1"), "The gas constant of dry air.", "gas_constant_dry_air"),
  CP(REPLAY, number("J kg-1 K-1"), "The heat capacity of dry air.", "cp_dry_air"),
  LV(REPLAY, number("J kg-1"), "The latent heat of vaporization.", "latent_heat_vaporization"),
  LF(REPLAY, number("J kg-1"), "The latent heat of fusion.", "latent_heat_fusion"),
  GRAVITY(ALL, number("m s-2"), "The acceleration of gravity."),
  RADIUS(ALL, number("m"), "The planet's radius.", "planet_radius"),

  // A heat capacity of 0 is a model's way of ignoring it; one in kJ is under the floor.
  CP_VAPOR(ALL, number("J kg-1 K-1").within(100, 1e5).orZero(), "The heat capacity of vapour."),
  CP_LIQUID(ALL, number("J kg-1 K-1").within(100, 1e5).orZero(), "That of liquid water."),
  CP_ICE(ALL, number("J kg-1 K-1").within(100, 1e5).orZero(), "That of ice."),
  REFERENCE_TEMPERATURE(
      ALL,
      number("K").within(100, 1e5).orZero().usually(273.15),
      "Where the latent heats have the values given."),
  GAS_CONSTANT_VAPOR(
      ALL, number("J kg-1 K-1").within(100, 1e5), "Gives the model a virtual temperature."),
  LEAK_ENERGY(
      REPLAY,
      word("static", "total"),
      "Whether leaks include kinetic energy. Total needs winds at every boundary."),
  AIR_MASS(ALL, word("fixed", "moist"), "Whether layers gain and lose mass with their water."),
  HUMIDITY(ALL, word("specific", "mixing_ratio"), "Whether water is per kg of moist or dry air."),
  TEMPERATURE(
      ALL, word("air", "static_energy"), "Whether T is the liquid and ice static energy over cp."),

  TOLERANCE(
      REPLAY,
      list("WATTS[,NAME=WATTS...]"),
      "The largest leak of a closed column and step, W m-2 (default 0.01). A scheme or a law may"
          + " have its own, as in 0.01,diffusion=20,water=0.5."),
  CONVERGENCE_THRESHOLD(
      REPLAY, number("W m-2"), "What the core may add in the global mean (default 1)."),
  JUDGED(
      REPLAY,
      word("all", "interior"),
      "Whether leaks count everywhere, or only in the region called interior."),
  GRADIENTS(
      ALL, on(), "Leave out the terms that need neighbouring columns; then no winds are needed."),
  KINETIC_ENERGY(ALL, off(), "Add each scheme's increment of kinetic energy."),
  PROFILES(ALL, off(), "The same as --detail profiles."),
  DETAIL(
      REPLAY,
      word("columns", "profiles"),
      "Whether the topics carry column integrals (the default) or the 3-D state."),
  COMPARE(
      REPLAY,
      off(),
      "Also compute the conventional estimates (docs/comparison.md); implies profiles."),
  COMPARE_AT(
      REPLAY, text("BOUNDARY"), "The boundary that those estimates read (default: after cloud)."),
  COMPARE_LEVELS(
      REPLAY,
      list("HPA"),
      "The pressure levels that they interpolate to (default: the paper's 32)."),
  COMPARE_ON(ALL, list("PA"), "The same levels, in Pa."),
  COMPOSITE(
      REPLAY,
      list("TERM=FROM,TO,BINS"),
      "Also give every term's mean in bins of this one, as in column_water=0,80,40"
          + " (docs/analyses.md). May be repeated."),
  LAND_FRACTION(HOST, array()),
  REGION(HOST, pairs("NAME")),

  GRID(
      INPUT,
      word("lat_lon", "mesh", "plane"),
      "With plane, any latitudes in the files are passed over."),
  X(HOST, array()),
  Y(HOST, array()),
  PERIODIC(INPUT, word("no", "xy", "x", "y"), "The axes along which a plane is periodic."),
  LAT(HOST, array()),
  LON(HOST, array()),
  LAT_BNDS(HOST, array()),
  LON_BNDS(HOST, array()),
  MESH(
      INPUT,
      path(),
      "The model's mesh, as SCRIP, UGRID, MPAS, GEOS or CF write it, where the snapshots lack it."),
  AREA(HOST, array()),
  VERTICAL(INPUT, word("pressure", "anelastic", "height"), "The kind of the layers."),
  Z(HOST, array()),
  ZI(HOST, array()),
  RHO(HOST, array()),
  RHOI(HOST, array()),
  AK(INPUT, array(), "Interface pressure is ak + bk ps, with ak in Pa."),
  BK(INPUT, array(), "See --ak."),
  LAYERS(HOST, text("COUNT")),
  PTOP(INPUT, number("Pa"), "The pressure over layers that are given by dp."),
  LEVELS(
      INPUT,
      word("top_first", "bottom_first"),
      "The order of the fields' layers, if it is not that of ak and bk."),
  ZS(HOST, array()),

  COLUMNS(HOST, array()),
  ROWS(HOST, array()),
  COLUMN_NUMBERS(HOST, array()),
  BLOCK_SIZES(HOST, array()),
  INDEX_BASE(HOST, word("0", "1")),
  HALO(HOST, array()),
  ORDER(HOST, word("ijk", "kij", "ikj", "ik", "ki")),
  PRESSURE_UNITS(HOST, word("Pa", "hPa")),
  HUMIDITY_UNITS(HOST, word("kg/kg", "g/kg")),
  OMEGA_UNITS(HOST, word("Pa/s", "hPa/s")),
  QI(HOST, text("SPECIES")),
  QL(HOST, text("SPECIES")),
  THETA(
      INPUT, text("PRESSURE"), "T is potential temperature with this reference, as in '1000 hPa'."),
  THETA_OFFSET(INPUT, number("K"), "What has been taken from it: 300 in WRF."),
  WINDS(INPUT, text("'C CORNER'"), "The faces of a plane's cells on which u and v lie."),
  SINALPHA(HOST, array()),
  COSALPHA(HOST, array()),
  POLES(HOST, word("all", "first")),
  PRECISION(HOST, word("64", "32")),
  TENDENCIES(HOST, word("no", "each", "running_sum")),
  LAST_BOUNDARY(HOST, word("given", "next_step")),

  VAR(
      FILES,
      pairs("QUANTITY=NAME"),
      "The variable that holds a quantity, as in T=temp; one for each boundary, joined by commas;"
          + " species that add up, as in qi=CLDICE+SNOWQM; or none."),
  UNITS(
      INPUT,
      pairs("QUANTITY=UNITS"),
      "A quantity's units, where the file's are missing or wrong, as in ps=hPa."),
  POSITIVE(
      INPUT, pairs("FLUX=up|down"), "The direction in which the file counts a flux as positive."),
  BOUNDARIES(
      FILES,
      text("LABEL,..."),
      "The words that mark each boundary, in order, in file or variable names."),
  ACCUMULATED(
      FILES,
      off(),
      "Fluxes in J m-2, kg m-2 or m are totals over the step that starts at their time."),
  ALLOW_IMPLAUSIBLE(FILES, off(), "Accept values outside Earth's range, as for another planet.");

  /** Who may give an option. */
  public enum Use {
    /** A model in C or Fortran. */
    HOST,
    /** Whoever has snapshot files read. */
    FILES,
    /** Both of those. A model in Java has a method in its place. */
    INPUT,
    /** Everyone, and a file may have it as a global attribute. It is part of the run's settings. */
    ALL,
    /** The same, and a replay may change it. */
    REPLAY
  }

  private final Use use;
  private final ValueForm form;
  private final String help;
  private final List<String> aliases;

  Option(Use use, ValueForm form) {
    this(use, form, "");
  }

  /** Takes the help of its flag, and its other names. */
  Option(Use use, ValueForm form, String help, String... aliases) {
    this.use = use;
    this.form = form;
    this.help = help;
    this.aliases = List.of(aliases);
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its label, and then its other names. */
  public List<String> names() {
    return Stream.concat(Stream.of(label()), aliases.stream()).toList();
  }

  public Use use() {
    return use;
  }

  public ValueForm form() {
    return form;
  }

  public String help() {
    return help;
  }

  /** Whether it is part of the run's settings, whoever gives it. */
  public boolean ofRun() {
    return use == ALL || use == REPLAY;
  }

  public boolean forHosts() {
    return use != FILES;
  }

  public boolean forFiles() {
    return use != HOST;
  }

  public static List<Option> all(Predicate<Option> which) {
    return Arrays.stream(values()).filter(which).toList();
  }

  /** The option that has this name, in any letter case and with - for _. */
  public static Optional<Option> find(String name) {
    String plain = ValueForm.plain(name);
    return Arrays.stream(values()).filter(option -> option.names().contains(plain)).findAny();
  }

  /** The same, or a refusal that names the option that may be meant. */
  public static Option named(String name) {
    return find(name).orElseThrow(() -> new BadInputException(unknown(name)));
  }

  static String unknown(String name) {
    List<String> known = Arrays.stream(values()).flatMap(o -> o.names().stream()).toList();
    return unknown(name, Spelling.nearest(ValueForm.plain(name), known));
  }

  static String unknown(String name, Optional<String> nearest) {
    return "there is no option "
        + Text.quote(name)
        + nearest.map(near -> "; is it " + near + "?").orElse(";")
        + " docs/options.md lists them";
  }

  public BadInputException refusal(String rule) {
    return new BadInputException("the option '" + label() + "' " + rule);
  }
}

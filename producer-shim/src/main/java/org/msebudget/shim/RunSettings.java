package org.msebudget.shim;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.analysis.CompositeSums;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.PlaneOptions;
import org.msebudget.core.run.Rounding;
import org.msebudget.core.run.RunDraft;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.Regions;
import org.msebudget.core.time.ModelCalendar;
import org.msebudget.core.time.Timeline;
import org.msebudget.shim.publish.OpenPatch;

/**
 * What a run declares, the same on every patch. It needs a {@link #grid}, {@link #mesh} or {@link
 * #plane}; {@link #levels}, {@link #layers}, {@link #anelastic} or {@link #heights}; and {@link
 * #time}. Each method checks its arguments and returns this object.
 */
public final class RunSettings {
  boolean replaces;
  Consumer<String> warnings = line -> System.err.println("msebudget: " + line);

  private final RunDraft draft;
  private final DeclaredGrid grid = new DeclaredGrid();

  /** Starts the settings of the run with this id: letters, digits and {@code . _ + -}. */
  public RunSettings(String id) {
    draft = new RunDraft(id);
  }

  /**
   * Sets an option by its name in docs/options.md, as in {@code set("cp", "1004")}. It takes those
   * that hold for every kind of input; the grid, the layers and the time have methods here.
   */
  public RunSettings set(String option, String value) {
    Settings.ofRun().withCalls(Map.of(option, value)).applyTo(draft::set);
    return this;
  }

  /** Sets an option that takes a number. */
  public RunSettings set(String option, double value) {
    return set(option, Double.toString(value));
  }

  /** Sets the options in a config file, which has a line such as {@code cp = 1004} for each. */
  public RunSettings config(Path file) {
    Settings.ofRun().withConfig(file).applyTo(draft::set);
    return this;
  }

  /** The same as {@link #set(String, String)}, for msebudget's own modules. */
  public RunSettings set(Option option, String value) {
    draft.set(option, value);
    return this;
  }

  /** Sets the whole grid's cell centres in degrees; longitudes increase. */
  public RunSettings grid(double[] latitudes, double[] longitudes) {
    grid.axes(new Grid(latitudes, longitudes));
    return this;
  }

  /**
   * Sets a plane, by its cell centres in metres, which increase. Arrays run along x first, and y
   * counts the rows.
   *
   * @param periodic {@code xy}, {@code x}, {@code y} or {@code no}
   * @param winds {@code A} for u and v at the centres, or the faces of its cell on which each lies,
   *     as in {@code C southwest}
   */
  public RunSettings plane(double[] x, double[] y, String periodic, String winds) {
    grid.axes(new Grid(PlaneOptions.plane(x, y, periodic, winds)));
    return this;
  }

  /**
   * Sets any other grid, by the centre of each of its columns, in degrees. Every patch gives the
   * whole mesh. Without {@link #corners}, neighbours are found by distance, and each cell is the
   * area that is nearest to its centre. The mesh is checked when the run is opened.
   */
  public RunSettings mesh(double[] latitudes, double[] longitudes) {
    grid.centres(latitudes, longitudes);
    return this;
  }

  /**
   * Sets the corners of the mesh's cells in degrees: those of column 0 in their order round it,
   * then those of column 1, and so on. A cell with fewer corners than others repeats its last.
   */
  public RunSettings corners(double[] latitudes, double[] longitudes) {
    grid.corners(latitudes, longitudes);
    return this;
  }

  /** Sets the model's own area of each column of the whole grid or mesh, in m2 or steradians. */
  public RunSettings areas(double[] areas) {
    grid.areas(areas);
    return this;
  }

  /**
   * Takes the place of {@link #levels} where every snapshot gives each layer's pressure thickness,
   * as {@link Field#DP}. They must add up to the surface pressure less {@code topPressure}, in Pa.
   */
  public RunSettings layers(int count, double topPressure) {
    draft.levels(Levels.ofThickness(count, topPressure));
    return this;
  }

  /**
   * Leaves out pressure work, flux convergence and advection. Closure then needs no halo or
   * neighbour, and no winds unless the run counts kinetic energy.
   */
  public RunSettings withoutGradients() {
    return set(Option.GRADIENTS, "no");
  }

  /** Sets the interface pressures {@code ak + bk ps}, in Pa, from the top to the surface. */
  public RunSettings levels(double[] ak, double[] bk) {
    draft.levels(new HybridLevels(ak, bk));
    return this;
  }

  /**
   * Sets flat layers of fixed density, from the top down, in m and kg m-3. Snapshots then have no
   * surface pressure, and the patch's surface altitude is 0.
   *
   * @param zi the interfaces, of which there is one more than of {@code z} and {@code rho}
   * @param rhoi the density at the interfaces, or null for the mean of the layers beside each
   */
  public RunSettings anelastic(double[] z, double[] zi, double[] rho, double @Nullable [] rhoi) {
    draft.levels(new AnelasticLevels(z, zi, rho, rhoi));
    return this;
  }

  /**
   * Sets the layers of a compressible model, at fixed heights. Every snapshot then has {@link
   * Field#RHO}, {@link Field#Z} and {@link Field#DZ} in place of the surface pressure.
   */
  public RunSettings heights(int count) {
    draft.levels(new HeightLevels(count));
    return this;
  }

  /** Sets the CF calendar, the start of step 0 (like {@code 2000-01-01 00:00:00}) and the step. */
  public RunSettings time(String calendar, String start, double stepSeconds) {
    ModelCalendar named = ModelCalendar.named(calendar);
    draft.timeline(new Timeline(named, named.parse(start), stepSeconds));
    return this;
  }

  /**
   * Lists the schemes in the order of a step; by default {@code turbulence cloud radiation
   * dynamics}. Others say their part: {@code pbl=hfls+hfss moist=pr+prsn sw=rad:qrs lw=rad:qrl
   * fv=core filter=dynamics fix=fixer}. A scheme that says none is physics that must conserve
   * energy. A flux with a name of its own, such as {@code qrs}, is declared by being listed here,
   * and is handed over with {@link Run#namedFluxes}.
   */
  public RunSettings schemes(String list) {
    return set(Option.SCHEMES, list);
  }

  /** Sets the model's constants, in SI units; by default they are ModelE3's. */
  public RunSettings constants(
      double rd, double cp, double lv, double lf, double gravity, double radius) {
    new Constants(rd, cp, lv, lf, gravity, radius)
        .byOption()
        .forEach((option, value) -> set(option.label(), value));
    return this;
  }

  /**
   * Sets a number in the model's definition of energy, in SI units: {@code cp_vapor}, {@code
   * cp_liquid}, {@code cp_ice}, {@code reference_temperature} or {@code gas_constant_vapor}.
   */
  public RunSettings energy(String option, double value) {
    return set(option, value);
  }

  /**
   * Sets {@code leak_energy} (static or total), {@code air_mass} (fixed or moist), {@code humidity}
   * (specific or mixing_ratio), or one of the numbers as text. With {@code total}, every boundary
   * needs winds.
   */
  public RunSettings energy(String option, String value) {
    return set(option, value);
  }

  /** Declares optional fields that snapshots carry: ice, liquid, and the vertical wind. */
  public RunSettings fields(Field... optional) {
    draft.arrays(List.of(optional), List.of());
    return this;
  }

  /** Declares the standard fluxes that every step reports. */
  public RunSettings fluxes(Flux... reported) {
    draft.arrays(List.of(), List.of(reported));
    return this;
  }

  /** Sets the largest leak or gap of a closed column, W m-2, in place of the default. */
  public RunSettings tolerance(double watts) {
    return tolerance(Double.toString(watts));
  }

  /** Sets tolerances by scheme and by law, as in {@code 0.01,diffusion=20,water=0.5}. */
  public RunSettings tolerance(String list) {
    return set(Option.TOLERANCE, list);
  }

  /** Sets what the core may add in the global mean, W m-2; by default 1. */
  public RunSettings convergenceThreshold(double watts) {
    return set(Option.CONVERGENCE_THRESHOLD, Double.toString(watts));
  }

  /** Says that the state was held in 32 bits, which widens the default tolerance to that noise. */
  public RunSettings singlePrecision() {
    draft.rounding(Rounding.SINGLE);
    return this;
  }

  /** Gives the largest storage error of one value, in K, kg kg-1, Pa and W m-2, to the same end. */
  public RunSettings rounding(
      double temperature, double humidity, double surfacePressure, double flux) {
    draft.rounding(new Rounding(temperature, humidity, surfacePressure, flux));
    return this;
  }

  /** Adds each scheme's increment of kinetic energy. It takes winds at every boundary. */
  public RunSettings kineticEnergy() {
    return set(Option.KINETIC_ENERGY, "yes");
  }

  /**
   * Adds every term's mean in bins of one term, as in {@code column_water=0,80,40}: the range, in
   * that term's units, and the number of bins. Several may be listed, with blanks between them.
   */
  public RunSettings composite(String list) {
    return set(Option.COMPOSITE, list);
  }

  /** Publishes the three-dimensional state in place of its column integrals. */
  public RunSettings profiles() {
    return set(Option.PROFILES, "yes");
  }

  /**
   * Computes the conventional estimates beside the increments, from the state after the scheme
   * {@code cloud}, or else before the core. It implies {@link #profiles} and {@link
   * #kineticEnergy}, and every boundary needs every field.
   */
  public RunSettings compare() {
    return set(Option.COMPARE, "yes");
  }

  /** Compares from the state at this boundary. */
  public RunSettings compareAt(int boundary) {
    return set(Option.COMPARE_AT, Integer.toString(boundary));
  }

  /** Compares on these pressure levels, Pa, in place of the paper's 32. */
  public RunSettings compareOn(double... pressures) {
    return set(Option.COMPARE_ON, Setting.textOf(pressures));
  }

  /**
   * Deletes the run that has this id, if there is one, so that this one starts afresh. Every patch
   * may say so: the first to open deletes, and the others join it, provided that all open before
   * all that are open have closed. It needs the broker, also with a spool.
   */
  public RunSettings replace() {
    replaces = true;
    return this;
  }

  /**
   * Sets who hears that steps sent again have other values than those that stand. It is called
   * within a call of {@link Run}. By default the line goes to standard error.
   */
  public RunSettings onWarning(Consumer<String> listener) {
    warnings = listener;
    return this;
  }

  /**
   * Refuses what {@link Shim#open} would refuse of these settings and this patch, with no broker.
   */
  public void check(Patch patch) {
    checked(patch);
  }

  OpenPatch checked(Patch patch) {
    RunSpec spec = spec(patch);
    Geometry geometry = grid.geometry(spec.constants().radius());
    Map<String, double[]> fractions = new LinkedHashMap<>();
    if (patch.landFraction != null) {
      fractions.put(Regions.LAND_FRACTION, patch.landFraction);
    }
    patch.regions.forEach((name, mask) -> fractions.put(Regions.MASK + name, mask));
    if (patch.numbers != null) {
      return new OpenPatch(spec, geometry, patch.numbers, patch.surfaceAltitude, fractions);
    }
    Tile owned = patch.owned == null ? spec.grid().whole() : patch.owned;
    return new OpenPatch(
        spec, geometry, owned, patch.owned == null ? 0 : 1, patch.surfaceAltitude, fractions);
  }

  /** The settings as msebudget's own modules hold them. The result is not part of the API. */
  public RunSpec spec(Patch patch) {
    // Threads may open their patches with one set of settings.
    synchronized (draft) {
      if (grid.isSet()) {
        draft.grid(grid.geometry(draft.constants().radius()).grid());
      }
      draft.regions(patch.landFraction != null, List.copyOf(patch.regions.keySet()));
      return CompositeSums.checked(draft.spec());
    }
  }
}

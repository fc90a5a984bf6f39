package org.msebudget.core.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.LatLonAxes;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Mesh;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.option.NamedOptions;
import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.time.Timeline;

/**
 * Everything that is fixed for a run, and the same for all of its publishers.
 *
 * @param options those that have no component of their own here
 * @param fields those that snapshots carry; the required ones are added
 * @param fluxes the standard ones that every step reports, beside those that the schemes name
 * @param kineticEnergy whether winds come at every boundary, and not only beside the core
 * @param landFraction whether tiles carry one, and so whether land and ocean means exist
 * @param masks the names of the user's regions, whose weights the tiles carry
 * @param gradients whether the terms with a derivative in them are computed
 * @param composites at most one for a term; they are put in the order of those terms' names
 */
public record RunSpec(
    String id,
    Grid grid,
    Levels levels,
    Constants constants,
    NamedOptions options,
    SchemeList schemes,
    Timeline timeline,
    Set<Field> fields,
    Set<Flux> fluxes,
    Thresholds thresholds,
    Detail detail,
    boolean kineticEnergy,
    Optional<Comparison> comparison,
    boolean landFraction,
    List<String> masks,
    boolean gradients,
    List<Composite> composites) {

  /** The whole grid, whether it is global or not. */
  public static final String GLOBAL = "global";

  public static final String TROPICS = "tropics";
  public static final String LAND = "land";
  public static final String OCEAN = "ocean";

  /** The region that the verdicts can be limited to. */
  private static final String INTERIOR = "interior";

  public RunSpec {
    Names.requireRunId(id);
    options = new Energy(options).normalized();
    Energy energy = new Energy(options);
    Set<Field> allFields = EnumSet.of(Field.T, Field.QV, Field.U, Field.V);
    allFields.addAll(fields);
    allFields.addAll(levels.fields());

    fields = Collections.unmodifiableSet(allFields);
    Set<Flux> orderedFluxes = EnumSet.noneOf(Flux.class);
    orderedFluxes.addAll(fluxes);
    fluxes = Collections.unmodifiableSet(orderedFluxes);

    kineticEnergy |= energy.totalLeaks();
    LayerRules.require(levels, fields, fluxes, energy, gradients);
    requireAnswered(schemes, fluxes, waterCarriesEnergy(levels, energy));
    requireFreeNames(schemes, fields, grid);
    thresholds.requireKnown(schemes);
    Limits.check("the number of regions", masks.size(), 0, Limits.REGIONS);
    masks = List.copyOf(masks);
    for (String mask : masks) {
      if (List.of(GLOBAL, TROPICS, LAND, OCEAN).contains(Names.requireName("region", mask))
          || masks.indexOf(mask) != masks.lastIndexOf(mask)) {
        throw new BadInputException("there is already a region called " + mask);
      }
    }
    if (options.is(Option.JUDGED, INTERIOR) && !masks.contains(INTERIOR)) {
      throw new BadInputException(
          "judged = interior needs a region called interior, which is 0 in the columns that are not to count");
    }
    composites = Composite.ordered(composites);
    if (!(grid.domain() instanceof LatLonAxes)
        && (comparison.isPresent() || detail == Detail.PROFILES)) {
      throw new BadInputException(
          "the comparison of methods, and detail profiles, need a latitude-longitude grid: the"
              + " conventional estimates take differences along its axes, which a mesh or a plane does not have");
    }

    if (comparison.isPresent()) {
      if (!(levels instanceof HybridLevels) || energy.mixingRatios() || !gradients) {
        throw new BadInputException(
            "the comparison of methods needs gradients, specific humidity, and layers from ak and bk");
      }
      Limits.check(
          "the boundary to compare at", comparison.get().boundary(), 0, schemes.all().size());
      if (detail != Detail.PROFILES || !kineticEnergy) {
        throw new BadInputException(
            "the comparison of methods needs detail profiles, with winds at every boundary");
      }
    }
  }

  private static void requireAnswered(
      SchemeList schemes, Set<Flux> fluxes, boolean waterCarriesEnergy) {
    List<String> unanswered =
        fluxes.stream().filter(schemes::leavesUnanswered).map(Flux::label).toList();
    if (!unanswered.isEmpty()) {
      throw new BadInputException(
          "no scheme answers for the flux "
              + Text.list(unanswered)
              + "; in the list of schemes, write the one that does as NAME="
              + unanswered.get(0)
              + " (join several fluxes by +), or do not report it");
    }
    if (waterCarriesEnergy && fluxes.contains(Flux.PR) && !schemes.has(FluxKind.PR)) {
      throw new BadInputException(
          "where air gains and loses mass with its water (air_mass = moist), and on heights, rain carries energy"
              + " away, so the scheme that rains must answer for it, as in cloud=pr+prsn");
    }
  }

  public Energy energy() {
    return new Energy(options);
  }

  /** Refuses a flux with a name that only some runs use for something else, if this one does. */
  private static void requireFreeNames(SchemeList schemes, Set<Field> fields, Grid grid) {
    List<String> taken = new ArrayList<>(fields.stream().map(Field::label).toList());
    taken.addAll(grid.spherical() ? List.of() : List.of("x", "y", "x_bnds", "y_bnds"));
    taken.addAll(schemes.mixing().isEmpty() ? List.of() : List.of("water_mixing", "mass_mixing"));
    for (String name : schemes.namedFluxes().keySet()) {
      if (taken.contains(name)) {
        throw SchemeFlux.taken(name);
      }
    }
  }

  /**
   * Whether water brings and takes energy beyond its latent heat: by its mass, or the air's that it
   * replaces.
   */
  public boolean waterCarriesEnergy() {
    return waterCarriesEnergy(levels, energy());
  }

  private static boolean waterCarriesEnergy(Levels levels, Energy energy) {
    return energy.moistMass() || levels.vertical() == Vertical.HEIGHT;
  }

  /**
   * The factor e of each phase of water in the virtual temperature {@code T (1 + sum of e q)}.
   * Vapour lightens the air and condensate weighs it down, if the run gives vapour's gas constant.
   */
  public Map<Component, Double> virtualFactors() {
    Map<Component, Double> factors = new EnumMap<>(Component.class);
    double ofVapor = energy().virtualFactor(constants);
    for (Component phase : Component.WATER) {
      if (ofVapor != 0 && fields.containsAll(phase.factors())) {
        factors.put(phase, phase == Component.VAPOR ? ofVapor : -1);
      }
    }
    return factors;
  }

  /** The number of layers that a field of the state has. */
  public int layers(Field field) {
    return field == Field.PS ? 1 : levels.count();
  }

  /** The field that has the vertical motion, if the run has one. */
  public Optional<Field> verticalWind() {
    return Stream.of(Field.OMEGA, Field.W, Field.WI).filter(fields::contains).findAny();
  }

  /** Whether pressure work comes from the gradients, and not from the model or not at all. */
  public boolean computesPressureWork() {
    return gradients
        && levels.vertical() != Vertical.ANELASTIC
        && !fluxes.contains(Flux.PRESSURE_WORK);
  }

  /** Whether the horizontal winds lie on the cells' faces. */
  public boolean windsOnFaces() {
    return grid.domain() instanceof Plane plane && plane.winds() != Plane.Winds.CENTRES;
  }

  /** The fields that a snapshot at this boundary must have. */
  public Set<Field> fieldsAt(int boundary) {
    Set<Field> needed = EnumSet.copyOf(fields);
    if (!gradients || !schemes.besideCore(boundary)) {
      if (!kineticEnergy) {
        needed.removeAll(EnumSet.of(Field.U, Field.V));
      }
      if (!kineticEnergy || levels.vertical() != Vertical.HEIGHT) {
        needed.removeAll(EnumSet.of(Field.W, Field.WI));
      }
      if (!gradients || !kineticEnergy || detail == Detail.COLUMNS) {
        needed.remove(Field.OMEGA);
      }
    }
    return needed;
  }

  /** Whether derivatives are taken at this boundary, so that a patch's halo is read. */
  public boolean readsNeighbours(int boundary) {
    return (gradients && schemes.besideCore(boundary)) || comparesAt(boundary);
  }

  /**
   * Whether kinetic energy is integrated at this boundary. On a mesh, with dp or on heights,
   * pressure work may be doubtful, so the winds beside the core serve for the transport of total
   * energy too.
   */
  public boolean hasKineticEnergyAt(int boundary) {
    boolean doubtful =
        grid.domain() instanceof Mesh || fields.contains(Field.DP) || fields.contains(Field.RHO);
    return kineticEnergy || (doubtful && readsNeighbours(boundary));
  }

  /** Whether the kernels take each layer's mass from a field, and not from the levels alone. */
  public boolean weighsByThickness() {
    return fields.contains(Field.DP) || fields.contains(Field.RHO) || energy().mixingRatios();
  }

  /** Whether ptop and a column's dp add up to its surface pressure, but for rounding. */
  public boolean addsUp(double sum, double ps) {
    double slack = 1e-5 * ps + (levels.count() + 1) * thresholds.rounding().surfacePressure();
    return levels.admits(ps) && Math.abs(sum - ps) <= slack;
  }

  /** Whether the conventional estimates read this boundary. They read the winds' halo too. */
  public boolean comparesAt(int boundary) {
    return comparison.isPresent() && comparison.get().boundary() == boundary;
  }

  /** Whether this field's neighbours are read, wherever {@link #readsNeighbours} holds. */
  public boolean differentiates(Field field) {
    boolean weighs = energy().mixingRatios() || !virtualFactors().isEmpty();
    return levels.fields().contains(field)
        || (field == Field.QL && weighs)
        || ((field == Field.U || field == Field.V) && windsOnFaces())
        || StaticEnergy.MSE.weights(this).keySet().stream()
            .anyMatch(c -> c.factors().contains(field));
  }

  /** The largest leak or gap of energy, W m-2, in a scheme with no tolerance of its own. */
  public double tolerance() {
    return Tolerance.of(this, Law.ENERGY).limit();
  }

  /** Whether the input's rounding has widened that tolerance. */
  public boolean toleranceWidened() {
    return Tolerance.of(this, Law.ENERGY).widened();
  }

  /** The names of all fluxes that a step has, in the order of its records. */
  public List<String> fluxNames() {
    return Stream.concat(fluxes.stream().map(Flux::label), schemes.namedFluxes().keySet().stream())
        .toList();
  }

  /** The fluxes without which a scheme cannot be held to a law, and that the run lacks. */
  public List<String> lacking(Scheme scheme, Law law) {
    return scheme.fluxes().stream()
        .filter(flux -> needs(law, flux.kind()))
        .flatMap(flux -> flux.standard().stream())
        .filter(flux -> flux != Flux.PRSN && !fluxes.contains(flux))
        .map(Flux::label)
        .toList();
  }

  private boolean needs(Law law, FluxKind kind) {
    return switch (law) {
      case ENERGY -> kind != FluxKind.PR || waterCarriesEnergy();
      case WATER -> kind == FluxKind.PR || kind == FluxKind.HFLS;
      case MASS, CORE -> false;
    };
  }

  /** The region in whose columns leaks and gaps count for the verdicts. */
  public String judgedRegion() {
    return options.is(Option.JUDGED, INTERIOR) ? INTERIOR : GLOBAL;
  }

  /** The regions that area means are given for, with {@link #GLOBAL} first. */
  public List<String> regions() {
    List<String> regions =
        new ArrayList<>(grid.spherical() ? List.of(GLOBAL, TROPICS) : List.of(GLOBAL));
    if (landFraction) {
      regions.addAll(List.of(LAND, OCEAN));
    }
    regions.addAll(masks);
    return regions;
  }
}

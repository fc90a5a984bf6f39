package org.msebudget.core.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.time.Timeline;

/**
 * Everything that is fixed for a run, and the same for all of its publishers.
 *
 * @param fields those that snapshots carry; the required ones are added
 * @param fluxes those that every step reports
 * @param kineticEnergy whether winds come at every boundary, and not only beside the core
 * @param landFraction whether tiles carry one, and so whether land and ocean means exist
 * @param masks the names of the user's regions, whose weights the tiles carry
 */
public record RunSpec(
    String id,
    Grid grid,
    Levels levels,
    Constants constants,
    SchemeList schemes,
    Timeline timeline,
    Set<Field> fields,
    Set<Flux> fluxes,
    Thresholds thresholds,
    Detail detail,
    boolean kineticEnergy,
    Optional<Comparison> comparison,
    boolean landFraction,
    List<String> masks) {

  /** The whole grid, whether it is global or not. */
  public static final String GLOBAL = "global";

  public static final String TROPICS = "tropics";
  public static final String LAND = "land";
  public static final String OCEAN = "ocean";

  public RunSpec {
    Names.requireRunId(id);
    Set<Field> allFields = EnumSet.of(Field.T, Field.QV, Field.U, Field.V, Field.PS);
    allFields.addAll(fields);
    fields = Collections.unmodifiableSet(allFields);
    Set<Flux> orderedFluxes = EnumSet.noneOf(Flux.class);
    orderedFluxes.addAll(fluxes);
    fluxes = Collections.unmodifiableSet(orderedFluxes);
    for (Flux flux : fluxes) {
      if (Scheme.SOURCES.contains(flux)
          && schemes.all().stream().noneMatch(scheme -> scheme.fluxes().contains(flux))) {
        throw new BadInputException(
            "no scheme answers for the flux "
                + flux.label()
                + "; in the list of schemes, write the one that does as NAME="
                + flux.label()
                + " (join several fluxes by +)");
      }
    }
    Limits.check("the number of regions", masks.size(), 0, Limits.REGIONS);
    masks = List.copyOf(masks);
    for (String mask : masks) {
      if (List.of(GLOBAL, TROPICS, LAND, OCEAN).contains(Names.requireName("region", mask))
          || masks.indexOf(mask) != masks.lastIndexOf(mask)) {
        throw new BadInputException("there is already a region called " + mask);
      }
    }
    if (comparison.isPresent()) {
      Limits.check(
          "the boundary to compare at", comparison.get().boundary(), 0, schemes.all().size());
      if (detail != Detail.PROFILES || !kineticEnergy) {
        throw new BadInputException(
            "the comparison of methods needs detail profiles, with winds at every boundary");
      }
    }
  }

  /** The fields that a snapshot at this boundary must have. */
  public Set<Field> fieldsAt(int boundary) {
    Set<Field> needed = EnumSet.copyOf(fields);
    if (!schemes.besideCore(boundary)) {
      if (!kineticEnergy) {
        needed.removeAll(EnumSet.of(Field.U, Field.V));
      }
      if (!kineticEnergy || detail == Detail.COLUMNS) {
        needed.remove(Field.OMEGA);
      }
    }
    return needed;
  }

  /** Whether derivatives are taken at this boundary, so that a patch's halo is read. */
  public boolean readsNeighbours(int boundary) {
    return schemes.besideCore(boundary) || comparesAt(boundary);
  }

  /** Whether the conventional estimates read this boundary. They read the winds' halo too. */
  public boolean comparesAt(int boundary) {
    return comparison.isPresent() && comparison.get().boundary() == boundary;
  }

  /** The largest leak or gap, W m-2, that counts as closed. */
  public double tolerance() {
    double noise = thresholds.rounding().noise(constants, timeline.stepSeconds());
    return thresholds.tolerance().orElse(Math.max(Thresholds.DEFAULT_TOLERANCE, noise));
  }

  /** Whether the input's rounding has widened the default tolerance. */
  public boolean toleranceWidened() {
    return thresholds.tolerance().isEmpty() && tolerance() > Thresholds.DEFAULT_TOLERANCE;
  }

  /** The fluxes without which a scheme cannot be checked, and that the run lacks. */
  public List<Flux> lacking(Scheme scheme) {
    return scheme.fluxes().stream().filter(f -> f != Flux.PRSN && !fluxes.contains(f)).toList();
  }

  /** The regions that area means are given for, with {@link #GLOBAL} first. */
  public List<String> regions() {
    List<String> regions = new ArrayList<>(List.of(GLOBAL, TROPICS));
    if (landFraction) {
      regions.addAll(List.of(LAND, OCEAN));
    }
    regions.addAll(masks);
    return regions;
  }
}

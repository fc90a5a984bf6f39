package org.msebudget.schemas;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.msebudget.avro.PackedField;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Rectilinear;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.run.Scheme;
import org.msebudget.core.terms.Laws;

/**
 * Cuts a patch into tiles whose largest record, in any topic or changelog, stays under a broker's
 * default limit of 1 MB. A run that continues must get the same tiles again.
 */
public final class Tiling {
  /** The name of the surface altitude among a tile's fixed fields. */
  public static final String SURFACE_ALTITUDE = "zs";

  private static final int BYTES_PER_RECORD = 960_000;

  private static final int VALUES_PER_RECORD = BYTES_PER_RECORD / Double.BYTES;

  /** An open month keeps a sum and two moments of each term. */
  private static final int FIELDS_PER_TERM = 3;

  /** Room for the daily means of the fields on one pressure level. */
  private static final int FIELDS_PER_PRESSURE = 5;

  /** Room for the two-dimensional fields beside those. */
  private static final int OTHER_INTEGRALS = 32;

  private Tiling() {}

  public static List<Tile> of(RunSpec spec, Tile patch) {
    int columns = mostColumns(spec);
    if (spec.detail() == Detail.COLUMNS) {
      int cols =
          patch.split(patch.rows(), columns).stream().mapToInt(Tile::cols).max().orElseThrow();
      return patch.split(columns / cols, cols);
    }
    int side = Math.min((int) Math.sqrt(columns), (int) Math.sqrt(mostProfileCells(spec)) - 2);
    return patch.split(side, side);
  }

  /** Whether the records of this tile stay under the limit. */
  public static boolean fits(RunSpec spec, Tile tile) {
    return tile.size() <= mostColumns(spec)
        && (spec.detail() == Detail.COLUMNS
            || (tile.rows() + 2) * (tile.cols() + 2) <= mostProfileCells(spec));
  }

  private static int mostColumns(RunSpec spec) {
    Grid grid = spec.grid();
    // Each neighbour may bring its number and its centre.
    int mesh = 2 * grid.corners() + 3 * Grid.MOST_NEIGHBOURS;
    boolean axes = grid.domain() instanceof Rectilinear;
    int opening = spec.masks().size() + 8 + (axes ? 0 : mesh);
    int perLayer = spec.levels() instanceof AnelasticLevels ? 4 : 3;
    int description = (axes ? grid.rows() + grid.cols() : 0) + perLayer * spec.levels().count();

    return Math.min(
        VALUES_PER_RECORD / (FIELDS_PER_TERM * sizingTerms(spec) + 2),
        (VALUES_PER_RECORD - description) / opening);
  }

  /**
   * The number of terms that tiles are sized for: those of format version 1, and the named fluxes.
   * It must not follow the terms that are added, or a run that continues would get other tiles. A
   * step's terms still fit one record, and a window takes as many as it needs.
   */
  private static int sizingTerms(RunSpec spec) {
    List<Scheme> schemes = spec.schemes().all();
    Set<Flux> fluxes = spec.fluxes();
    boolean omega = spec.fields().contains(Field.OMEGA);
    long leaks = Laws.ENERGY.judged(spec).size();
    long terms =
        2L * (schemes.size() + (omega ? 6 : 5))
            + 4
            + leaks
            + (spec.kineticEnergy() ? 1 + schemes.size() : 0)
            + spec.schemes().namedFluxes().size()
            + Stream.of(
                    leaks == schemes.stream().filter(Scheme::isPhysics).count(),
                    fluxes.contains(Flux.DISSIPATION),
                    fluxes.contains(Flux.HFLS),
                    fluxes.containsAll(List.of(Flux.HFLS, Flux.PR)))
                .filter(present -> present)
                .count();
    if (spec.comparison().isPresent()) {
      terms += 5 + (omega ? 9 : 0) + (fluxes.contains(Flux.TRACER_CONVERGENCE) ? 3 : 0);
    }
    return (int) terms;
  }

  /** Cuts a tile's fields, in their order, into as few records as hold them. */
  public static List<List<PackedField>> records(List<PackedField> fields) {
    List<List<PackedField>> records = new ArrayList<>(List.of(new ArrayList<>()));
    int values = 0;
    for (PackedField field : fields) {
      int more = field.getValues().remaining() / Double.BYTES;
      if (values > 0 && values + more > VALUES_PER_RECORD) {
        records.add(new ArrayList<>());
        values = 0;
      }
      records.get(records.size() - 1).add(field);
      values += more;
    }
    return records;
  }

  /** Cuts columns, in their order, into records that hold this many values for each. */
  public static List<int[]> records(int[] columns, int valuesEach) {
    int most = VALUES_PER_RECORD / (valuesEach + 1);
    List<int[]> records = new ArrayList<>();
    for (int from = 0; from < columns.length; from += most) {
      records.add(Arrays.copyOfRange(columns, from, Math.min(columns.length, from + most)));
    }
    return records;
  }

  /** How a tile's opening lays out the surface altitude: with a halo, except on a mesh. */
  public static ArrayLayout altitudeLayout(Grid grid, Tile tile) {
    return new ArrayLayout(grid, tile, grid.domain().halo());
  }

  private static int mostProfileCells(RunSpec spec) {
    int state = spec.fields().stream().mapToInt(spec::layers).sum();
    int means =
        spec.comparison()
            .map(c -> FIELDS_PER_PRESSURE * c.pressures().size() + OTHER_INTEGRALS)
            .orElse(0);
    return VALUES_PER_RECORD / Math.max(state, means);
  }
}

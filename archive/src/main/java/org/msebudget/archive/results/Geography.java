package org.msebudget.archive.results;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.ColumnClaim;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.Regions;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Openings;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.Tiling;

/**
 * A run's settings, tiles and fixed fields on the whole grid.
 *
 * @param fixed zs, and sftlf, masks and geometry where the run has them; 0 where no patch is
 * @param whole whether every column has been registered, so that nothing more can come
 */
public record Geography(
    RunSpec spec, Set<Tile> tiles, Map<String, double[]> fixed, Regions regions, boolean whole) {

  /** Reads the openings that stand; empty if none has been registered yet. */
  static Optional<Geography> read(Cluster cluster, RunStatus status) {
    List<SpecificRecord> records =
        Openings.standing(
            Registry.records(cluster, status.getRun()),
            status.getFingerprint(),
            status.getRefusedAttempts());
    return records.stream().anyMatch(TileOpened.class::isInstance)
        ? Optional.of(of(records))
        : Optional.empty();
  }

  /** From a run's openings, of which there is at least one, and claims. The first values stand. */
  public static Geography of(List<? extends SpecificRecord> records) {
    Map<Tile, TileOpened> openings = new HashMap<>();
    for (SpecificRecord record : records) {
      if (record instanceof TileOpened opened) {
        openings.merge(
            Keys.tile(opened.getAddress().getTile()),
            opened,
            (first, later) -> first.getFields().isEmpty() ? later : first);
      }
    }
    RunSpec spec = Descriptions.spec(openings.values().iterator().next().getRun());
    Grid grid = spec.grid();
    Map<String, double[]> fixed = new HashMap<>();
    Stream.of(List.of(Tiling.SURFACE_ALTITUDE), Regions.fixedFields(spec), Cells.fields(grid))
        .flatMap(List::stream)
        .forEach(
            name ->
                fixed.put(
                    name, new double[grid.whole().size() * Cells.valuesPerColumn(grid, name)]));
    BitSet known = new BitSet();
    openings.forEach(
        (tile, opened) -> {
          paste(grid, tile, Packed.unpack(opened.getFields()), fixed);
          if (!opened.getShared()) {
            Arrays.stream(grid.numbers(tile)).forEach(known::set);
          }
        });
    for (SpecificRecord record : records) {
      if (record instanceof ColumnClaim claim) {
        paste(claim, known, fixed);
      }
    }
    boolean whole =
        known.cardinality() == grid.whole().size()
            && openings.keySet().stream().mapToLong(Tile::size).sum() == grid.whole().size();
    return new Geography(
        spec,
        new HashSet<>(openings.keySet()),
        fixed,
        new Regions(spec, grid.whole(), fixed),
        whole);
  }

  private static void paste(
      Grid grid, Tile tile, Map<String, double[]> own, Map<String, double[]> fixed) {
    own.computeIfPresent(
        Tiling.SURFACE_ALTITUDE,
        (name, zs) -> Tiling.altitudeLayout(grid, tile).extract(zs, tile, false));
    own.keySet().retainAll(fixed.keySet());
    own.forEach(
        (name, part) -> {
          int each = Cells.valuesPerColumn(grid, name);
          new Tile(0, 0, grid.rows(), grid.cols() * each)
              .paste(
                  part,
                  new Tile(tile.row(), tile.col() * each, tile.rows(), tile.cols() * each),
                  get(fixed, name));
        });
  }

  private static void paste(ColumnClaim claim, BitSet known, Map<String, double[]> fixed) {
    int[] columns = Packed.numbers(claim.getColumns());
    Packed.unpack(claim.getFields())
        .forEach(
            (name, values) -> {
              for (int n = 0; n < columns.length; n++) {
                if (!known.get(columns[n])) {
                  get(fixed, name)[columns[n]] = values[n];
                }
              }
            });
    Arrays.stream(columns).forEach(known::set);
  }

  /** The centre, area and corners of every column. */
  public Cells cells() {
    return new Cells(spec.grid(), spec.grid().whole(), fixed);
  }
}

package org.msebudget.archive.results;

import static org.msebudget.core.Lookup.get;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.TileOpened;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.stats.Regions;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Packed;
import org.msebudget.schemas.Registry;
import org.msebudget.schemas.Tiling;

/**
 * A run's settings, tiles and fixed fields on the whole grid.
 *
 * @param fixed zs, and sftlf and masks where the run has them; 0 where no patch is
 */
public record Geography(
    RunSpec spec, Set<Tile> tiles, Map<String, double[]> fixed, Regions regions) {
  /** Reads the openings that stand; empty if none has been registered yet. */
  static Optional<Geography> read(Cluster cluster, RunStatus status) {
    Map<Tile, TileOpened> openings = new HashMap<>();
    Registry.openings(
        cluster,
        status.getRun(),
        opened -> {
          if (opened.getAddress().getFingerprint() == status.getFingerprint()
              && !status.getRefusedAttempts().contains(opened.getAttempt())) {
            openings.putIfAbsent(Keys.tile(opened.getAddress().getTile()), opened);
          }
        });
    return openings.values().stream()
        .findAny()
        .map(any -> assemble(Descriptions.spec(any.getRun()), openings));
  }

  private static Geography assemble(RunSpec spec, Map<Tile, TileOpened> openings) {
    Tile grid = spec.grid().whole();
    Map<String, double[]> fixed = new HashMap<>();
    openings.forEach(
        (tile, opened) -> {
          Map<String, double[]> own = Packed.unpack(opened.getFields());
          double[] padded = get(own, Tiling.SURFACE_ALTITUDE);
          own.put(
              Tiling.SURFACE_ALTITUDE,
              new ArrayLayout(spec.grid(), tile, 1).extract(padded, tile, false));
          own.forEach(
              (name, part) ->
                  grid.paste(
                      part, tile, fixed.computeIfAbsent(name, n -> new double[grid.size()])));
        });
    return new Geography(
        spec, new HashSet<>(openings.keySet()), fixed, new Regions(spec, grid, fixed));
  }

  /** Whether the tiles cover the grid, so that no more can come. */
  boolean whole() {
    return tiles.stream().mapToLong(Tile::size).sum() == spec.grid().whole().size();
  }
}

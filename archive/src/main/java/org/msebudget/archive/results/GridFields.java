package org.msebudget.archive.results;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.msebudget.avro.PackedField;
import org.msebudget.core.compare.Derived;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.stats.Sums;
import org.msebudget.schemas.Packed;

/** One step or window on the whole grid. What no tile has given is NaN. */
public final class GridFields {
  private final Tile grid;
  private final Map<String, double[]> fields = new LinkedHashMap<>();
  private final Set<Tile> tiles = new HashSet<>();
  private long columns;
  private long steps = Long.MAX_VALUE;
  private boolean tilesComplete = true;

  private final List<Derived> derived;

  GridFields(Tile grid, List<Derived> derived) {
    this.derived = derived;
    this.grid = grid;
  }

  /** From fields that cover the grid. */
  static GridFields of(
      Tile grid,
      List<Derived> derived,
      Map<String, double[]> fields,
      long steps,
      boolean complete) {
    GridFields frame = new GridFields(grid, derived);
    frame.fields.putAll(fields);
    frame.add(grid, List.of(), steps, complete);
    return frame;
  }

  /** Takes fields that say nothing about how complete the frame is. */
  void paste(Tile tile, List<PackedField> packed) {
    packed.forEach(
        f ->
            grid.paste(
                Packed.values(f.getValues()),
                tile,
                fields.computeIfAbsent(f.getName(), this::blank)));
  }

  void add(Tile tile, List<PackedField> packed, long tileSteps, boolean complete) {
    paste(tile, packed);
    if (tiles.add(tile)) {
      columns += tile.size();
    }
    steps = Math.min(steps, tileSteps);
    tilesComplete &= complete;
  }

  private double[] blank(String name) {
    double[] values = new double[grid.size()];
    Arrays.fill(values, name.equals(Sums.VALID) || name.equals(Sums.LOST) ? 0 : Double.NaN);
    return values;
  }

  /** A field, stored or derived, along longitude first. */
  public double[] field(String name) {
    double[] values = fields.get(name);
    return values != null
        ? values
        : derived.stream()
            .filter(d -> d.term().name().equals(name))
            .findAny()
            .map(d -> d.formula().apply(this::field))
            .orElseGet(() -> blank(name));
  }

  /** The fewest steps that any of its tiles has; 0 if it has none. */
  public long steps() {
    return tiles.isEmpty() ? 0 : steps;
  }

  /** Whether every tile is there. */
  public boolean covered() {
    return columns == grid.size();
  }

  /** Whether every column has every step. */
  public boolean complete() {
    return covered() && tilesComplete;
  }
}

package org.msebudget.monitor.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.msebudget.avro.Extreme;
import org.msebudget.core.grid.Cells;

/** The shown columns of a mesh. A thinned one keeps one column in each of many equal boxes. */
final class ShownCells implements ShownColumns {
  private final Cells cells;
  private final boolean global;
  private final int[] kept;

  /** What each kept column stands for, in steradians. */
  private final double[] areas;

  private ShownCells(Cells cells, boolean global, int[] kept, IntToDoubleFunction area) {
    this.cells = cells;
    this.global = global;
    this.kept = kept;
    areas = Arrays.stream(kept).mapToDouble(area).toArray();
  }

  static ShownCells atMost(Cells cells, boolean global, int columns, List<Extreme> extremes) {
    if (cells.size() <= columns) {
      return new ShownCells(
          cells, global, IntStream.range(0, cells.size()).toArray(), cells::steradians);
    }
    Set<Integer> wanted = extremes.stream().map(Extreme::getCol).collect(Collectors.toSet());
    double total = IntStream.range(0, cells.size()).mapToDouble(cells::steradians).sum();
    for (double side = Math.toDegrees(Math.sqrt(total / columns)); ; side *= 1.03) {
      Map<Integer, Double> areas = thin(cells, side, wanted);
      if (areas.size() <= columns + wanted.size() || !(side > 0 && side < 360)) {
        int[] kept = areas.keySet().stream().mapToInt(n -> n).sorted().toArray();
        return new ShownCells(cells, global, kept, n -> areas.getOrDefault(n, 0.0));
      }
    }
  }

  /** A box of latitude and longitude, with the column nearest its middle. */
  private static final class Bin {
    double area;
    double distance = Double.MAX_VALUE;
    int column;
  }

  private static Map<Integer, Double> thin(Cells cells, double side, Set<Integer> wanted) {
    Map<List<Long>, Bin> bins = new HashMap<>();
    Map<Integer, Double> areas = new HashMap<>();
    double rows = Math.ceil(180 / side);
    for (int n = 0; n < cells.size(); n++) {
      if (wanted.contains(n)) {
        areas.put(n, cells.steradians(n));
        continue;
      }
      double up = Math.min(Math.nextDown(rows), (cells.lat(n) + 90) / 180 * rows);
      double cols = Math.ceil(2 * rows * Math.sin(Math.PI * (Math.floor(up) + 0.5) / rows));
      double across = (cells.lon(n) / 360 - Math.floor(cells.lon(n) / 360)) * cols;
      Bin bin = bins.computeIfAbsent(List.of((long) up, (long) across), key -> new Bin());
      double distance = Math.hypot(up % 1 - 0.5, across % 1 - 0.5);
      bin.area += cells.steradians(n);
      if (distance < bin.distance) {
        bin.distance = distance;
        bin.column = n;
      }
    }
    bins.values().forEach(bin -> areas.put(bin.column, bin.area));
    return areas;
  }

  @Override
  public int size() {
    return kept.length;
  }

  @Override
  public double[] of(double[] field) {
    return Arrays.stream(kept).mapToDouble(n -> field[n]).toArray();
  }

  @Override
  public void describe(ObjectNode layout) {
    layout.set("lat", Documents.numbers(Arrays.stream(kept).mapToDouble(cells::lat).toArray()));
    layout.set("lon", Documents.numbers(Arrays.stream(kept).mapToDouble(cells::lon).toArray()));
    layout.putNull("lat_edges").putNull("lon_edges");
    boolean thinned = kept.length < cells.size();
    ObjectNode mesh =
        layout
            .putObject("mesh")
            .put("global", global)
            .put("corners", thinned ? 0 : cells.corners());
    ArrayNode area = mesh.putArray("area");
    Arrays.stream(areas).forEach(steradians -> area.add((float) steradians));
    if (thinned) {
      Arrays.stream(kept).forEach(mesh.putArray("numbers")::add);
      return;
    }
    ArrayNode lats = mesh.putArray("corner_lat");
    ArrayNode lons = mesh.putArray("corner_lon");
    for (int n : kept) {
      for (int corner = 0; corner < cells.corners(); corner++) {
        lats.add((float) cells.cornerLat(n, corner));
        lons.add((float) cells.cornerLon(n, corner));
      }
    }
  }
}

package org.msebudget.core.mesh;

import static org.msebudget.core.Lookup.get;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.Rectilinear;
import org.msebudget.core.grid.Tile;

/** The neighbours of one tile of a mesh, as they travel among its fixed fields. */
public final class TileNeighbours implements Neighbourhood {
  /** For each column, the count of its neighbours and then their numbers. */
  private static final String LISTS = "neighbours";

  /** The centres of the neighbours outside the tile, in the order of their numbers. */
  private static final String RING_LAT = "ring_lat";

  private static final String RING_LON = "ring_lon";

  private final int first;
  private final Cells cells;
  private final int[][] lists;
  private final int[] ring;
  private final double[] ringLat;
  private final double[] ringLon;

  private TileNeighbours(Grid grid, Tile tile, Map<String, double[]> fixed) {
    first = tile.col();
    cells = new Cells(grid, tile, fixed);
    lists = new int[tile.size()][];
    int[] flat = Arrays.stream(get(fixed, LISTS)).mapToInt(x -> (int) x).toArray();
    Arrays.stream(flat).forEach(n -> Limits.check("a neighbour", n, 0, grid.cols() - 1L));
    for (int n = 0, at = 0; n < lists.length; at += 1 + lists[n++].length) {
      int most = Math.min(Grid.MOST_NEIGHBOURS, flat.length - at - 1);
      Limits.check("the number of neighbours", most < 0 ? -1 : flat[at], 0, most);
      lists[n] = Arrays.copyOfRange(flat, at + 1, at + 1 + flat[at]);
    }
    ring = ring(grid.numbers(tile));
    ringLat = get(fixed, RING_LAT);
    ringLon = get(fixed, RING_LON);
    if (ringLat.length != ring.length || ringLon.length != ring.length) {
      throw new BadInputException("the tile lacks the centres of its neighbours");
    }
  }

  /** The neighbourhood of a tile's columns, on any grid. */
  public static Neighbourhood of(Grid grid, Tile tile, Map<String, double[]> fixed) {
    return fields(grid).isEmpty()
        ? new AxisNeighbours(grid)
        : new TileNeighbours(grid, tile, fixed);
  }

  /** The names of the fixed fields that hold it. Their sizes differ from tile to tile. */
  public static List<String> fields(Grid grid) {
    return grid.domain() instanceof Rectilinear ? List.of() : List.of(LISTS, RING_LAT, RING_LON);
  }

  static Map<String, double[]> pack(Neighbourhood mesh, int[] columns) {
    int[] ring = mesh.ring(columns);
    Map<String, double[]> fields = new LinkedHashMap<>();
    fields.put(
        LISTS,
        Arrays.stream(columns)
            .mapToObj(mesh::around)
            .flatMapToInt(list -> IntStream.concat(IntStream.of(list.length), Arrays.stream(list)))
            .asDoubleStream()
            .toArray());
    fields.put(RING_LAT, Arrays.stream(ring).mapToDouble(mesh::lat).toArray());
    fields.put(RING_LON, Arrays.stream(ring).mapToDouble(mesh::lon).toArray());
    return fields;
  }

  @Override
  public int[] around(int column) {
    return lists[column - first];
  }

  @Override
  public double lat(int column) {
    int outside = Arrays.binarySearch(ring, column);
    return outside < 0 ? cells.lat(column - first) : ringLat[outside];
  }

  @Override
  public double lon(int column) {
    int outside = Arrays.binarySearch(ring, column);
    return outside < 0 ? cells.lon(column - first) : ringLon[outside];
  }
}

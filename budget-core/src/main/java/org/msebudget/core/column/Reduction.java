package org.msebudget.core.column;

import static org.msebudget.core.column.BlockWorkers.BLOCK_CELLS;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.mesh.Neighbourhood;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** Reduces the states of one patch to {@link Integrals}. One thread calls it at a time. */
public final class Reduction {
  private static final int BLOCK_COLUMNS = 256;

  /** Mass integrals keep few sums in the cache, and memory gives long stretches faster. */
  private static final int CONTENT_CELLS = 3500;

  private record Worker(ContentKernel contents, @Nullable GradientKernel gradients) {}

  private final RunSpec spec;
  private final Tile owned;
  private final List<Tile> tiles;

  /** The blocks of a boundary at which no gradient is taken. */
  private final List<Tile> wideTiles;

  /** On a mesh, a block for each of the tiles. */
  private final List<ListBlock> lists;

  private final BlockWorkers<Worker> workers;

  /**
   * Prepares for a rectangle of a latitude-longitude grid or a plane, on up to this many threads.
   */
  public Reduction(RunSpec spec, Tile owned, int threads) {
    this(spec, owned, rectangles(owned), List.of(), spec.gradients(), threads);
  }

  /** Prepares for all columns of a mesh. */
  public static Reduction ofMesh(RunSpec spec, Neighbourhood mesh, int threads) {
    Tile whole = spec.grid().whole();
    if (!spec.gradients()) {
      return withoutNeighbours(spec, whole.size(), threads);
    }
    int[] columns = spec.grid().numbers(whole);
    List<ListBlock> lists =
        ListBlock.split(mesh, new ColumnIndex(List.of(columns)), columns, BLOCK_CELLS);
    List<Tile> tiles =
        lists.stream().map(list -> new Tile(0, list.firstColumn(), 1, list.size())).toList();
    return new Reduction(spec, whole, tiles, lists, true, threads);
  }

  /** Prepares for a row of any columns, whose integrals with a gradient are left as they are. */
  public static Reduction withoutNeighbours(RunSpec spec, int columns, int threads) {
    Tile row = new Tile(0, 0, 1, columns);
    return new Reduction(spec, row, row.split(1, BLOCK_CELLS), List.of(), false, threads);
  }

  private Reduction(
      RunSpec spec,
      Tile owned,
      List<Tile> tiles,
      List<ListBlock> lists,
      boolean gradients,
      int threads) {
    this.spec = spec;
    this.owned = owned;
    this.tiles = tiles;
    this.lists = lists;
    int cols = Math.min(owned.cols(), CONTENT_CELLS);
    wideTiles = owned.split(CONTENT_CELLS / cols, cols);
    int size =
        Stream.concat(tiles.stream(), wideTiles.stream()).mapToInt(Tile::size).max().orElseThrow();
    int padded =
        (lists.isEmpty()
                ? tiles.stream().mapToInt(tile -> (tile.rows() + 2) * (tile.cols() + 2))
                : lists.stream().mapToInt(Block::paddedSize))
            .max()
            .orElseThrow();
    workers =
        new BlockWorkers<>(
            tiles.size(),
            threads,
            () ->
                new Worker(
                    new ContentKernel(spec, size),
                    gradients ? new GradientKernel(spec, padded) : null));
  }

  private static List<Tile> rectangles(Tile owned) {
    int cols = Math.min(owned.cols(), BLOCK_COLUMNS);
    return owned.split(Math.min(owned.rows(), BLOCK_CELLS / cols), cols);
  }

  /** Arrays for the integrals of one boundary, which {@link #reduce} may fill again and again. */
  public Map<String, double[]> allocate(int boundary) {
    Map<String, double[]> integrals = new LinkedHashMap<>();
    Integrals.withClues(spec, boundary)
        .forEach(name -> integrals.put(name, new double[owned.size()]));
    return integrals;
  }

  /**
   * Fills {@code out} from the state. Where derivatives are taken, the layout must give neighbours,
   * and the surface altitude {@code zs} is read in it.
   */
  public void reduce(
      int boundary,
      ArrayLayout layout,
      double[] zs,
      Map<Field, double[]> state,
      Map<String, double[]> out) {
    Map<Field, double[]> moist = LayerMass.moistened(spec, state);
    Map<Field, double[][]> parts = ListReduction.byField(List.of(moist));
    boolean withNeighbours = spec.readsNeighbours(boundary);
    List<Tile> blocks = withNeighbours ? tiles : wideTiles;
    workers.forEachBlock(
        blocks.size(),
        (worker, b) -> {
          GradientKernel gradients = worker.gradients();

          if (withNeighbours && gradients != null) {
            Block block = lists.isEmpty() ? new RectangleBlock(layout, tiles.get(b)) : lists.get(b);
            gradients.start(block, new double[][] {zs}, parts);
            worker.contents().reduce(layout, blocks.get(b), moist, out, gradients::rise);
            gradients.finish(out);
          } else {
            worker.contents().reduce(layout, blocks.get(b), moist, out, null);
          }
        });
  }
}

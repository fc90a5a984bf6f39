package org.msebudget.core.column;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.msebudget.core.grid.Tile;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/** Reduces the states of one rectangle to {@link Integrals}. One thread calls it at a time. */
public final class Reduction {
  /** A block's working set should stay in a core's own cache. */
  private static final int BLOCK_CELLS = 1500;

  private static final int BLOCK_COLUMNS = 256;

  private record Worker(ContentKernel contents, GradientKernel gradients) {}

  private final RunSpec spec;
  private final Tile owned;
  private final List<Tile> blocks;
  private final List<Worker> workers;

  /** Prepares for the columns of {@code owned}, on up to this many threads. */
  public Reduction(RunSpec spec, Tile owned, int threads) {
    this.spec = spec;
    this.owned = owned;
    int cols = Math.min(owned.cols(), BLOCK_COLUMNS);
    int rows = Math.min(owned.rows(), BLOCK_CELLS / cols);
    blocks = owned.split(rows, cols);
    int capacity = (rows + 2) * (cols + 2);
    workers =
        IntStream.range(0, Math.max(1, Math.min(threads, blocks.size() / 2)))
            .mapToObj(
                n ->
                    new Worker(
                        new ContentKernel(spec, capacity), new GradientKernel(spec, capacity)))
            .toList();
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
    boolean gradients = spec.readsNeighbours(boundary);
    AtomicInteger next = new AtomicInteger();
    (workers.size() > 1 ? workers.parallelStream() : workers.stream())
        .forEach(
            worker -> {
              for (int b = next.getAndIncrement(); b < blocks.size(); b = next.getAndIncrement()) {
                worker.contents().reduce(layout, blocks.get(b), gradients, state, out);
                if (gradients) {
                  worker.gradients().reduce(layout, blocks.get(b), zs, state, out);
                }
              }
            });
  }
}

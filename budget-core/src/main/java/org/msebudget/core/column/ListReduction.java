package org.msebudget.core.column;

import static org.msebudget.core.Lookup.get;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.mesh.Neighbourhood;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.RunSpec;

/**
 * Takes the {@linkplain Integrals#withGradients integrals with a gradient} of a list of columns,
 * whose profiles and whose neighbours' may lie in several parts. A column gets the bits that {@link
 * Reduction} gives it.
 */
public final class ListReduction {
  private final RunSpec spec;
  private final List<ListBlock> blocks;
  private final int size;

  /** Prepares for {@code columns}, which are in order and are held with all their neighbours. */
  public ListReduction(RunSpec spec, Neighbourhood neighbourhood, ColumnIndex held, int[] columns) {
    this.spec = spec;
    blocks = ListBlock.split(neighbourhood, held, columns, BlockWorkers.BLOCK_CELLS);
    size = columns.length;
  }

  /** Takes each part's surface altitude and state, and returns the integrals by name. */
  public Map<String, double[]> reduce(
      double[][] zs, List<Map<Field, double[]>> states, int threads) {
    Map<String, double[]> out = new LinkedHashMap<>();
    Integrals.withGradients(spec).forEach(name -> out.put(name, new double[size]));
    if (size > 0) {
      Map<Field, double[][]> state =
          byField(states.stream().map(part -> LayerMass.moistened(spec, part)).toList());
      int capacity = blocks.stream().mapToInt(Block::paddedSize).max().orElseThrow();
      new BlockWorkers<>(blocks.size(), threads, () -> new GradientKernel(spec, capacity))
          .forEachBlock(blocks.size(), (kernel, b) -> kernel.reduce(blocks.get(b), zs, state, out));
    }
    return out;
  }

  /** For each field, the arrays of all parts. */
  public static <K> Map<K, double[][]> byField(List<Map<K, double[]>> parts) {
    Map<K, double[][]> fields = new LinkedHashMap<>();
    for (K key : parts.get(0).keySet()) {
      fields.put(key, parts.stream().map(part -> get(part, key)).toArray(double[][]::new));
    }
    return fields;
  }
}

package org.msebudget.core.causes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.msebudget.core.terms.ColumnValues;

/** Fits sums of parts to one leak. Each product of two of them is added up only once. */
final class Regression {
  private final ColumnValues leak;
  private final List<Part> parts;
  private final Where where;

  /** The parts' values in their place, and last the leak; and the rows in which each is known. */
  private final List<double[]> values = new ArrayList<>();

  private final List<BitSet> known = new ArrayList<>();
  private final Map<BitSet, double[][]> products = new HashMap<>();

  Regression(ColumnValues leak, List<Part> parts, Where where) {
    this.leak = leak;
    this.parts = parts;
    this.where = where;
    parts.forEach(part -> add(part.values.times(where.weights()).values()));
    add(leak.values());
  }

  private void add(double[] some) {
    BitSet rows = new BitSet(some.length);
    for (int i = 0; i < some.length; i++) {
      rows.set(i, Double.isFinite(some[i]));
    }
    values.add(some);
    known.add(rows);
  }

  /** By least squares, over the rows in which all of the chosen parts are known. */
  Fit fit(BitSet chosen) {
    int size = chosen.cardinality();
    int[] all = IntStream.concat(chosen.stream(), IntStream.of(parts.size())).toArray();
    BitSet rows = (BitSet) known.get(parts.size()).clone();
    chosen.stream().forEach(n -> rows.and(known.get(n)));
    double[][] sums =
        products.computeIfAbsent(rows, key -> new double[values.size()][values.size()]);
    double[][] normal = new double[size + 1][size + 1];
    for (int a = 0; a <= size; a++) {
      for (int b = a; b <= size; b++) {
        if (sums[all[a]][all[b]] == 0) {
          sums[all[a]][all[b]] = product(values.get(all[a]), values.get(all[b]), rows);
        }
        normal[a][b] = sums[all[a]][all[b]];
      }
    }
    double squares = normal[size][size];
    double[] factors = solve(normal);
    double left = normal[size][size] / squares;
    return new Fit(
        leak,
        chosen.stream().mapToObj(parts::get).toList(),
        where,
        factors,
        Double.isNaN(left) ? 1 : left);
  }

  private static double product(double[] x, double[] y, BitSet rows) {
    double sum = 0;
    for (int i = rows.nextSetBit(0); i >= 0; i = rows.nextSetBit(i + 1)) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /**
   * Eliminates in the upper half of the normal equations, whose last element becomes the sum of the
   * squares that are left. Gives NaN if the parts cannot be told apart.
   */
  private static double[] solve(double[][] normal) {
    int size = normal.length - 1;
    double[] diagonal = new double[size];
    Arrays.setAll(diagonal, a -> normal[a][a]);
    for (int a = 0; a < size; a++) {
      normal[a][a] = normal[a][a] > 1e-9 * diagonal[a] ? normal[a][a] : Double.NaN;
      for (int b = a + 1; b <= size; b++) {
        for (int c = b; c <= size; c++) {
          normal[b][c] -= normal[a][b] / normal[a][a] * normal[a][c];
        }
      }
    }
    double[] factors = new double[size];
    for (int a = size - 1; a >= 0; a--) {
      double rest = normal[a][size];
      for (int b = a + 1; b < size; b++) {
        rest -= normal[a][b] * factors[b];
      }
      factors[a] = rest / normal[a][a];
    }
    return factors;
  }
}

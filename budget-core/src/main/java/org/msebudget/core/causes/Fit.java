package org.msebudget.core.causes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.msebudget.core.terms.ColumnValues;

/**
 * A sum of parts that was fitted to a leak.
 *
 * @param left the share of the squared leak that it leaves
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Fit(ColumnValues leak, List<Part> parts, Where where, double[] factors, double left) {
  /** Whether a model could have its factors. Those of parts that look alike are poorly fixed. */
  boolean isPlausible() {
    double slack =
        parts.size() > 1 && parts.stream().allMatch(part -> part.match == Part.Match.WHOLE)
            ? 0.25
            : 0;
    return IntStream.range(0, factors.length)
        .allMatch(
            n ->
                factors[n] >= parts.get(n).least - slack
                    && factors[n] <= parts.get(n).most + slack);
  }

  /** With a factor of 1 for the parts that have no other, and with what is left to all digits. */
  Fit exact() {
    double[] whole = factors.clone();
    Arrays.setAll(whole, n -> parts.get(n).match == Part.Match.WHOLE ? 1 : factors[n]);
    ColumnValues rest = new Fit(leak, parts, where, whole, left).residual();
    return new Fit(
        leak,
        parts,
        where,
        whole,
        SampledLeak.meanSquare(rest) / SampledLeak.meanSquare(leak.plus(0, rest)));
  }

  /** What the n-th part brings to each row. */
  ColumnValues share(int n) {
    return parts.get(n).values.times(where.weights()).times(factors[n]);
  }

  ColumnValues residual() {
    return IntStream.range(0, factors.length)
        .mapToObj(this::share)
        .reduce(leak, ColumnValues::minus);
  }

  boolean has(Part.Match match) {
    return parts.stream().anyMatch(part -> part.match == match);
  }
}

package org.msebudget.core.causes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.msebudget.core.Text;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;

/**
 * What a page shows of one leak.
 *
 * @param words its fitted causes; empty if it has none
 * @param field the name that the largest of them has in {@link TileSample#fields}, or empty
 * @param explained their share of its squares
 * @param leak W m-2 in some sampled columns; none if no cause was fitted
 * @param fitted the sum of the causes in those columns
 * @param layers the RMS of the scheme's change in each layer, top first, W m-2; none if not known
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Plot(
    Check check,
    String words,
    String field,
    double explained,
    double[] leak,
    double[] fitted,
    double[] layers) {
  private static final int MOST_POINTS = 300;

  /** Takes the rows evenly by the size of their leak, with the largest. */
  static Plot of(Account account) {
    SampledLeak leak = account.leak;
    double[] values = leak.values().values();
    double[] fitted = leak.values().minus(account.left).values();
    List<Integer> bySize =
        IntStream.range(0, values.length)
            .filter(i -> !account.shares.isEmpty() && Double.isFinite(fitted[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(values[i])))
            .toList();
    int count = Math.min(MOST_POINTS, bySize.size());
    int[] rows =
        IntStream.range(0, count).map(n -> bySize.get(n * bySize.size() / count)).toArray();
    Set<Finding> parts = account.shares.keySet();
    return new Plot(
        leak.check(),
        Text.list(parts.stream().map(Finding::words).toList()),
        parts.stream()
            .findFirst()
            .map(Finding::part)
            .filter(Candidates::isField)
            .map(part -> part.name)
            .orElse(""),
        account.explained,
        leak.values().select(rows).values(),
        new ColumnValues(fitted).select(rows).values(),
        layers(leak));
  }

  private static double[] layers(SampledLeak leak) {
    List<Profile> columns =
        leak.schemes().size() == 1 ? leak.sample().profiles(leak.scheme()) : List.of();
    double lv = leak.spec().constants().lv();
    double[] squares = new double[columns.isEmpty() ? 0 : leak.spec().levels().count()];
    for (Profile column : columns) {
      column
          .layers()
          .forEach(
              k ->
                  squares[k] +=
                      Math.pow(
                          column.rate(
                              k,
                              Math.hypot(
                                  leak.ofEnergy() ? column.heating(k) : 0,
                                  lv * column.waterChange(k))),
                          2));
    }
    return Arrays.stream(squares).map(sum -> Math.sqrt(sum / columns.size())).toArray();
  }
}

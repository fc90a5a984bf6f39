package org.msebudget.core.causes;

import java.util.stream.Stream;
import org.msebudget.core.Text;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;

/** Two leaks are equal and opposite: a snapshot or a flux is misplaced. */
final class WrongScheme {
  private WrongScheme() {}

  static Stream<Part> parts(SampledLeak leak) {
    Check own = leak.check();
    return leak.sample().sampling.checks.stream()
        .filter(other -> other.law() == own.law() && !other.equals(own))
        .filter(other -> other.exceeds(SampledLeak.worst(leak.sample().leak(other))))
        .map(other -> part(leak, new SampledLeak(leak.sample(), other)));
  }

  private static Part part(SampledLeak own, SampledLeak other) {
    double[] theirs = other.values().values();
    // The gap is 0 where there is no step before.
    ColumnValues moved =
        own.sample().each(i -> other.check().isGap() && theirs[i] == 0 ? Double.NaN : -theirs[i]);
    String pair =
        Text.list(Stream.of(own, other).map(one -> one.check().scheme()).sorted().toList());
    Part part = new Part("wrong_scheme", "between " + pair, "the same with opposite signs", moved);
    part.opposite = other.check();
    return part.meaning(f -> why(own, other));
  }

  private static String why(SampledLeak own, SampledLeak other) {
    if (other.check().isGap()) {
      return "A part of %s acts before the step's first snapshot or after its last: move that snapshot."
          .formatted(own.check().scheme());
    }
    return Math.abs(own.scheme() - other.scheme()) == 1
        ? "The snapshot between them is misplaced, or a flux of one is listed under the other."
        : "A flux of one is listed under the other, or the schemes are listed in the wrong order.";
  }
}

package org.msebudget.core.causes;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.msebudget.core.Text;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.ColumnValues;

/**
 * A part that was found in some leaks.
 *
 * @param effects what it brings to each of them, W m-2 in each row
 * @param alike the other parts that would do as well, in words
 */
record Finding(
    Part part, double factor, Where where, Map<Check, ColumnValues> effects, List<String> alike) {
  /** What the scheme leaks, and where. */
  String words() {
    return (part.words + " " + place()).strip();
  }

  String place() {
    return (part.place + " " + where.words()).strip();
  }

  /** Without the digits that the order of summing could change; NaN if the part has none. */
  double value() {
    return Double.parseDouble(Text.number(part.value.applyAsDouble(factor), 9));
  }

  /** No option holds in some places alone, but a flux can be mended there. */
  Optional<Mend> mend() {
    Optional<Mend> mend = part.mend.apply(factor);
    if (where.words().isEmpty()) {
      return mend;
    }
    return mend.filter(one -> one.options().isEmpty()).map(this::confined);
  }

  private Mend confined(Mend mend) {
    return Mend.ofFluxes(
        "Mend it there alone. " + mend.advice(),
        mend.fluxes(),
        (sample, name) -> {
          ColumnValues given = sample.in.flux(name);
          return given.plus(
              mend.change().apply(sample).in.flux(name).minus(given).times(where.weights()));
        });
  }
}

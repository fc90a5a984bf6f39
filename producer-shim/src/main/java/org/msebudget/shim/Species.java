package org.msebudget.shim;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.BadInputException;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.terms.ColumnValues;

/** Adds up the species that make a phase of water. */
final class Species {
  private Species() {}

  static Map<Field, double[]> added(
      Map<Field, double[]> state, Map<Field, List<double[]>> species) {
    Map<Field, double[]> whole = new EnumMap<>(Field.class);
    whole.putAll(state);
    species.forEach(
        (field, arrays) -> {
          if (field != Field.QI && field != Field.QL) {
            throw new BadInputException(
                "only qi and ql have species, and " + field.label() + " has not");
          }
          arrays.forEach(array -> whole.merge(field, array, (sum, more) -> sum(field, sum, more)));
        });
    return whole;
  }

  private static double[] sum(Field field, double[] a, double[] b) {
    if (a.length != b.length) {
      throw new BadInputException(
          "one species of "
              + field.label()
              + " has "
              + a.length
              + " values and another "
              + b.length);
    }
    return new ColumnValues(a).plus(new ColumnValues(b)).values();
  }
}

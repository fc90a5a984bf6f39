package org.msebudget.core.column;

import java.util.Arrays;
import org.msebudget.core.grid.AnelasticLevels;
import org.msebudget.core.run.RunSpec;

/** Layers whose pressure thickness is {@code a + b ps}. An anelastic layer has no b. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LinearThickness(double[] a, double[] b) {
  /** Of a run that does not {@linkplain RunSpec#weighsByThickness weigh by a field}. */
  static LinearThickness of(RunSpec spec) {
    double[] a = new double[spec.levels().count()];
    double[] b = new double[a.length];
    if (spec.levels() instanceof AnelasticLevels fixed) {
      Arrays.setAll(a, k -> spec.constants().gravity() * fixed.mass(k));
    } else {
      Arrays.setAll(a, spec.levels().asHybrid()::thicknessA);
      Arrays.setAll(b, spec.levels().asHybrid()::thicknessB);
    }
    return new LinearThickness(a, b);
  }
}

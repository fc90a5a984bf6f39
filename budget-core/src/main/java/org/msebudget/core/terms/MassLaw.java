package org.msebudget.core.terms;

import org.msebudget.core.run.Scheme;

/** Physics leaves a column's mass alone; or, where that follows the water, its dry mass. */
final class MassLaw implements ColumnLaw {
  @Override
  public Subject subject() {
    return Subject.MASS;
  }

  @Override
  public ColumnValues content(StepInput in, int boundary) {
    return in.spec().energy().moistMass()
        ? in.mass(boundary).minus(in.water(boundary))
        : in.mass(boundary);
  }

  @Override
  public ColumnValues leak(StepInput in, Scheme scheme, ColumnValues increment) {
    return increment;
  }

  @Override
  public Term convergenceTerm() {
    return TermKind.MASS_CONVERGENCE.term();
  }
}

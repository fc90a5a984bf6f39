package org.msebudget.core.terms;

import java.util.List;

/** The laws that hold in every column. */
public final class Laws {
  public static final ColumnLaw ENERGY = new EnergyLaw();
  public static final ColumnLaw WATER = new WaterLaw();
  public static final ColumnLaw MASS = new MassLaw();
  public static final List<ColumnLaw> ALL = List.of(ENERGY, WATER, MASS);

  private Laws() {}
}

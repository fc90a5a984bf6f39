package org.msebudget.core.time;

/** Three months, named by their initials. December belongs to the winter of the next year. */
public enum Season {
  DJF,
  MAM,
  JJA,
  SON;

  public static Season of(ModelDate date) {
    return values()[date.month() % 12 / 3];
  }
}

package org.msebudget.core.grid;

import java.util.EnumSet;
import java.util.Set;
import org.msebudget.core.Limits;
import org.msebudget.core.quantity.Field;

/**
 * The layers of a compressible model, at fixed heights that may follow the ground. Every snapshot
 * gives each cell's density, height and depth.
 */
public record HeightLevels(int count) implements Levels {
  public HeightLevels {
    Limits.check("the number of layers", count, 2, Limits.LEVELS);
  }

  @Override
  public Vertical vertical() {
    return Vertical.HEIGHT;
  }

  @Override
  public Set<Field> fields() {
    return EnumSet.of(Field.RHO, Field.Z, Field.DZ);
  }
}

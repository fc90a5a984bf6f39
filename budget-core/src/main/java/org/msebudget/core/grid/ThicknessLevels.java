package org.msebudget.core.grid;

import java.util.EnumSet;
import java.util.Set;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.quantity.Field;

/**
 * Hydrostatic layers whose thickness every snapshot gives, as the field dp.
 *
 * @param top the pressure at the lid, Pa
 */
public record ThicknessLevels(int count, double top) implements Levels {
  public ThicknessLevels {
    Limits.check("the number of layers", count, 2, Limits.LEVELS);
    if (!(top >= 0 && top < HybridLevels.TYPICAL_PS)) {
      throw new BadInputException("ptop is " + Text.number(top) + ", which cannot be in Pa");
    }
  }

  @Override
  public Vertical vertical() {
    return Vertical.PRESSURE;
  }

  @Override
  public Set<Field> fields() {
    return EnumSet.of(Field.PS, Field.DP);
  }
}

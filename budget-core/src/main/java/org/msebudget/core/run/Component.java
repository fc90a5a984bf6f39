package org.msebudget.core.run;

import java.util.List;
import org.msebudget.core.quantity.Field;

/**
 * A quantity per kilogram that static energy is a weighted sum of. None holds cp, Lv or Lf, so a
 * recording of their integrals can be replayed with others.
 */
public enum Component {
  GEOPOTENTIAL("phi"),
  TEMPERATURE("T", Field.T),
  VAPOR("qv", Field.QV),
  ICE("qi", Field.QI),
  LIQUID("ql", Field.QL),
  VAPOR_TIMES_T("qv_T", Field.QV, Field.T),
  ICE_TIMES_T("qi_T", Field.QI, Field.T),
  LIQUID_TIMES_T("ql_T", Field.QL, Field.T);

  /** The phases of water. */
  public static final List<Component> WATER = List.of(VAPOR, ICE, LIQUID);

  private final String label;

  @SuppressWarnings("ImmutableEnumChecker") // List.of makes it so.
  private final List<Field> factors;

  Component(String label, Field... factors) {
    this.label = label;
    this.factors = List.of(factors);
  }

  /** The name in records. */
  public String label() {
    return label;
  }

  /** The one or two fields whose product it is; none for the geopotential. */
  public List<Field> factors() {
    return factors;
  }

  /** For a phase of water, its product with the temperature. */
  public Component timesTemperature() {
    return switch (this) {
      case VAPOR -> VAPOR_TIMES_T;
      case ICE -> ICE_TIMES_T;
      case LIQUID -> LIQUID_TIMES_T;
      default -> throw new IllegalStateException(this + " is not a phase of water");
    };
  }
}

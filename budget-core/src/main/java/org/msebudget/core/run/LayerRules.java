package org.msebudget.core.run;

import java.util.EnumSet;
import java.util.Set;
import org.msebudget.core.BadInputException;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.grid.Vertical;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;

/** What a run must and must not declare on each kind of layers. */
final class LayerRules {
  private static final Set<Field> OF_MASS =
      EnumSet.of(Field.PS, Field.DP, Field.RHO, Field.Z, Field.DZ);

  private LayerRules() {}

  /** Refuses fields, fluxes and options that these levels have no use for, or cannot do without. */
  static void require(
      Levels levels, Set<Field> fields, Set<Flux> fluxes, Energy energy, boolean gradients) {
    Vertical vertical = levels.vertical();
    LiquidIceEnergy.require(levels, energy);
    refuseIf(
        levels instanceof HybridLevels && fields.contains(Field.DP),
        "layer mass comes from dp with ptop, or from ak and bk, but not from both");
    refuseIf(
        energy.mixingRatios() && levels.bk()[0] != 0,
        "with humidity = mixing_ratio, the top interface must have bk = 0");
    for (Field field : fields) {
      boolean useless =
          switch (field) {
            case OMEGA -> vertical != Vertical.PRESSURE;
            case W, WI -> vertical == Vertical.PRESSURE;
            default -> OF_MASS.contains(field) && !levels.fields().contains(field);
          };
      refuseIf(
          useless,
          "with vertical = "
              + vertical.label()
              + " there is no field "
              + field.label()
              + "; leave it out");
    }
    refuseIf(
        fields.contains(Field.W) && fields.contains(Field.WI),
        "w lies at the layers or at their interfaces, but not at both");
    boolean reportsWork = fluxes.contains(Flux.PRESSURE_WORK);
    refuseIf(
        vertical == Vertical.ANELASTIC && reportsWork,
        "with vertical = anelastic there is no pressure work; do not report it");
    refuseIf(
        vertical == Vertical.ANELASTIC && energy.moistMass(),
        "with vertical = anelastic the layers keep their mass, and water is per kg of it; leave out humidity = mixing_ratio and air_mass = moist");
    refuseIf(
        vertical == Vertical.HEIGHT
            && gradients
            && !reportsWork
            && !fields.contains(Field.W)
            && !fields.contains(Field.WI),
        "with vertical = height, pressure work needs the upward wind; give w, report the flux pressure_work, or set gradients = no");
  }

  private static void refuseIf(boolean wrong, String why) {
    if (wrong) {
      throw new BadInputException(why);
    }
  }
}

package org.msebudget.shim.sidecar.convert;

import org.msebudget.core.option.Option;
import org.msebudget.core.quantity.Field;
import org.msebudget.shim.sidecar.wire.HostOptions;

/**
 * The host's units.
 *
 * @param pascals in its unit of pressure
 * @param omegaPascals in the unit of pressure of its omega
 * @param kilograms of water in a kilogram of air, in its unit of humidity
 */
public record HostUnits(double pascals, double omegaPascals, double kilograms) {
  public static HostUnits of(HostOptions options) {
    boolean hecto = options.is(Option.PRESSURE_UNITS, "hPa");
    // Models in hPa keep omega in either unit, and no range of values tells the two apart.
    if (hecto
        && options.words(Option.FIELDS).contains("omega")
        && !options.has(Option.OMEGA_UNITS)) {
      throw Option.OMEGA_UNITS.refusal("must say Pa/s or hPa/s when pressure is in hPa");
    }
    return new HostUnits(
        hecto ? 100 : 1,
        options.is(Option.OMEGA_UNITS, "hPa/s") ? 100 : 1,
        options.is(Option.HUMIDITY_UNITS, "g/kg") ? 1e-3 : 1);
  }

  double factor(Field field) {
    return switch (field) {
      case PS, DP -> pascals;
      case OMEGA -> omegaPascals;
      case QV, QI, QL -> kilograms;
      default -> 1;
    };
  }
}

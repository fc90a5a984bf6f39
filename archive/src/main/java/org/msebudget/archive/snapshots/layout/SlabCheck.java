package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.msebudget.archive.netcdf.Packing;
import org.msebudget.archive.snapshots.vocabulary.InputQuantity;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;
import org.msebudget.core.option.Option;
import org.msebudget.core.units.Measure;

/**
 * Turns a slab's stored numbers into SI values, and refuses those that cannot be what they claim.
 */
final class SlabCheck {
  private static final String OVERRIDE =
      "--allow-implausible accepts values that Earth does not have";

  /**
   * Above the lowest layer there is a thermosphere, whose heat could hide kelvins read as Celsius.
   */
  private static final double WARMEST_LOWEST_LAYER_K = 370;

  private static final double COLDEST_LOWEST_LAYER_K = 150;
  private static final double DRIEST_KG_PER_KG = 1e-4;
  private static final double LEAST_GLOBAL_MEAN_FLUX = -5;

  private final RunCoordinates frame;
  private final boolean earthlike;

  SlabCheck(RunCoordinates frame) {
    this.frame = frame;
    earthlike = !frame.settings().isOn(Option.ALLOW_IMPLAUSIBLE);
  }

  /** Converts in place. The cells under the ground are not looked at, and become 0. */
  double[] convert(Slab slab, double[] values, BitSet underGround) {
    InputQuantity quantity = slab.input().quantity();
    Measure measure = quantity.measure();
    Packing packing = slab.source().packing;
    Conversion conversion = slab.input().conversion();
    boolean positive = quantity == InputQuantity.T || quantity == InputQuantity.PS;
    if (positive
        && packing.mayBeUnwritten(values[0])
        && Arrays.stream(values).allMatch(packing::mayBeUnwritten)) {
      throw slab.bad("missing (it was never written)", 0, "");
    }
    boolean bounded = earthlike || measure == Measure.FRACTION;
    double least =
        bounded
            ? measure.least()
            : positive ? Double.MIN_VALUE : quantity == InputQuantity.DP ? 0 : -Double.MAX_VALUE;
    double most = bounded ? measure.most() : Double.MAX_VALUE;
    int lowestLayer =
        earthlike && quantity == InputQuantity.T ? values.length - frame.grid().size() : -1;
    for (int n = 0; n < values.length; n++) {
      if (n == lowestLayer) {
        least = COLDEST_LOWEST_LAYER_K;
        most = WARMEST_LOWEST_LAYER_K;
      }
      double stored = values[n];
      values[n] = conversion.toSi(packing.value(stored));
      // A thickness that is missing over the ground shows in its column's sum.
      if (underGround.get(n) || (quantity == InputQuantity.DP && Double.isNaN(values[n]))) {
        values[n] = 0;
      } else if (!(values[n] >= least && values[n] <= most)) {
        throw Double.isFinite(values[n])
            ? outOfRange(
                slab,
                n,
                packing.value(stored),
                least,
                most,
                isWidespread(slab, values, n, least, most))
            : slab.bad(packing.flaw(stored), n, "");
      }
    }
    if (quantity == InputQuantity.PS) {
      requireMass(slab, values);
    } else if (quantity == InputQuantity.SFTLF) {
      requireNotTiny(slab, values, 0.0101);
      Arrays.setAll(values, n -> Math.max(0, Math.min(1, values[n])));
    } else if (quantity == InputQuantity.QV && earthlike) {
      requireNotTiny(slab, values, DRIEST_KG_PER_KG);
      requireMoistBelow(slab, values);
    }
    return values;
  }

  /** Wrong units put much of a field out of range, and a blow-up starts in a few cells. */
  private static boolean isWidespread(
      Slab slab, double[] stored, int first, double least, double most) {
    long others =
        Arrays.stream(stored, first + 1, stored.length)
            .map(number -> slab.input().conversion().toSi(slab.source().packing.value(number)))
            .filter(value -> value < least || value > most)
            .count();
    return others > stored.length / 200;
  }

  private BadInputException outOfRange(
      Slab slab, int index, double value, double least, double most, boolean widespread) {
    InputQuantity quantity = slab.input().quantity();
    Measure measure = quantity.measure();
    String spelled = slab.input().conversion().spelled();
    String what = Text.number(value) + (spelled.equals("1") ? "" : " " + spelled);
    if (!earthlike && measure != Measure.FRACTION) {
      return slab.bad(what, index, ", and must be above 0 " + measure.si());
    }
    Optional<String> likely =
        measure
            .likelyUnits(value)
            .filter(units -> widespread && value != 0 && !units.equals(spelled));
    String cause =
        likely
            .map(
                units ->
                    "It is likely in "
                        + units
                        + ": if so, give --units '"
                        + quantity.label()
                        + "="
                        + units
                        + "'. ")
            .orElse("Is it a fill value that no attribute declares, or has the model blown up? ");
    if (slab.input().conversion().form() == Conversion.Form.TOTAL) {
      cause = "Is it a total since the run began? --accumulated takes totals over one step. ";
    }
    if (widespread && quantity == InputQuantity.T && value > 0 && value < least) {
      cause += "Or is it potential temperature, as ModelE's T is? ";
    }
    return slab.bad(
        what,
        index,
        ", outside the plausible "
            + Text.number(least)
            + " to "
            + Text.number(most)
            + (measure == Measure.FRACTION
                ? ". " + cause.strip()
                : " " + measure.si() + ". " + cause + OVERRIDE));
  }

  private void requireMass(Slab slab, double[] ps) {
    for (int n = 0; n < ps.length; n++) {
      if (!frame.levels().admits(ps[n])) {
        try {
          frame.levels().requireIncreasing(ps[n]);
        } catch (BadInputException e) {
          throw slab.bad(Text.number(ps[n]) + " Pa", n, ", where " + e.getMessage());
        }
      }
    }
  }

  /**
   * A fraction that is labelled percent, or kg/kg labelled g/kg, stays in range: it is too small.
   */
  private void requireNotTiny(Slab slab, double[] values, double leastPeak) {
    Conversion conversion = slab.input().conversion();
    double peak =
        conversion.units().scale() < 1 && earthlike ? Arrays.stream(values).max().orElse(0) : 0;
    if (peak > 0 && peak < leastPeak) {
      InputQuantity quantity = slab.input().quantity();
      throw slab.source()
          .bad(
              "is at most "
                  + Text.number(peak / conversion.units().scale())
                  + " "
                  + conversion.spelled()
                  + slab.at()
                  + ". It is likely not in those units: if so, give --units '"
                  + quantity.label()
                  + "="
                  + quantity.measure().si()
                  + "'. "
                  + OVERRIDE);
    }
  }

  /** Reversing only the fields' layers, and not ak and bk, leaves no other trace in a file. */
  private void requireMoistBelow(Slab slab, double[] qv) {
    int layers = frame.levels().count();
    int third = qv.length / layers * Math.max(1, layers / 3);
    double above = mean(qv, 0, third);
    if (above > DRIEST_KG_PER_KG && above > 3 * mean(qv, qv.length - third, third)) {
      throw slab.source()
          .bad(
              "is far moister at the top than at the bottom"
                  + slab.at()
                  + ", so the layers are likely upside down; if so, give --levels "
                  + (slab.source().bottomFirst() ? "top-first" : "bottom-first")
                  + ". "
                  + OVERRIDE);
    }
  }

  private static double mean(double[] values, int first, int count) {
    double sum = 0;
    for (int n = first; n < first + count; n++) {
      sum += values[n];
    }
    return sum / count;
  }

  /** The surface heats and moistens the air on the whole, so a mean below 0 has the wrong sign. */
  void requireUpward(Slab slab, double[] flux) {
    RunGrid grid = frame.grid();
    String label = slab.input().quantity().label();
    boolean shared =
        Conversion.isShared(slab.source().variable)
            && slab.source().variable.attributes().text("standard_name").isEmpty();
    if (!earthlike
        || frame.settings().get("positive." + label).isPresent()
        || !(shared || grid.global())) {
      return;
    }
    double mean = 0;
    for (int n = 0; n < flux.length; n++) {
      mean += grid.share(n) * flux[n];
    }
    if (mean < (shared ? 0 : LEAST_GLOBAL_MEAN_FLUX)) {
      boolean up = slab.input().conversion().sign() > 0;
      throw slab.source()
          .bad(
              "gives a mean upward flux of "
                  + Text.number(mean)
                  + " W m-2"
                  + slab.at()
                  + ", so it is likely positive "
                  + (up ? "downward" : "upward")
                  + "; give --positive "
                  + label
                  + "=down or --positive "
                  + label
                  + "=up");
    }
  }

  /** Surface pressure falls by about 12 Pa a metre, so mountains show in it. */
  void requireMountains(Slab slab, double[] zs, double[] ps) {
    double heights = range(zs);
    if (earthlike && heights > 0.01 && heights < 10 && range(ps) > 15_000) {
      throw slab.source()
          .bad(
              "spans only "
                  + Text.number(heights)
                  + " m, while ps spans "
                  + Text.number(range(ps) / 100)
                  + " hPa. It is likely in km: if so, give --units zs=km. "
                  + OVERRIDE);
    }
  }

  private static double range(double[] values) {
    return Arrays.stream(values).max().orElse(0) - Arrays.stream(values).min().orElse(0);
  }
}

package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.Settings;

/**
 * The layers' interfaces as one file, or the config file, gives them.
 *
 * @param origin the variables that they were read from
 */
record Interfaces(Levels levels, boolean bottomFirst, String origin) {
  /** A hybrid ak that peaks below this between top and ground is not in Pa. */
  private static final double LEAST_PEAK_PA = 500;

  static Optional<Interfaces> given(Settings settings) {
    Optional<Setting> ak = settings.get(Option.AK);
    Optional<Setting> bk = settings.get(Option.BK);
    if (ak.isPresent() != bk.isPresent()) {
      throw ak.or(() -> bk).orElseThrow().bad("ak and bk must both be given");
    }
    return ak.map(
        a -> {
          double[] pascals = a.numbers();
          double[] shares = bk.orElseThrow().numbers();
          return a.as(text -> of(pascals, shares, "the config file", settings));
        });
  }

  /** Takes them in either order. */
  static Interfaces of(double[] ak, double[] bk, String origin, Settings settings) {
    Limits.check("the number of layers", bk.length - 1L, 2, Limits.LEVELS);
    boolean bottomFirst = bk[0] > bk[bk.length - 1];
    double peak = Arrays.stream(ak).max().orElse(0);
    if (peak < LEAST_PEAK_PA
        && ak.length == bk.length
        && peak > Math.max(ak[0], ak[ak.length - 1])
        && !settings.isOn(Option.ALLOW_IMPLAUSIBLE)) {
      throw new BadInputException(
          "ak is at most "
              + Text.number(peak)
              + " Pa, too little for hybrid levels; it is likely "
              + (peak <= 1 ? "a share of P0 (--units 'ak=100000 Pa')" : "in hPa (--units ak=hPa)")
              + ", or else give --allow-implausible");
    }
    return new Interfaces(
        bottomFirst ? new HybridLevels(reversed(ak), reversed(bk)) : new HybridLevels(ak, bk),
        bottomFirst,
        origin);
  }

  private static double[] reversed(double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(n -> values[values.length - 1 - n])
        .toArray();
  }

  /** Whether they are the same but for storage in 32 bits. */
  boolean matches(Interfaces other) {
    return levels.count() == other.levels.count()
        && IntStream.rangeClosed(0, levels.count())
            .allMatch(
                n ->
                    Math.abs(
                                levels.asHybrid().pressure(n, 1e5)
                                    - other.levels.asHybrid().pressure(n, 1e5))
                            < 0.05
                        && Math.abs(
                                levels.asHybrid().pressure(n, 0)
                                    - other.levels.asHybrid().pressure(n, 0))
                            < 0.05);
  }
}

package org.msebudget.core.run;

import java.util.function.IntFunction;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Text;

/**
 * Turns winds that run along a map projection's rows and columns to the east and north. Alpha is
 * the angle, anticlockwise, from the east to the grid's x.
 */
public final class WindTurn {
  private final double[] sines;
  private final double[] cosines;

  /** Takes a value of each for every column. */
  public WindTurn(double[] sines, double[] cosines, IntFunction<String> place) {
    for (int n = 0; n < sines.length; n++) {
      if (!(Math.abs(Math.hypot(sines[n], cosines[n]) - 1) < 1e-3)) {
        throw new BadInputException(
            "sinalpha is "
                + Text.number(sines[n])
                + " and cosalpha "
                + Text.number(cosines[n])
                + " at "
                + place.apply(n)
                + ", which cannot be those of one angle");
      }
    }
    this.sines = sines.clone();
    this.cosines = cosines.clone();
  }

  /** Turns all layers in place. */
  public void apply(double[] u, double[] v) {
    for (int n = 0; n < u.length; n++) {
      int column = n % sines.length;
      double eastward = u[n] * cosines[column] - v[n] * sines[column];
      v[n] = v[n] * cosines[column] + u[n] * sines[column];
      u[n] = eastward;
    }
  }
}

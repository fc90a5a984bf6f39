package org.msebudget.core.run;

import java.util.Arrays;
import org.msebudget.core.BadInputException;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.option.Option;
import org.msebudget.core.option.Setting;
import org.msebudget.core.option.WindPoints;

/** A plane from the options periodic and winds, and back. */
public final class PlaneOptions {
  private PlaneOptions() {}

  /** Takes the cell centres in metres. */
  public static Plane plane(double[] x, double[] y, String periodic, String winds) {
    String axes = new Setting("periodic", periodic).as(Option.PERIODIC.form()::readWord);
    WindPoints points = new Setting("winds", winds).as(WindPoints::parse);
    if (points.arakawa() == 'B') {
      throw new BadInputException("winds on a B grid must be averaged to the centres first");
    }
    Plane.Winds faces =
        Arrays.stream(Plane.Winds.values())
            .filter(each -> points(each).equals(points))
            .findAny()
            .orElseThrow();
    return new Plane(x, y, axes.contains("x"), axes.contains("y"), faces);
  }

  public static String periodic(Plane plane) {
    String axes = (plane.periodicX() ? "x" : "") + (plane.periodicY() ? "y" : "");
    return axes.isEmpty() ? "no" : axes;
  }

  public static String winds(Plane plane) {
    return points(plane.winds()).text();
  }

  private static WindPoints points(Plane.Winds winds) {
    return winds == Plane.Winds.CENTRES
        ? WindPoints.CENTRES
        : new WindPoints('C', winds.north(), winds.east());
  }
}

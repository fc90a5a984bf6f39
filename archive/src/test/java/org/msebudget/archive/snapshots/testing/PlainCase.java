package org.msebudget.archive.snapshots.testing;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.msebudget.core.run.Constants;
import org.msebudget.core.run.SchemeList;

/**
 * A small run in the plain layout, with ice, snow, friction, a mountain and hybrid levels, whose
 * budget closes with no gap. {@code PlainCase.of(3).write(path)} writes it, and {@link TestFile}'s
 * edits spoil it first. It starts at 2001-12-31 23:00 (noleap), so step 2 is in a new year.
 */
public final class PlainCase {
  public static final int ROWS = 6;
  public static final int COLUMNS = 8;
  public static final int LAYERS = 4;
  public static final int BOUNDARIES = 5;
  public static final double STEP_SECONDS = 1800;
  public static final Constants CONSTANTS =
      new Constants(287, 1004, 2.501e6, 3.337e5, 9.81, 6.37e6);

  private static final double[] AK = {100, 12_000, 15_000, 6000, 0};
  private static final double[] BK = {0, 0.05, 0.35, 0.75, 1};
  private static final List<String> STATE = List.of("T", "qv", "qi", "ql", "u", "v", "omega");
  private static final List<String> FLUXES =
      List.of("hfls", "hfss", "rad", "pr", "prsn", "dissipation");

  private final int step;
  private final int row;
  private final int col;
  private final TestFile into;

  private PlainCase(TestFile into, int step, int row, int col) {
    this.into = into;
    this.step = step;
    this.row = row;
    this.col = col;
  }

  /** A global run of this many steps, on rows from 75S and longitudes from 0. */
  public static TestFile of(int steps) {
    TestFile file =
        new TestFile()
            .dimension("time", steps)
            .dimension("boundary", BOUNDARIES)
            .dimension("lev", LAYERS)
            .dimension("ilev", LAYERS + 1)
            .dimension("lat", ROWS)
            .dimension("lon", COLUMNS)
            .global("schemes", SchemeList.MODEL_E3)
            .global("time_step_seconds", STEP_SECONDS)
            .global("gas_constant_dry_air", CONSTANTS.rd())
            .global("cp_dry_air", CONSTANTS.cp())
            .global("latent_heat_vaporization", CONSTANTS.lv())
            .global("latent_heat_fusion", CONSTANTS.lf())
            .global("gravity", CONSTANTS.gravity())
            .global("planet_radius", CONSTANTS.radius())
            .put(
                "time",
                "time",
                "seconds since 2001-12-31 00:00:00",
                at -> 82_800 + at[0] * STEP_SECONDS)
            .attribute("time", "calendar", "noleap")
            .put("lat", "lat", "degrees_north", at -> -75 + 30 * at[0])
            .put("lon", "lon", "degrees_east", at -> 45 * at[0])
            .put("ak", "ilev", "Pa", at -> AK[at[0]])
            .put("bk", "ilev", "1", at -> BK[at[0]])
            .put("zs", "lat lon", "m", at -> height(at[0], at[1]))
            .put("sftlf", "lat lon", "1", at -> Math.min(1, height(at[0], at[1]) / 800))
            .put("ps", "time boundary lat lon", "Pa", at -> 0);
    for (String name : STATE) {
      String units =
          name.equals("T")
              ? "K"
              : name.startsWith("q") ? "kg kg-1" : name.equals("omega") ? "Pa s-1" : "m s-1";
      file.put(name, "time boundary lev lat lon", units, at -> 0);
    }
    FLUXES.forEach(
        name ->
            file.put(
                name, "time lat lon", name.startsWith("pr") ? "kg m-2 s-1" : "W m-2", at -> 0));
    for (int n = 0; n < steps * ROWS * COLUMNS; n++) {
      new PlainCase(file, n / (ROWS * COLUMNS), n / COLUMNS % ROWS, n % COLUMNS).takeStep();
    }
    return file;
  }

  private static double height(int row, int col) {
    return Math.max(0, 2400 - 700 * Math.hypot(row - 3.2, col - 2.3));
  }

  /** Differs in every cell and step, and lies between 0.5 and 1.5. */
  private double weather(int time, int layer) {
    return 1 + 0.5 * StrictMath.sin(0.3 * time + 0.9 * row + Math.PI / 4 * col + 1.7 * layer);
  }

  private void takeStep() {
    double cp = CONSTANTS.cp();
    setState(0, step);

    carryOver(1);
    flux("hfss", cp * change("T", 1, k -> k < 2 ? 0 : 0.01 * weather(step, k)));
    flux("hfls", CONSTANTS.lv() * change("qv", 1, k -> k < 2 ? 0 : 1.2e-5 * weather(step, k)));
    change("u", 1, k -> -0.01 * k);

    // Of the vapour that condenses, a tenth stays as ice, a fifth falls as snow and the rest as
    // rain.
    carryOver(2);
    IntToDoubleFunction condensed = k -> 4e-6 * k * weather(step, k + 1);
    double water = -change("qv", 2, k -> -condensed.applyAsDouble(k));
    change("qi", 2, k -> 0.1 * condensed.applyAsDouble(k));
    change("T", 2, k -> (CONSTANTS.lv() + 0.3 * CONSTANTS.lf()) * condensed.applyAsDouble(k) / cp);
    flux("pr", 0.9 * water);
    flux("prsn", 0.2 * water);

    carryOver(3);
    flux("rad", cp * change("T", 3, k -> -0.02 * weather(step, k + 2)));

    // The dynamics may do anything, and here it makes the next step's state.
    setState(4, step + 1);
    flux("dissipation", 2 * weather(step, 0));
  }

  private void setState(int boundary, int time) {
    into.set("ps", 1e5 - 11 * height(row, col) + 60 * weather(time, 0), step, boundary, row, col);
    for (int k = 0; k < LAYERS; k++) {
      double w = weather(time, k);
      double[] state = {
        215 + 24 * k - 3 * Math.abs(row - 2.5) + w,
        1e-5 + 1e-3 * k * k * (1 + w / 10),
        2e-5 * w,
        1e-5 * k * w,
        20 - 4 * k + 6 * w,
        8 * w - 8.1,
        0.2 * w - 0.21
      };
      for (int n = 0; n < state.length; n++) {
        into.set(STATE.get(n), state[n], step, boundary, k, row, col);
      }
    }
  }

  private void carryOver(int boundary) {
    into.set("ps", into.get("ps", step, boundary - 1, row, col), step, boundary, row, col);
    for (String name : STATE) {
      for (int k = 0; k < LAYERS; k++) {
        into.set(
            name, into.get(name, step, boundary - 1, k, row, col), step, boundary, k, row, col);
      }
    }
  }

  /** Adds to a field, and returns the rate at which that changes its column integral. */
  private double change(String name, int boundary, IntToDoubleFunction increment) {
    double ps = into.get("ps", step, boundary, row, col);
    double sum = 0;
    for (int k = 0; k < LAYERS; k++) {
      double added = increment.applyAsDouble(k);
      into.set(
          name, into.get(name, step, boundary, k, row, col) + added, step, boundary, k, row, col);
      sum += added * (AK[k + 1] - AK[k] + (BK[k + 1] - BK[k]) * ps);
    }
    return sum / CONSTANTS.gravity() / STEP_SECONDS;
  }

  private void flux(String name, double value) {
    into.set(name, value, step, row, col);
  }
}

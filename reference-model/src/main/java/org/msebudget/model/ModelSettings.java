package org.msebudget.model;

import java.util.List;

/**
 * The model's size, and the faults planted in it.
 *
 * @param rows latitudes; there are twice as many longitudes
 * @param tracerConvergence whether h is also passed through the tracer advection, and reported
 */
public record ModelSettings(
    int rows, int layers, List<Leak> leaks, boolean tracerConvergence, Physics physics) {
  public static final int ROWS = 32;
  public static final int LAYERS = 10;

  /** How the physics is arranged. */
  public enum Physics {
    /** ModelE3's three schemes, with friction in the dynamics. */
    MODEL_E3("turbulence cloud radiation"),
    /** Friction in the turbulence, rain that cloud answers for, and radiation in two schemes. */
    DETAILED("turbulence=hfls+hfss+dissipation cloud=pr+prsn shortwave=rad:sw longwave=rad:lw");

    final String schemes;

    Physics(String schemes) {
      this.schemes = schemes;
    }

    List<String> names() {
      return List.of(schemes.replaceAll("=\\S*", "").split(" ", -1));
    }
  }

  public ModelSettings(int rows, int layers, List<Leak> leaks, boolean tracerConvergence) {
    this(rows, layers, leaks, tracerConvergence, Physics.MODEL_E3);
  }

  public ModelSettings {
    if (rows < 8 || rows > 180 || layers < 5 || layers > 40) {
      throw new IllegalArgumentException("the model takes 8 to 180 latitudes and 5 to 40 layers");
    }
    if (!leaks.stream().map(Leak::scheme).allMatch(physics.names()::contains)) {
      throw new IllegalArgumentException(
          "a leak's scheme must be one of " + String.join(", ", physics.names()));
    }
    leaks = List.copyOf(leaks);
  }
}

package org.msebudget.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;

/** The model, and its step: physics, dynamics and a mass filter, in ModelE3's order. */
public final class ReferenceModel {
  public static final int STEPS_PER_DAY = 24;

  private static final double SECONDS = 86_400.0 / STEPS_PER_DAY;

  final Air air;
  private final ModelSettings settings;
  private final CGrid mesh;
  private final Core core;
  private final Cloud cloud;
  private final Damping damping;
  private final Coupling coupling;
  private final Map<String, double[]> fluxes = new HashMap<>();
  private long step;

  public ReferenceModel(ModelSettings settings) {
    this.settings = settings;
    mesh = new CGrid(settings.rows(), settings.layers());
    air = new Air(mesh);
    Climate.start(air);
    core = new Core(mesh, settings.tracerConvergence());
    cloud = new Cloud(mesh);
    damping = new Damping(air);
    coupling = new Coupling(air, core);
  }

  public RunSettings runSettings(String id) {
    RunSettings run =
        new RunSettings(id)
            .grid(mesh.lat, mesh.lon)
            .levels(mesh.ak, mesh.bk)
            .time("noleap", "2000-01-01", SECONDS)
            .schemes(settings.physics().schemes + " dynamics filter=dynamics")
            .constants(Earth.RD, Earth.CP, Earth.LV, Earth.LF, Earth.GRAVITY, Earth.RADIUS)
            .fields(Field.QI, Field.OMEGA)
            .fluxes(Flux.HFLS, Flux.HFSS, Flux.PR, Flux.PRSN, Flux.DISSIPATION)
            .kineticEnergy();
    if (!detailed()) {
      run.fluxes(Flux.RAD);
    }
    return settings.tracerConvergence() ? run.fluxes(Flux.TRACER_CONVERGENCE) : run;
  }

  public Patch patch() {
    return Patch.wholeGrid(mesh.zs).landFraction(mesh.land);
  }

  /** Takes a step, and hands its boundaries and fluxes to the run. */
  public void step(Run run) {
    long number = step;
    int schemes = settings.physics().names().size();
    step(
        boundary -> {
          boolean moved = boundary == 0 || boundary > schemes || (detailed() && boundary == 1);
          coupling.snapshot(run, number, boundary, moved);
        });
    run.namedFluxes(number, fluxes);
  }

  /** Takes a step with nothing attached. */
  public void step() {
    step(boundary -> {});
  }

  private void step(IntConsumer boundary) {
    double season = Climate.season((double) step / STEPS_PER_DAY);
    double[] ground = new double[mesh.columns];
    Arrays.setAll(ground, c -> Climate.surface(mesh, c, season));
    int passed = 0;
    boundary.accept(passed++);
    for (String scheme : settings.physics().names()) {
      physics(scheme, ground, season);
      settings.leaks().stream()
          .filter(leak -> leak.scheme().equals(scheme))
          .forEach(leak -> leak.apply(mesh, air, SECONDS));
      boundary.accept(passed++);
    }
    advance();
    damping.filterWinds(air, SECONDS);
    if (!detailed()) {
      damping.friction(air, SECONDS, flux(Flux.DISSIPATION));
    }
    boundary.accept(passed++);
    damping.filterMass(air, SECONDS);
    boundary.accept(passed);
    step++;
  }

  private void physics(String scheme, double[] ground, double season) {
    switch (scheme) {
      case "turbulence" -> {
        Turbulence.apply(air, ground, SECONDS, flux(Flux.HFLS), flux(Flux.HFSS));
        if (detailed()) {
          damping.friction(air, SECONDS, flux(Flux.DISSIPATION));
        }
      }
      case "cloud" -> cloud.apply(air, SECONDS, flux(Flux.PR), flux(Flux.PRSN));
      case "radiation" -> Radiation.apply(air, ground, season, SECONDS, flux(Flux.RAD));
      case "shortwave" -> Radiation.shortwave(air, season, SECONDS, flux("sw"));
      case "longwave" -> Radiation.longwave(air, ground, SECONDS, flux("lw"));
      default -> throw new IllegalStateException("the model has no scheme " + scheme);
    }
  }

  private boolean detailed() {
    return settings.physics() == ModelSettings.Physics.DETAILED;
  }

  /** Runs the core; if asked, with h as a passive tracer, whose gain is its flux convergence. */
  private void advance() {
    if (!settings.tracerConvergence()) {
      core.advance(air, SECONDS);
      return;
    }
    air.geopotential(air.passive);
    Arrays.setAll(
        air.passive,
        at ->
            air.passive[at]
                + Earth.CP * air.theta[at] * air.exner[at]
                + Earth.LV * air.qv[at]
                - Earth.LF * air.qi[at]);
    double[] before = new double[mesh.columns];
    Arrays.setAll(before, this::passiveContent);
    core.advance(air, SECONDS);
    Arrays.setAll(flux(Flux.TRACER_CONVERGENCE), c -> (passiveContent(c) - before[c]) / SECONDS);
  }

  private double passiveContent(int column) {
    double sum = 0;
    for (int k = 0; k < mesh.layers; k++) {
      sum += air.passive[air.at(k, column)] * air.mass(k, column);
    }
    return sum;
  }

  private double[] flux(Flux flux) {
    return flux(flux.label());
  }

  private double[] flux(String name) {
    return fluxes.computeIfAbsent(name, key -> new double[mesh.columns]);
  }
}

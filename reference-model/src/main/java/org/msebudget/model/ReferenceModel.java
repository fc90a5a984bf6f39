package org.msebudget.model;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.IntConsumer;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.shim.Patch;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;

/** The model, and its step: ModelE3's schemes in ModelE3's order. */
public final class ReferenceModel {
  public static final int STEPS_PER_DAY = 24;

  private static final double SECONDS = 86_400.0 / STEPS_PER_DAY;
  private static final int AFTER_DYNAMICS = 4;

  final Air air;
  private final ModelSettings settings;
  private final Mesh mesh;
  private final Core core;
  private final Cloud cloud;
  private final Damping damping;
  private final Coupling coupling;
  private final Map<Flux, double[]> fluxes = new EnumMap<>(Flux.class);
  private long step;

  public ReferenceModel(ModelSettings settings) {
    this.settings = settings;
    mesh = new Mesh(settings.rows(), settings.layers());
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
            .schemes("turbulence cloud radiation dynamics filter=dynamics")
            .constants(Earth.RD, Earth.CP, Earth.LV, Earth.LF, Earth.GRAVITY, Earth.RADIUS)
            .fields(Field.QI, Field.OMEGA)
            .fluxes(Flux.HFLS, Flux.HFSS, Flux.RAD, Flux.PR, Flux.PRSN, Flux.DISSIPATION)
            .kineticEnergy();
    return settings.tracerConvergence() ? run.fluxes(Flux.TRACER_CONVERGENCE) : run;
  }

  public Patch patch() {
    return Patch.wholeGrid(mesh.zs).landFraction(mesh.land);
  }

  /** Takes a step, and hands its boundaries and fluxes to the run. */
  public void step(Run run) {
    long number = step;
    step(
        boundary ->
            coupling.snapshot(run, number, boundary, boundary == 0 || boundary >= AFTER_DYNAMICS));
    run.fluxes(number, fluxes);
  }

  /** Takes a step with nothing attached. */
  public void step() {
    step(boundary -> {});
  }

  private void step(IntConsumer boundary) {
    double season = Climate.season((double) step / STEPS_PER_DAY);
    double[] ground = new double[mesh.columns];
    Arrays.setAll(ground, c -> Climate.surface(mesh, c, season));
    boundary.accept(0);

    Turbulence.apply(air, ground, SECONDS, flux(Flux.HFLS), flux(Flux.HFSS));
    leak("turbulence");
    boundary.accept(1);

    cloud.apply(air, SECONDS, flux(Flux.PR), flux(Flux.PRSN));
    leak("cloud");
    boundary.accept(2);

    Radiation.apply(air, ground, season, SECONDS, flux(Flux.RAD));
    leak("radiation");
    boundary.accept(3);

    advance();
    damping.filterWinds(air, SECONDS);
    damping.friction(air, SECONDS, flux(Flux.DISSIPATION));
    boundary.accept(4);

    damping.filterMass(air, SECONDS);
    boundary.accept(5);
    step++;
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

  private void leak(String scheme) {
    settings.leaks().stream()
        .filter(leak -> leak.scheme().equals(scheme))
        .forEach(leak -> leak.heat(mesh, air, SECONDS));
  }

  private double[] flux(Flux flux) {
    return fluxes.computeIfAbsent(flux, f -> new double[mesh.columns]);
  }
}

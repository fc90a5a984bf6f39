package org.msebudget.core.terms;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HeightLevels;
import org.msebudget.core.grid.Plane;
import org.msebudget.core.mesh.Geometry;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.quantity.Flux;
import org.msebudget.core.run.Constants;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.TestMesh;

/**
 * A smooth, dry, compressible flow over a ridge, far from hydrostatic. The core's step and the
 * expected terms come from Euler's equations, with derivatives and integrals of the test's own.
 */
class HillFlowTest {
  private static final double RADIUS = 20_000;
  private static final Constants C = new Constants(287, 1004, 2.5e6, 3.34e5, 9.81, RADIUS);
  private static final double LID = 8000;
  private static final double SCALE_HEIGHT = 9000;
  private static final double DT = 0.01;

  /** A field of the eastward distance and the height. */
  private interface Slice {
    double at(double x, double z);

    default Slice dx() {
      return (x, z) -> (at(x + 0.5, z) - at(x - 0.5, z));
    }

    default Slice dz() {
      return (x, z) -> (at(x, z + 0.5) - at(x, z - 0.5));
    }
  }

  /** The flow along one parallel, on which it repeats four times around the planet. */
  private record Flow(double radius) {
    double wave(double x, double shift) {
      return Math.sin(4 * x / radius + shift);
    }

    double height(double x, double share) {
      double ground = 300 * (1 + wave(x, 0));
      return ground + share * (LID - ground);
    }

    double rho(double x, double z) {
      return 1.2 * Math.exp(-z / SCALE_HEIGHT) * (1 + 0.01 * wave(x, 1));
    }

    double temperature(double x, double z) {
      return 295 - 0.006 * z + 2 * wave(x, 2 + z / LID);
    }

    double enthalpy(double x, double z) {
      return C.cp() * temperature(x, z) + C.gravity() * z;
    }

    double u(double x, double z) {
      return 10 + 5 * z / LID + wave(x, 3);
    }

    /** It follows the ground, and is 0 at the lid. */
    double w(double x, double z) {
      double share = (z - height(x, 0)) / (LID - height(x, 0));
      Slice layer = this::height;
      return u(x, z) * layer.dx().at(x, share) + Math.sin(Math.PI * share) * wave(x, 4);
    }

    double along(Slice field, double x, double z) {
      return u(x, z) * field.dx().at(x, z) + w(x, z) * field.dz().at(x, z);
    }

    double divergence(double x, double z) {
      Slice u = this::u;
      Slice w = this::w;
      return u.dx().at(x, z) + w.dz().at(x, z);
    }

    double laterRho(double x, double z) {
      return rho(x, z) - DT * (along(this::rho, x, z) + rho(x, z) * divergence(x, z));
    }

    double laterTemperature(double x, double z) {
      double expansion = C.rd() / (C.cp() - C.rd()) * temperature(x, z) * divergence(x, z);
      return temperature(x, z) - DT * (along(this::temperature, x, z) + expansion);
    }

    /** The mass integral over a column, by Simpson's rule. */
    double column(Slice field, double x) {
      int steps = 40;
      double sum = 0;
      for (int n = 0; n <= steps; n++) {
        double z = height(x, (double) n / steps);
        sum += (n % steps == 0 ? 1 : 2 + 2 * (n % 2)) * rho(x, z) * field.at(x, z);
      }
      return sum * (LID - height(x, 0)) / (3 * steps);
    }

    double convergence(Slice carried, double x) {
      Slice flux = (at, any) -> column((a, z) -> u(a, z) * carried.at(a, z), at);
      return -flux.dx().at(x, 0);
    }

    /** Along surfaces with an equal mass of air above them. */
    double horizontalAdvection(double x) {
      Slice h = this::enthalpy;
      Slice above = (a, z) -> SCALE_HEIGHT * (rho(a, z) - rho(a, LID));
      return -column(
          (a, z) -> u(a, z) * (h.dx().at(a, z) + h.dz().at(a, z) * above.dx().at(a, z) / rho(a, z)),
          x);
    }
  }

  private interface OfFlow {
    double at(Flow flow, double x, double z);
  }

  /** The largest error of each term, over its largest value. */
  private static Map<String, Double> errors(String domain, Field upward, int cells) {
    boolean mesh = domain.equals("mesh");
    boolean faces = domain.equals("faces");
    double dx = Math.PI / 2 * RADIUS / cells;
    Geometry geometry =
        mesh
            ? TestMesh.cube(cells).part(0, cells * cells).geometry()
            : Geometry.of(
                new Grid(
                    new Plane(
                        Specs.axis(0, dx, cells),
                        new double[1],
                        true,
                        true,
                        faces ? Plane.Winds.SOUTHWEST : Plane.Winds.CENTRES)));
    Specs specs = new Specs().on(new HeightLevels(cells), upward);
    specs.grid = geometry.grid();
    specs.constants = C;
    specs.stepSeconds = DT;
    specs.schemes = "dynamics";
    specs.fluxes = EnumSet.noneOf(Flux.class);
    Case step = new Case(specs.build(), geometry);
    BiFunction<Double, OfFlow, Case.Formula> sampled =
        (within, field) ->
            (y, east, k) -> {
              Flow flow = new Flow(mesh ? RADIUS * Math.cos(y) : RADIUS);
              double x = mesh ? east * flow.radius() : east;
              return field.at(flow, x, flow.height(x, (cells - k - 1 + within) / cells));
            };
    Function<OfFlow, Case.Formula> centred = field -> sampled.apply(0.5, field);
    step.zs = step.sample(1, centred.apply((flow, x, z) -> flow.height(x, 0)));
    step.from(0, Field.Z, centred.apply((flow, x, z) -> z))
        .from(0, Field.DZ, centred.apply((flow, x, z) -> (LID - flow.height(x, 0)) / cells))
        .from(0, Field.RHO, centred.apply(Flow::rho))
        .from(0, Field.T, centred.apply(Flow::temperature))
        .from(0, Field.U, (y, x, k) -> centred.apply(Flow::u).at(y, faces ? x - dx / 2 : x, k))
        .from(0, upward, sampled.apply(upward == Field.WI ? 0 : 0.5, Flow::w))
        .from(1, Field.RHO, centred.apply(Flow::laterRho))
        .from(1, Field.T, centred.apply(Flow::laterTemperature));
    OfFlow convergence = (flow, x, z) -> flow.convergence(flow::enthalpy, x);
    OfFlow horizontal = (flow, x, z) -> flow.horizontalAdvection(x);
    OfFlow mass =
        (flow, x, z) ->
            flow.enthalpy(x, flow.height(x, 0.5 / cells)) * flow.convergence((a, b) -> 1, x);
    Map<String, OfFlow> expected =
        Map.of(
            "mse_flux_convergence", convergence,
            "mse_horizontal_advection", horizontal,
            "mse_mass_term", mass,
            "mse_vertical_advection",
                (flow, x, z) ->
                    convergence.at(flow, x, z) - mass.at(flow, x, z) - horizontal.at(flow, x, z),
            "pressure_work",
                (flow, x, z) ->
                    flow.column(
                        (a, b) ->
                            C.gravity() * flow.w(a, b)
                                + flow.along(
                                        (c, d) -> C.rd() * flow.rho(c, d) * flow.temperature(c, d),
                                        a,
                                        b)
                                    / flow.rho(a, b),
                        x));
    // The mesh is a region, whose border has one-sided gradients.
    double[] inner =
        step.sample(1, (y, x, k) -> !mesh || Math.max(Math.abs(y), Math.abs(x)) < 0.55 ? 1 : 0);
    Map<String, double[]> terms = step.budget().values();
    Map<String, Double> errors = new TreeMap<>();
    expected.forEach(
        (name, formula) -> {
          double[] exact = step.sample(1, centred.apply(formula));
          double worst =
              IntStream.range(0, exact.length)
                  .mapToDouble(i -> inner[i] * Math.abs(terms.get(name)[i] - exact[i]))
                  .max()
                  .orElseThrow();
          errors.put(name, worst / Arrays.stream(exact).map(Math::abs).max().orElseThrow());
        });
    return errors;
  }

  @ParameterizedTest
  @CsvSource({"centres, W", "centres, WI", "faces, WI", "mesh, W"})
  void fluxConvergenceAndItsSplitConvergeAtSecondOrder(String domain, Field upward) {
    Map<String, Double> coarse = errors(domain, upward, 16);
    errors(domain, upward, 32)
        .forEach(
            (term, error) -> {
              assertThat(error).as(term).isLessThan(0.02);
              assertThat(coarse.get(term) / error).as(term).isGreaterThan(3.5);
            });
  }
}

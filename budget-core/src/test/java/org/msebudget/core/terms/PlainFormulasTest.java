package org.msebudget.core.terms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.grid.HybridLevels;
import org.msebudget.core.grid.Levels;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Constants;
import org.msebudget.core.testing.Specs;
import org.msebudget.core.testing.ToyRun;

/** The fast kernel against docs/method.md written out cell by cell, on noise over rough ground. */
class PlainFormulasTest {
  private interface Cell {
    double at(int k, int j, int i);
  }

  static Stream<Arguments> gridsAndLevels() {
    double[] lon = Specs.axis(-180, 45, 8);
    Levels lid = new HybridLevels(new double[] {100, 15_000, 9000, 0}, new double[] {0, 0, 0.4, 1});
    return Stream.of(
        Arguments.of(Specs.globe(6, 8), Specs.hybrid(5)),
        Arguments.of(Specs.globe(5, 4), Specs.hybrid(60)),
        Arguments.of(new Grid(Specs.axis(-90, 45, 5), lon), Specs.sigma(4)),
        Arguments.of(new Grid(new double[] {70, 41, 20, -5, -60}, lon), lid),
        Arguments.of(
            new Grid(Specs.axis(10, 0.25, 4), new double[] {3, 3.2, 3.5, 3.9, 4}),
            Specs.hybrid(20)));
  }

  @ParameterizedTest
  @MethodSource("gridsAndLevels")
  void everyTermWithADerivativeAgrees(Grid grid, Levels levels) {
    Specs specs = new Specs();
    specs.grid = grid;
    specs.levels = levels;
    ToyRun toy = new ToyRun(specs.build(), 7);
    Case step = new Case(toy.spec());
    step.zs = toy.zs();
    for (int b = 0; b < 5; b++) {
      step.states.set(b, toy.state(0, b));
    }
    Map<String, double[]> terms = step.budget().values();
    for (int n = 0; n < grid.whole().size(); n++) {
      Map<String, Double> before =
          plain(step, step.states.get(3), n / grid.cols(), n % grid.cols());
      Map<String, Double> after = plain(step, step.states.get(4), n / grid.cols(), n % grid.cols());
      for (String name : before.keySet()) {
        assertThat(terms.get(name)[n])
            .as(name)
            .isCloseTo((before.get(name) + after.get(name)) / 2, within(1e-6));
      }
      for (String b : new String[] {"mse", "dse"}) {
        double convergence =
            terms.get(b + "_increment_dynamics")[n] - terms.get("pressure_work")[n];
        assertThat(terms.get(b + "_flux_convergence")[n]).isCloseTo(convergence, within(1e-6));
        assertThat(terms.get(b + "_vertical_advection")[n])
            .isCloseTo(
                convergence
                    - terms.get(b + "_mass_term")[n]
                    - terms.get(b + "_horizontal_advection")[n],
                within(1e-6));
      }
    }
  }

  private static Map<String, Double> plain(Case step, Map<Field, double[]> state, int j, int i) {
    Grid grid = step.spec.grid();
    HybridLevels levels = step.spec.levels().asHybrid();
    Constants c = step.spec.constants();
    Map<Field, Cell> x = new HashMap<>();
    state.forEach(
        (field, values) ->
            x.put(field, (k, y, z) -> values[(k * grid.rows() + y) * grid.cols() + z]));
    Cell edge = (k, y, z) -> levels.pressure(k, x.get(Field.PS).at(0, y, z));
    Cell p = (k, y, z) -> (edge.at(k, y, z) + edge.at(k + 1, y, z)) / 2;
    Cell phi =
        (k, y, z) -> {
          double sum = c.gravity() * step.zs[y * grid.cols() + z];
          for (int n = levels.count() - 1; n > k; n--) {
            sum +=
                c.rd()
                    * x.get(Field.T).at(n, y, z)
                    * Math.log(edge.at(n + 1, y, z) / edge.at(n, y, z));
          }
          double upper = edge.at(k, y, z);
          double lower = edge.at(k + 1, y, z);
          double alpha = upper == 0 ? 1 : 1 - Math.log(lower / upper) * upper / (lower - upper);
          return sum + alpha * c.rd() * x.get(Field.T).at(k, y, z);
        };
    Cell s = (k, y, z) -> c.cp() * x.get(Field.T).at(k, y, z) + phi.at(k, y, z);
    Cell h =
        (k, y, z) ->
            s.at(k, y, z)
                + c.lv() * x.get(Field.QV).at(k, y, z)
                - c.lf() * x.get(Field.QI).at(k, y, z);

    Map<String, Double> terms = new HashMap<>();
    int lowest = levels.count() - 1;
    for (int k = 0; k <= lowest; k++) {
      double mass = (edge.at(k + 1, j, i) - edge.at(k, j, i)) / c.gravity();
      double u = x.get(Field.U).at(k, j, i) / c.radius();
      double v = x.get(Field.V).at(k, j, i) / c.radius();
      double logTerm = along(grid, u, v, (n, y, z) -> Math.log(p.at(n, y, z)), k, j, i);
      double work = along(grid, u, v, phi, k, j, i) + c.rd() * x.get(Field.T).at(k, j, i) * logTerm;
      terms.merge("pressure_work", work * mass, Double::sum);
      for (Map.Entry<String, Cell> b : Map.of("mse", h, "dse", s).entrySet()) {
        int over = Math.max(0, k - 1);
        int under = Math.min(lowest, k + 1);
        double slope =
            (b.getValue().at(under, j, i) - b.getValue().at(over, j, i))
                / (p.at(under, j, i) - p.at(over, j, i));
        double horizontal =
            along(grid, u, v, b.getValue(), k, j, i) - slope * along(grid, u, v, p, k, j, i);
        terms.merge(b.getKey() + "_horizontal_advection", -horizontal * mass, Double::sum);
        terms.merge(
            b.getKey() + "_vertical_advection_direct",
            -x.get(Field.OMEGA).at(k, j, i) * slope * mass,
            Double::sum);
      }
    }
    int n = j * grid.cols() + i;
    double gain = step.states.get(4).get(Field.PS)[n] - step.states.get(3).get(Field.PS)[n];
    double massRate = gain / c.gravity() / step.spec.timeline().stepSeconds();
    terms.put("mse_mass_term", h.at(lowest, j, i) * massRate);
    terms.put("dse_mass_term", s.at(lowest, j, i) * massRate);
    return terms;
  }

  private static double along(Grid grid, double u, double v, Cell x, int k, int j, int i) {
    int cols = grid.cols();
    int west = grid.periodic() ? (i + cols - 1) % cols : Math.max(0, i - 1);
    int east = grid.periodic() ? (i + 1) % cols : Math.min(cols - 1, i + 1);
    int south = Math.max(0, j - 1);
    int north = Math.min(grid.rows() - 1, j + 1);
    double dx =
        Math.toRadians((grid.lon(east) - grid.lon(west) + 360) % 360)
            * Math.cos(Math.toRadians(grid.lat(j)));
    double zonal = Math.abs(grid.lat(j)) == 90 ? 0 : (x.at(k, j, east) - x.at(k, j, west)) / dx;
    return u * zonal
        + v
            * (x.at(k, north, i) - x.at(k, south, i))
            / Math.toRadians(grid.lat(north) - grid.lat(south));
  }

  @Test
  void selectedColumnsComeInTheOrderThatWasAskedFor() {
    ColumnValues values = new ColumnValues(new double[] {5, 6, 7});
    assertThat(values.select(new int[] {0, 2, 1}).values()).containsExactly(5, 7, 6);
    assertThat(values.select(new int[] {0, 1}).values()).containsExactly(5, 6);
  }
}

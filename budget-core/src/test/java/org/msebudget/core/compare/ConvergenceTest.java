package org.msebudget.core.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.msebudget.core.column.ArrayLayout;
import org.msebudget.core.column.Reduction;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.quantity.Field;
import org.msebudget.core.run.Comparison;
import org.msebudget.core.run.Detail;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.StepInput;
import org.msebudget.core.testing.Specs;

/**
 * On a smooth flow each conventional estimate converges, so its residual elsewhere is the method's.
 */
class ConvergenceTest {
  private static final double DAY = 86_400;

  /** The flow on n rows and n layers, with n pressure levels, and a period of n days. */
  private static final class Sampled {
    final SmoothFlow flow;
    final RunSpec spec;
    final Grid grid;
    final ArrayLayout padded;
    final double[] zs;

    Sampled(int n) {
      flow = new SmoothFlow(2 * Math.PI / (n * DAY));
      Specs specs = new Specs();
      specs.grid = Specs.globe(n, 2 * n);
      specs.levels = Specs.hybrid(n);
      specs.fields = EnumSet.of(Field.OMEGA);
      specs.detail = Detail.PROFILES;
      specs.comparison =
          Optional.of(
              new Comparison(2, Arrays.stream(Specs.axis(1e5 / n, 1e5 / n, n)).boxed().toList()));
      spec = specs.build();
      grid = spec.grid();
      padded = new ArrayLayout(grid, grid.whole(), 1);
      zs = sample(1, (y, x, p, t) -> SmoothFlow.zs(y, x), 0);
    }

    double[] sample(int layers, SmoothFlow.Smooth f, double time) {
      int size = grid.whole().size();
      double[] values = new double[layers * size];
      for (int at = 0; at < values.length; at++) {
        double lat = Math.toRadians(grid.lat(at % size / grid.cols()));
        double lon = Math.toRadians(grid.lon(at % grid.cols()));
        double p =
            spec.levels().asHybrid().middleA(at / size)
                + spec.levels().asHybrid().middleB(at / size) * SmoothFlow.ps(lat, lon);
        values[at] = f.at(lat, lon, p, time);
      }
      return new ArrayLayout(grid, grid.whole(), 0).extract(values, grid.whole(), true);
    }

    /** The integrals and pressure-level fields of the compared boundary. */
    Map<String, double[]> reduced(double time) {
      Map<Field, double[]> state = new EnumMap<>(Field.class);
      Map.of(
              Field.T,
              (y, x, p, t) -> SmoothFlow.TEMPERATURE,
              Field.QV,
              flow.vapour,
              Field.U,
              flow.u,
              Field.V,
              flow.v,
              Field.OMEGA,
              flow.omega)
          .forEach((field, f) -> state.put(field, sample(spec.levels().count(), f, time)));
      state.put(Field.PS, sample(1, (y, x, p, t) -> SmoothFlow.ps(y, x), time));
      Reduction reduction = new Reduction(spec, grid.whole(), 1);
      Map<String, double[]> out = reduction.allocate(2);
      reduction.reduce(2, padded, zs, state, out);
      out.putAll(new Profiles(spec, grid.whole(), zs, state).reduce());
      return out;
    }

    /**
     * A step in which nothing changes, but for this gain of surface pressure across the dynamics.
     */
    Map<String, double[]> step(double psGain, Map<String, double[]> given) {
      Map<String, double[]> fluxes = new HashMap<>(given);
      spec.fluxNames().forEach(name -> fluxes.putIfAbsent(name, new double[grid.whole().size()]));
      List<Map<String, double[]>> boundaries = new ArrayList<>(Collections.nCopies(5, reduced(0)));
      boundaries.set(4, new HashMap<>(boundaries.get(0)));
      boundaries
          .get(4)
          .put("ps", Arrays.stream(boundaries.get(0).get("ps")).map(ps -> ps + psGain).toArray());
      return new Budget(
              new StepInput(spec, padded.extract(zs, grid.whole(), false), boundaries, fluxes),
              Map.of())
          .values();
    }

    /** The estimate for the day around time 0, from four steps a day, with no sources. */
    Map<String, double[]> daily() {
      double[] zero = new double[grid.whole().size()];
      List<Map<String, double[]>> days = new ArrayList<>();
      for (int day = -1; day <= 1; day++) {
        Map<String, double[]> sums = new HashMap<>();
        for (int step = 0; step < 4; step++) {
          DailyMeans.add(
              sums,
              reduced((day + (step - 1.5) / 4) * DAY),
              Map.of("mse_tendency", zero, "mse_flux_convergence", zero, "pressure_work", zero));
        }
        days.add(DailyMeans.means(sums, 4));
      }
      return new DailyMeans(spec, grid.whole()).estimate(days.get(0), days.get(1), days.get(2));
    }

    /** The RMS error over the RMS answer, away from the one-sided outer rows. */
    double error(double[] estimate, DoubleBinaryOperator exact) {
      double errors = 0;
      double answers = 0;
      for (int n = 0; n < estimate.length; n++) {
        double lat = grid.lat(n / grid.cols());
        if (Math.abs(lat) < 60) {
          double answer =
              exact.applyAsDouble(Math.toRadians(lat), Math.toRadians(grid.lon(n % grid.cols())));
          errors += Math.pow(estimate[n] - answer, 2);
          answers += answer * answer;
        }
      }
      return Math.sqrt(errors / answers);
    }

    Map<String, Double> errors() {
      Map<String, double[]> terms = new HashMap<>(step(0, Map.of()));
      terms.putAll(daily());
      DoubleBinaryOperator vertical = (y, x) -> flow.verticalAdvection(y, x, 0);
      DoubleBinaryOperator advection =
          (y, x) -> flow.horizontalAdvection(y, x, 0) + vertical.applyAsDouble(y, x);
      Map<String, DoubleBinaryOperator> exact =
          Map.of(
              "mse_flux_convergence_flux_form", (y, x) -> flow.fluxConvergence(y, x, 0),
              "mse_flux_convergence_advective", advection,
              "mse_flux_convergence_interpolated", advection,
              "mse_residual_daily",
                  (y, x) -> flow.tendency(y, x, 0) - advection.applyAsDouble(y, x),
              "mse_vertical_advection_native", vertical,
              "mse_vertical_advection_interpolated", vertical,
              "mse_vertical_advection_daily", vertical);
      Map<String, Double> errors = new HashMap<>();
      exact.forEach((name, answer) -> errors.put(name, error(terms.get(name), answer)));
      return errors;
    }
  }

  @Test
  void everyEstimateConvergesToTheKnownAnswerAtSecondOrder() {
    Map<String, Double> coarse = new Sampled(24).errors();
    Map<String, Double> fine = new Sampled(48).errors();
    assertThat(fine)
        .hasSize(7)
        .allSatisfy(
            (name, error) -> {
              assertThat(error).as("relative error of %s", name).isLessThan(0.01);
              assertThat(coarse.get(name) / error)
                  .as("gain of %s from halving every spacing", name)
                  .isGreaterThan(3);
            });
  }

  @Test
  void residualsAreWhatEachMethodFailsToExplain() {
    Sampled sampled = new Sampled(8);
    double[] one = new double[128];
    Arrays.fill(one, 1);
    Map<String, double[]> still = sampled.step(0, Map.of());
    Map<String, double[]> terms =
        sampled.step(50, Map.of("dissipation", one, "prsn", one, "tracer_convergence", one));
    for (int n = 0; n < 128; n++) {
      double explained = terms.get("mse_flux_convergence")[n] + terms.get("mse_residual")[n];
      for (String method : List.of("flux_form", "advective", "interpolated")) {
        assertThat(terms.get("mse_residual_" + method)[n])
            .isCloseTo(explained - terms.get("mse_flux_convergence_" + method)[n], within(1e-6));
        assertThat(
                terms.get("mse_flux_convergence_" + method)[n]
                    - still.get("mse_flux_convergence_" + method)[n])
            .isCloseTo(
                method.equals("flux_form") ? 0 : terms.get("mse_mass_term")[n], within(1e-6));
      }
      // The approximate equation is tendency = convergence + radiation + surface fluxes, and those
      // are 0.
      assertThat(terms.get("mse_residual_approximate")[n])
          .isCloseTo(
              terms.get("mse_tendency")[n] - terms.get("mse_flux_convergence")[n], within(1e-6));
    }
  }

  @Test
  void grossMoistStabilityIsMaskedWhereTheDryTermIsSmall() {
    Map<String, double[]> means =
        Map.of(
            "mse_flux_convergence",
            new double[] {-20, 5, 3},
            "dse_flux_convergence",
            new double[] {-100, 9.9, -10});
    assertThat(Derived.of(new Specs().build()).get(0).formula().apply(means::get))
        .containsExactly(0.2, Double.NaN, -0.3);
  }
}

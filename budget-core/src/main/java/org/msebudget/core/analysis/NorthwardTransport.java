package org.msebudget.core.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.msebudget.core.grid.Cells;
import org.msebudget.core.grid.Rectilinear;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Budget;
import org.msebudget.core.terms.Term;
import org.msebudget.core.terms.TermKind;

/**
 * What crosses each circle of latitude: minus the flux convergence over the cap to the south of it.
 * The convergence's global mean, which no transport can cause, is first taken from every column.
 */
public final class NorthwardTransport {
  /** What is carried: the term that it is worked out from, and the two results. */
  public record Carried(Term convergence, Term transport, Term imbalance) {}

  /** The transport at each of the {@link #latitudes}, and the global mean that was taken out. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Profile(double[] transport, double imbalance) {}

  private final double[] latitudes;
  private final double[] sines;
  private final double[] areas;

  // The sine of the latitude at which each cell begins, and ends.
  private final double[] south;
  private final double[] north;

  /** Takes the cells of a whole grid. */
  public NorthwardTransport(RunSpec spec, Cells cells) {
    latitudes =
        spec.grid().domain() instanceof Rectilinear rows
            ? Arrays.stream(rows.yEdges()).sorted().toArray()
            : IntStream.rangeClosed(-90, 90).asDoubleStream().toArray();

    sines = Arrays.stream(latitudes).map(NorthwardTransport::sine).toArray();
    double radius = spec.constants().radius();
    areas = new double[cells.size()];
    south = new double[cells.size()];
    north = new double[cells.size()];
    for (int n = 0; n < areas.length; n++) {
      areas[n] = cells.steradians(n) * radius * radius;
      double least = cells.lat(n);
      double most = least;
      for (int corner = 0; corner < cells.corners(); corner++) {
        least = Math.min(least, cells.cornerLat(n, corner));
        most = Math.max(most, cells.cornerLat(n, corner));
      }
      south[n] = sine(least);
      north[n] = sine(most);
    }
  }

  private static double sine(double degrees) {
    return StrictMath.sin(Math.toRadians(degrees));
  }

  /** All that a run has the convergence of. Only a globe has any. */
  public static List<Carried> carried(RunSpec spec) {
    List<Term> terms = spec.grid().global() ? Budget.terms(spec) : List.of();
    return Stream.of(
            TermKind.FLUX_CONVERGENCE, TermKind.WATER_CONVERGENCE, TermKind.TOTAL_CONVERGENCE)
        .flatMap(kind -> terms.stream().filter(term -> term.is(kind)))
        .map(NorthwardTransport::carried)
        .toList();
  }

  private static Carried carried(Term convergence) {
    String what = convergence.entry().orElseThrow().subject().label();
    return new Carried(
        convergence,
        new Term(
            what + "_transport",
            "northward transport, from " + convergence.name() + " less its global mean",
            convergence.isWater() ? "kg s-1" : "W"),
        new Term(
            what + "_imbalance",
            "global mean of " + convergence.name() + ", taken out of the transport",
            convergence.units()));
  }

  /** From south to north: the edges of the grid's rows, or on a mesh every degree. */
  public double[] latitudes() {
    return latitudes.clone();
  }

  /** All NaN if any column is. */
  public Profile of(double[] convergence) {
    double gain = 0;
    double area = 0;
    for (int n = 0; n < areas.length; n++) {
      gain += areas[n] * convergence[n];
      area += areas[n];
    }
    double imbalance = gain / area;
    double[] transport = new double[latitudes.length];
    for (int n = 0; n < areas.length; n++) {
      spread(n, areas[n] * (imbalance - convergence[n]), transport);
    }
    transport[0] = Double.isNaN(imbalance) ? Double.NaN : 0;
    for (int edge = 1; edge < transport.length; edge++) {
      transport[edge] += transport[edge - 1];
    }
    return new Profile(transport, imbalance);
  }

  /** Shares what a cell exports among the bands that it reaches, each under its northern edge. */
  private void spread(int cell, double export, double[] bands) {
    int found = Arrays.binarySearch(sines, south[cell]);
    int last = sines.length - 1;
    double shared = 0;
    for (int edge = Math.max(1, Math.min(last, found < 0 ? -found - 1 : found + 1));
        shared < 1;
        edge++) {
      double upTo =
          edge == last || sines[edge] >= north[cell]
              ? 1
              : (sines[edge] - south[cell]) / (north[cell] - south[cell]);
      bands[edge] += export * (upTo - shared);
      shared = upTo;
    }
  }
}

package org.msebudget.cli.console;

import java.io.PrintWriter;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import org.msebudget.archive.results.MethodScores;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.Text;

/** Prints how the methods fare, in the calendar year with the most steps. */
final class ComparisonTable {
  private ComparisonTable() {}

  static void print(PrintWriter out, RunResults run) {
    MethodScores.of(run).stream()
        .max(Comparator.comparingLong(MethodScores::steps))
        .ifPresent(year -> print(out, year));
  }

  private static void print(PrintWriter out, MethodScores year) {
    out.println("Residual by method, W m-2 (" + year.steps() + " steps of " + year.year() + ")");
    row(out, "", "mean", "RMS of mean", "daily std", "RMSD");
    for (MethodScores.Score s : year.scores()) {
      row(
          out,
          s.method(),
          figure(s.mean()),
          figure(s.rmsOfMean()),
          figure(s.dailyStd()),
          figure(s.rmsd()));
    }
    out.println(
        Double.isNaN(year.signDiffers())
            ? "The advective forms are left out: the run has no omega."
            : "Area where vertical advection has the other sign than as a residual: "
                + year.signShares().entrySet().stream()
                    .filter(route -> !route.getValue().isNaN())
                    .map(route -> route.getKey() + " " + Math.round(100 * route.getValue()) + "%")
                    .collect(Collectors.joining(", ")));
    out.println();
  }

  private static String figure(double value) {
    return Double.isNaN(value) ? "-" : Text.number(value);
  }

  private static void row(PrintWriter out, Object... cells) {
    out.println(String.format(Locale.ROOT, "  %-14s%13s%13s%13s%13s", cells));
  }
}

package org.msebudget.cli.console;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.msebudget.archive.results.RunResults;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.Text;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Term;
import org.msebudget.schemas.Statuses;

/** Prints a run's mean budget and its verdict. */
public final class BudgetTable {
  private final PrintWriter out;
  private final RunResults run;
  private final RunSpec spec;
  private final RunStatus status;

  public BudgetTable(PrintWriter out, RunResults run) {
    this.out = out;
    this.run = run;
    spec = run.spec();
    status = run.status();
  }

  public void print(List<String> moreNotes) {
    line(
        "Run %s: %d steps on %d x %d x %d, %s to %s (%s)%n",
        spec.id(),
        status.getStepsDone(),
        spec.grid().cols(),
        spec.grid().rows(),
        spec.levels().count(),
        spec.timeline().format(0),
        status.getTime(),
        spec.timeline().calendar().cfName());
    means();
    ComparisonTable.print(out, run);
    checks();
    verdict();
    status.getNotes().forEach(note -> line("Note: %s", Text.oneLine(note)));
    moreNotes.forEach(note -> line("Note: %s", Text.oneLine(note)));
  }

  private void means() {
    int width = run.terms().stream().mapToInt(term -> term.name().length()).max().orElseThrow() + 4;
    StringBuilder head = new StringBuilder(pad("Mean, W m-2", width));
    spec.regions().forEach(region -> head.append(cell(region, region)));
    line("%s", head);
    for (Term term : run.terms()) {
      StringBuilder row = new StringBuilder(pad(term.name() + (term.isWater() ? " *" : ""), width));
      for (String region : spec.regions()) {
        double mean = Statuses.mean(status.getMeans(), term.name(), region);
        row.append(cell(figure(term.isWater() ? mean * spec.constants().lv() : mean), region));
      }
      line("%s", row);
    }
    line("* as latent heat; the files have kg m-2 s-1%n");
  }

  private static String figure(double value) {
    if (Double.isNaN(value)) {
      return "-";
    }
    return String.format(
        Locale.ROOT, value != 0 && Math.abs(value) < 1e-3 ? "%.1e" : "%.3f", value + 0.0);
  }

  private void checks() {
    int width =
        spec.schemes().all().stream().mapToInt(s -> s.name().length()).max().orElseThrow() + 4;
    line(
        "Largest leak in any column and step (tolerance %s W m-2)",
        Text.number(status.getTolerance()));
    for (CheckStatus check : status.getChecks()) {
      if (check.getWorst() != null) {
        String word = Statuses.leaks(status, check) ? Statuses.LEAKING : Statuses.CLOSED;
        line("  %s%s%s", pad(check.getScheme(), width), pad(word, 12), where(check.getWorst()));
      }
    }
    spec.schemes().all().stream()
        .filter(scheme -> !spec.lacking(scheme, Law.ENERGY).isEmpty())
        .forEach(scheme -> line("  %s%s", pad(scheme.name(), width), Statuses.UNVERIFIED));
    double convergence = Statuses.mean(status.getMeans(), Term.FLUX_CONVERGENCE, RunSpec.GLOBAL);
    if (spec.grid().global() && !Double.isNaN(convergence)) {
      double threshold = spec.thresholds().convergence();
      line(
          "Global mean flux convergence: %s W m-2, %s its threshold of %s (not part of the verdict)",
          Text.number(convergence),
          Math.abs(convergence) > threshold ? "OVER" : "within",
          Text.number(threshold));
    }
  }

  private void verdict() {
    String detail =
        Statuses.worst(status)
            .filter(check -> Statuses.leaks(status, check))
            .map(check -> " (" + check.getScheme() + ", " + where(check.getWorst()) + ")")
            .orElse("");
    line("%nClosure: %s%s", status.getClosure(), detail);
  }

  private String where(Extreme at) {
    return Text.number(at.getValue())
        + " W m-2, step "
        + at.getStep()
        + ", "
        + spec.grid().place(at.getRow(), at.getCol());
  }

  private static String cell(String text, String region) {
    return " ".repeat(Math.max(1, Math.max(12, region.length() + 2) - text.length())) + text;
  }

  private static String pad(String text, int width) {
    return text + " ".repeat(Math.max(1, width - text.length()));
  }

  @SuppressWarnings("AnnotateFormatMethod") // Not worth a dependency on the annotation.
  private void line(String format, Object... values) {
    out.println(String.format(Locale.ROOT, format, values));
  }
}

package org.msebudget.cli.console;

import java.io.PrintWriter;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.msebudget.archive.results.BudgetEquation;
import org.msebudget.archive.results.Noise;
import org.msebudget.archive.results.RunResults;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Term;
import org.msebudget.schemas.Statuses;

/** Prints a run's mean budget. */
public final class BudgetTable {
  private final PrintWriter out;
  private final RunResults run;
  private final RunSpec spec;
  private final double noise;
  private final TextTable table = new TextTable();

  private BudgetTable(PrintWriter out, RunResults run) {
    this.out = out;
    this.run = run;
    spec = run.spec();
    noise = Noise.of(spec);
  }

  public static void print(PrintWriter out, RunResults run, TableLength length) {
    BudgetTable budget = new BudgetTable(out, run);
    budget.heading();
    if (length == TableLength.FULL) {
      budget.everyTerm();
    } else {
      budget.equations();
    }
    out.println();
    ComparisonTable.print(out, run);
  }

  private void heading() {

    out.println(
        "Run "
            + spec.id()
            + ": "
            + run.status().getStepsDone()
            + " steps on "
            + spec.grid().domain().describe()
            + " x "
            + spec.levels().count()
            + ", "
            + spec.timeline().format(0)
            + " to "
            + run.status().getTime()
            + " ("
            + spec.timeline().calendar().cfName()
            + ")");
    out.println();
    table.add("Mean, W m-2", spec.regions());
  }

  private void equations() {
    for (BudgetEquation equation : BudgetEquation.of(spec)) {
      table.add(equation.title(), List.of());
      for (int n = 0; n < equation.rows().size(); n++) {
        BudgetEquation.Row row = equation.rows().get(n);
        String before =
            switch (row.role()) {
              case TOTAL -> "    ";
              case ADDEND -> n == 1 ? "  = " : "  + ";
              case PART -> "      ";
            };
        add(before + row.label(), region -> row.value(term -> mean(term, region)));
      }
    }
    table.print(out);
    out.println("--all-terms prints every term and every check.");
  }

  private void everyTerm() {
    for (Term term : run.terms()) {
      double factor = term.isWater() ? spec.constants().lv() : 1;
      add(
          term.name() + (term.isWater() ? " *" : term.isContent() ? ", " + term.units() : ""),
          region -> factor * mean(term.name(), region));
    }
    table.print(out);
    out.println("* times Lv; the files have kg m-2 s-1");
  }

  private double mean(String term, String region) {
    return Statuses.mean(run.status().getMeans(), term, region);
  }

  private void add(String label, ToDoubleFunction<String> inRegion) {
    table.add(
        label,
        spec.regions().stream()
            .map(region -> TextTable.figure(inRegion.applyAsDouble(region), noise))
            .toList());
  }
}

package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.msebudget.archive.export.Export;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.archive.results.RunResults;
import org.msebudget.cli.console.BudgetTable;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.TableLength;
import org.msebudget.cli.console.VerdictTable;
import org.msebudget.core.Text;
import org.msebudget.monitor.report.Report;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What a command writes and prints of a run's results. */
final class OutputOptions {
  @Option(names = "--write-steps", description = "Also write every step's maps, as steps.nc.")
  boolean writeSteps;

  @Option(names = "--force", description = "Replace results that the folder already holds.")
  boolean force;

  @Option(names = "--all-terms", description = "Print every term and every check.")
  private boolean allTerms;

  @Spec private CommandSpec command = CommandSpec.create();

  @Mixin private RequiredLaws required = new RequiredLaws();

  OutputFolder claim(Path folder) {
    return new OutputFolder(folder, Export.FILES, force);
  }

  /** Writes the files, prints the table, and returns the exit status. */
  int deliver(
      RunResults run,
      List<String> firstNotes,
      OutputFolder folder,
      PrintWriter out,
      Progress progress) {
    List<String> notes =
        new Export(run, text -> progress.show(() -> text))
            .writeAll(folder, writeSteps, firstNotes, Report::html);
    int status = print(run, notes, out, progress);
    out.println("Results are in " + Text.oneLine(folder.place().toString()));
    out.flush();
    return status;
  }

  /** Prints the table, and returns the exit status. */
  int print(RunResults run, List<String> notes, PrintWriter out, Progress progress) {
    progress.close();
    TableLength length = allTerms ? TableLength.FULL : TableLength.SHORT;
    BudgetTable.print(out, run, length);
    VerdictTable verdicts = new VerdictTable(out, run.spec(), run.status());
    verdicts.printVerdicts(length);
    verdicts.printCauses(
        new ReplayAdvice(command.commandLine().getParseResult(), run.spec().id())::with);
    verdicts.printNotes(notes);
    int status = required.judge(run.status(), out);
    out.flush();
    return status;
  }
}

package org.msebudget.cli.command;

import java.io.PrintWriter;
import org.msebudget.archive.snapshots.SnapshotFiles;
import org.msebudget.cli.console.Progress;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget check}. */
@Command(
    name = "check",
    description = "Prints how snapshot files would be read, without running them.")
public final class CheckCommand extends Subcommand {
  @Option(names = "--quick", description = "Check the values of the first step only.")
  private boolean quick;

  @Mixin private final FileOptions input = new FileOptions();

  @Override
  int run(PrintWriter out, Progress progress) {
    try (SnapshotFiles files = input.open()) {
      out.println(files.describe());
      out.flush();
      int steps = files.steps().length;
      int checked = !files.fitsInMemory() ? 0 : quick ? 1 : steps;
      // Opening them has checked the first.
      for (int index = 1; index < checked; index++) {
        int done = index;
        progress.show(() -> "checked " + done + " of " + steps + " steps");
        files.check(index);
      }
      progress.close();
      out.println(
          "Found no fault in the headers or in the values of "
              + checked
              + " of "
              + steps
              + " steps.");
      return 0;
    }
  }
}

package org.msebudget.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.archive.results.RunResults;
import org.msebudget.cli.console.Failures;
import org.msebudget.cli.console.Logs;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.exec.ModelProcess;
import org.msebudget.cli.exec.ModelSidecar;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.monitor.web.Monitor;
import org.msebudget.shim.sidecar.PrivateSocket;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code msebudget exec}. */
@Command(
    name = "exec",
    description = "Runs a coupled Fortran or C model on this node, and writes its results.",
    showEndOfOptionsDelimiterInUsageHelp = true,
    footer =
        "%nExit status: the model's if that is not 0; otherwise 0 done, 1 failed, 2 bad usage or no"
            + " run opened, 3 not closed under --strict or --require.")
public final class ExecCommand extends Subcommand {
  /** Within the folder for the results, where a command that opens several runs has theirs. */
  private static final String RUNS = "runs";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results.")
  private Path out = Path.of("");

  @Parameters(
      arity = "1..*",
      paramLabel = "COMMAND",
      description = "The model and its arguments, such as: mpirun -n 4 ./model")
  private List<String> command = new ArrayList<>();

  @Mixin private final RecordOption record = new RecordOption();
  @Mixin private final PageOptions page = new PageOptions();
  @Mixin private final BatchOptions options = new BatchOptions();

  @Override
  int run(PrintWriter stdout, Progress progress) throws IOException, InterruptedException {
    PrivateSocket.requireLinux();
    ModelProcess.requireIntact(command);
    List<OutputFolder> earlier = claimFolders();
    record.claim(options.output.force);
    options.cluster.startLog(out);
    Logs.showAlerts();
    try (Batch batch = options.start(record.wanted(), progress)) {
      progress.close();
      ModelSidecar.Ending ending;
      // Standard output is the model's until it has ended.
      Monitor monitor = page.start(batch.pipeline(), err());
      try (monitor) {
        ending = ModelSidecar.run(command, batch, progress);
      } catch (ModelProcess.NotStartedException e) {
        progress.say("msebudget: " + e.getMessage());
        return e.status();
      }
      if (ending.status() == 0) {
        return deliver(ending.runs(), earlier, batch, stdout, progress);
      }
      try {
        deliver(ending.runs(), earlier, batch, stdout, progress);
      } catch (RuntimeException e) {
        Failures.report(e, err());
      }
      progress.say("msebudget: the model failed, with exit status " + ending.status());
      return ending.status();
    }
  }

  /** Every folder that results may go to, so that none is refused once the model has run. */
  private List<OutputFolder> claimFolders() throws IOException {
    List<OutputFolder> folders = new ArrayList<>(List.of(options.output.claim(out)));
    if (Files.isDirectory(out.resolve(RUNS))) {
      try (Stream<Path> runs = Files.list(out.resolve(RUNS))) {
        runs.filter(Files::isDirectory).map(options.output::claim).forEach(folders::add);
      }
    }
    return folders;
  }

  private int deliver(
      List<String> ids,
      List<OutputFolder> earlier,
      Batch batch,
      PrintWriter stdout,
      Progress progress) {
    if (ids.isEmpty()) {
      progress.say(
          "msebudget: the model opened no run, so no results were written. It must call open"
              + " (msebudget_open in C) on this node, with MSEBUDGET_SOCKET as exec sets it and"
              + " without the option 'socket'. If it does, see the status and message of that call.");
      return Failures.BAD_INPUT;
    }
    List<Path> places =
        ids.size() == 1 ? List.of(out) : ids.stream().map(out.resolve(RUNS)::resolve).toList();
    int status = 0;
    for (int n = 0; n < ids.size(); n++) {
      RunResults results = batch.finish(ids.get(n));
      OutputFolder folder = options.output.claim(places.get(n));
      status = Math.max(status, options.output.deliver(results, folder, stdout, progress));
      if (ids.size() == 1) {
        record.save(batch, results, progress);
      }
    }
    // What an earlier command left must not pass for a result of this one.
    earlier.stream()
        .filter(old -> !places.contains(old.path()))
        .forEach(old -> old.fill(none -> {}));
    if (ids.size() > 1 && record.wanted()) {
      progress.say(
          "msebudget: nothing was recorded: --record takes one run, and the model opened "
              + ids.size());
      return Failures.BAD_INPUT;
    }
    return status;
  }
}

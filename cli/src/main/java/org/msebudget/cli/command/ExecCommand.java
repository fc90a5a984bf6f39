package org.msebudget.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.export.OutputFolder;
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
  int run(PrintWriter stdout, Progress progress) throws IOException {
    PrivateSocket.requireLinux();
    ModelProcess.requireIntact(command);
    List<OutputFolder> earlier = claimFolders();
    OutputFolder recording = record.claim(options.output.force);
    options.cluster.startLog(out);
    Logs.showAlerts();
    try (Batch batch = options.start(record.wanted(), progress)) {
      progress.close();
      ModelSidecar model = new ModelSidecar(batch, progress);
      Conclusion conclusion = new Conclusion(batch, options.output, stdout, progress);
      // Standard output is the model's until it has ended.
      Monitor monitor = page.start(batch.pipeline(), progress.err());
      int status;
      try (monitor) {
        if (conclusion.publish(() -> model.run(command)) && model.runs().isEmpty()) {
          status = explainNoRun(model.status(), progress);
        } else {
          status = deliver(targets(model.runs(), earlier, recording), earlier, conclusion);
        }
      }
      if (model.status() == 0) {
        return status;
      }
      progress.say("msebudget: the model failed, with exit status " + model.status());
      return model.status();
    }
  }

  /** Every folder that results may go to, starting with --out, so that none is refused later. */
  private List<OutputFolder> claimFolders() throws IOException {
    List<OutputFolder> folders = new ArrayList<>(List.of(options.output.claim(out)));
    if (Files.isDirectory(out.resolve(RUNS))) {
      try (Stream<Path> runs = Files.list(out.resolve(RUNS))) {
        runs.filter(Files::isDirectory).map(options.output::claim).forEach(folders::add);
      }
    }
    return folders;
  }

  private static int explainNoRun(int modelStatus, Progress progress) {
    boolean neverStarted = modelStatus == 126 || modelStatus == 127;
    if (!neverStarted) {
      progress.say(
          "msebudget: the model opened no run, so no results were written. It must call open"
              + " (msebudget_open in C) on this node, with MSEBUDGET_SOCKET as exec sets it and"
              + " without the option 'socket'. If it does, see the status and message of that call.");
    }
    return Failures.BAD_INPUT;
  }

  /** One run has the folders to itself. Several have a folder each within them. */
  private static List<Conclusion.Target> targets(
      List<String> ids, List<OutputFolder> earlier, @Nullable OutputFolder recording) {
    OutputFolder results = earlier.get(0);
    if (ids.size() == 1) {
      return List.of(new Conclusion.Target(ids.get(0), results, recording));
    }
    return ids.stream()
        .map(
            id ->
                new Conclusion.Target(
                    id,
                    within(results, id, earlier),
                    recording == null ? null : within(recording, id, List.of())))
        .toList();
  }

  private static OutputFolder within(OutputFolder parent, String id, List<OutputFolder> claimed) {
    Path path = parent.path().resolve(RUNS).resolve(id);
    return claimed.stream()
        .filter(folder -> folder.path().equals(path))
        .findAny()
        .orElse(parent.unclaimed(path));
  }

  private static int deliver(
      List<Conclusion.Target> targets, List<OutputFolder> earlier, Conclusion conclusion)
      throws IOException {
    int status = conclusion.deliver(targets);
    if (!conclusion.hasFailed()) {
      // What an earlier command left must not pass for a result of this one.
      for (OutputFolder old : earlier) {
        if (targets.stream().noneMatch(target -> old.equals(target.results()))) {
          old.clear();
        }
      }
    }
    return status;
  }
}

package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import org.msebudget.archive.results.Results;
import org.msebudget.avro.RunStatus;
import org.msebudget.cli.console.Progress;
import org.msebudget.core.Text;
import org.msebudget.core.run.Law;
import org.msebudget.schemas.Cluster;
import org.msebudget.schemas.Statuses;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code msebudget runs}. */
@Command(name = "runs", description = "Lists the runs on a broker, with what each is missing.")
public final class RunsCommand extends Subcommand {
  @Mixin private final ClusterOptions broker = new ClusterOptions();

  @Override
  int run(PrintWriter out, Progress progress) {
    Cluster cluster = broker.cluster();
    broker.startLog();
    try (Results results = new Results(cluster)) {
      results.statuses().catchUp();
      TreeSet<String> ids = new TreeSet<>(results.opened());
      results.statuses().all().forEach(status -> ids.add(status.getRun()));
      if (ids.isEmpty()) {
        out.println("There are no runs at " + cluster.bootstrap());
        return 0;
      }
      int width = ids.stream().mapToInt(String::length).reduce(3, Math::max);
      row(out, width, List.of("RUN", "STATE", "CLOSURE", "STEPS", "MISSING", "MODEL TIME"));
      for (String id : ids) {
        results
            .statuses()
            .find(id)
            .ifPresentOrElse(
                status -> print(out, width, status),
                () -> row(out, width, List.of(id, "queued", "-", "-", "-", "not processed yet")));
      }
    }
    return 0;
  }

  private static void print(PrintWriter out, int width, RunStatus status) {
    String state = status.getEnded() ? "ended" : status.getStalled() ? "stalled" : "running";
    row(
        out,
        width,
        List.of(
            status.getRun(),
            state,
            status.getClosure(),
            status.getStepsDone(),
            status.getStepsMissing(),
            status.getTime()));
    for (Law law : List.of(Law.WATER, Law.MASS)) {
      if (Statuses.law(status, law).getStatus().equals(Statuses.LEAKING)) {
        out.println("    " + law.label() + " is leaking");
      }
    }
    if (Statuses.law(status, Law.CORE).getChecks().stream().anyMatch(Statuses::farOff)) {
      out.println("    the core is far off");
    }
    status.getNotes().forEach(note -> out.println("    " + Text.oneLine(note)));
  }

  private static void row(PrintWriter out, int width, List<Object> cells) {
    String format = "%-" + width + "s  %-8s %-11s %8s %8s  %s";
    out.println(Text.oneLine(String.format(Locale.ROOT, format, cells.toArray())));
  }
}

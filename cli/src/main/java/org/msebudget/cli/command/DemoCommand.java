package org.msebudget.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.export.OutputFolder;
import org.msebudget.cli.console.Logs;
import org.msebudget.cli.console.Progress;
import org.msebudget.cli.console.Stop;
import org.msebudget.cli.pipeline.Batch;
import org.msebudget.cli.pipeline.Pipeline;
import org.msebudget.core.BadInputException;
import org.msebudget.core.Limits;
import org.msebudget.core.Text;
import org.msebudget.core.run.RunDraft;
import org.msebudget.model.Leak;
import org.msebudget.model.ModelSettings;
import org.msebudget.model.ModelSettings.Physics;
import org.msebudget.model.ReferenceModel;
import org.msebudget.monitor.web.Monitor;
import org.msebudget.shim.Run;
import org.msebudget.shim.RunSettings;
import org.msebudget.shim.Shim;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code msebudget demo}. */
@Command(name = "demo", description = "Runs a small atmospheric model, and shows its budget live.")
public final class DemoCommand extends Subcommand {
  @Option(
      names = "--days",
      paramLabel = "N",
      description = "Model days to run (default ${DEFAULT-VALUE}).")
  private int days = 20;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A folder for the results (default: none are written).")
  private @Nullable Path out;

  @Option(
      names = "--leak",
      paramLabel = "SCHEME=WATTS",
      description = "Plant unreported heating in a physics scheme, as in cloud=0.1.")
  private List<String> leaks = new ArrayList<>();

  @Option(
      names = "--water-leak",
      paramLabel = "SCHEME=WATTS",
      description = "Plant unreported water in one, as its latent heat; energy stays closed.")
  private List<String> waterLeaks = new ArrayList<>();

  @Option(
      names = "--detailed-physics",
      description =
          "Shortwave and longwave as two schemes, friction in turbulence, and water by scheme.")
  private boolean detailedPhysics;

  @Option(
      names = "--rows",
      paramLabel = "N",
      description = "Latitudes; longitudes are twice that (default ${DEFAULT-VALUE}).")
  private int rows = ModelSettings.ROWS;

  @Option(names = "--layers", paramLabel = "N", description = "Layers (default ${DEFAULT-VALUE}).")
  private int layers = ModelSettings.LAYERS;

  @Option(
      names = "--serve",
      description = "Go on serving the page until Ctrl-C, as it does on a terminal.")
  private boolean serve;

  @Option(names = "--run", paramLabel = "ID", description = "The run's id (default demo).")
  private @Nullable String run;

  @Mixin private final PageOptions page = new PageOptions();
  @Mixin private final RecordOption record = new RecordOption();
  @Mixin private final OptionFlags budget = OptionFlags.ofReplay();
  @Mixin private final BatchOptions options = new BatchOptions();

  @Override
  int run(PrintWriter stdout, Progress progress) {
    Limits.check("--days", days, 1, 1_000_000);
    if (out == null && options.output.writeSteps) {
      throw new BadInputException("--write-steps needs --out");
    }
    ReferenceModel model = model();
    String id = options.runId(run, "demo");
    RunSettings settings = model.runSettings(id);
    budget.settings().applyTo(settings::set);
    OutputFolder folder = out == null ? null : options.output.claim(out);
    Conclusion.Target target =
        new Conclusion.Target(id, folder, record.claim(options.output.force));
    if (out == null) {
      options.cluster.startLog();
    } else {
      options.cluster.startLog(out);
    }
    Logs.showAlerts();
    try (Batch batch = options.start(record.wanted(), progress)) {
      progress.close();
      try (Monitor monitor = page.start(batch.pipeline(), stdout)) {
        Conclusion conclusion = new Conclusion(batch, options.output, stdout, progress);
        int status = conclusion.publishAndDeliver(() -> simulate(model, settings, batch), target);
        if ((serve || Progress.TERMINAL) && !conclusion.hasFailed()) {
          progress.say("The page stays at " + monitor.url() + " until Ctrl-C.");
          while (!Stop.requested(Duration.ofSeconds(1))) {
            batch.requireWorking();
          }
        }
        return status;
      }
    }
  }

  private void simulate(ReferenceModel model, RunSettings settings, Batch batch) {
    try (Shim shim = Pipeline.shim(batch.pipeline().cluster()).connect();
        Run coupled = shim.open(settings, model.patch())) {
      for (int day = 1; day <= days; day++) {
        String doing = "model day " + day + " of " + days;
        for (int step = 0; step < ReferenceModel.STEPS_PER_DAY; step++) {
          model.step(coupled);
          batch.keepPace(() -> doing);
        }
      }
    }
  }

  private ReferenceModel model() {
    RunDraft asked = new RunDraft("demo");
    budget.settings().applyTo(asked::set);
    boolean compares = asked.compares();
    try {
      List<Leak> planted =
          Stream.concat(
                  leaks.stream().map(text -> leak("--leak", Leak.Of.ENERGY, text)),
                  waterLeaks.stream().map(text -> leak("--water-leak", Leak.Of.WATER, text)))
              .toList();
      Physics physics = detailedPhysics ? Physics.DETAILED : Physics.MODEL_E3;
      return new ReferenceModel(new ModelSettings(rows, layers, planted, compares, physics));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static Leak leak(String option, Leak.Of of, String text) {
    String[] sides = text.split("=", 2);
    try {
      return new Leak(sides[0], of, Double.parseDouble(sides.length < 2 ? "" : sides[1]));
    } catch (NumberFormatException e) {
      throw new BadInputException(
          option + " takes SCHEME=WATTS, as in cloud=0.1, not " + Text.quote(text), e);
    }
  }
}

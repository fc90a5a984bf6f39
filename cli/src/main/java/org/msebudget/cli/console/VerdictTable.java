package org.msebudget.cli.console;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.msebudget.archive.export.Summary;
import org.msebudget.archive.results.Noise;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.Text;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.Places;
import org.msebudget.schemas.Statuses;

/** Prints a run's four verdicts, the causes of its leaks, and its notes. */
public final class VerdictTable {
  private final PrintWriter out;
  private final RunSpec spec;
  private final RunStatus status;
  private final double noise;

  public VerdictTable(PrintWriter out, RunSpec spec, RunStatus status) {
    this.out = out;
    this.spec = spec;
    this.status = status;
    noise = Noise.of(spec);
  }

  public void printVerdicts(TableLength length) {
    out.println("Closure: " + headline());
    TextTable table = new TextTable();
    table.add(
        "  Leak, W m-2", List.of("", "mean", "RMS", "worst", "limit"), "(water and mass times Lv)");
    Law.OF_COLUMNS.forEach(law -> addLaw(table, Statuses.law(status, law), length));
    addCore(table, Statuses.law(status, Law.CORE), length);
    table.print(out);
  }

  /** All four verdicts. It starts with that on energy, which scripts look for. */
  private String headline() {
    Map<String, List<String>> byVerdict = new LinkedHashMap<>();
    for (Law law : Law.OF_COLUMNS) {
      LawStatus verdict = Statuses.law(status, law);
      String worst =
          Statuses.worst(verdict)
              .filter(Statuses::leaks)
              .map(check -> " (" + check.getScheme() + ", " + size(check) + ")")
              .orElse("");
      byVerdict
          .computeIfAbsent(verdict.getStatus(), key -> new ArrayList<>())
          .add(law.label() + worst);
    }
    List<String> physics = new ArrayList<>();
    byVerdict.forEach((verdict, laws) -> physics.add(verdict + " in " + Text.list(laws)));
    LawStatus core = Statuses.law(status, Law.CORE);
    List<String> over =
        core.getChecks().stream().filter(Statuses::leaks).map(CheckStatus::getScheme).toList();
    return String.join(", ", physics)
        + " across the physics; the core is "
        + core.getStatus()
        + (over.isEmpty() ? "" : " (" + Text.list(over) + ")");
  }

  private String size(CheckStatus check) {
    return leaksOnlyInMean(check) && check.getMean() != null
        ? Text.number(check.getMean()) + " W m-2 in the mean"
        : Text.number(check.getWorst().getValue()) + " W m-2, " + where(check.getWorst());
  }

  private static boolean leaksOnlyInMean(CheckStatus check) {
    return check.getStatus().equals(Statuses.LEAKING)
        && check.getMeanTolerance() != null
        && Math.abs(check.getWorst().getValue()) <= check.getTolerance();
  }

  private void addLaw(TextTable table, LawStatus law, TableLength length) {
    table.add(
        "  " + law.getLaw(), List.of(law.getStatus(), "", "", "", Text.number(law.getTolerance())));
    // Where energy leaks, the schemes that are clear narrow the search.
    boolean every =
        length == TableLength.FULL
            || (law.getLaw().equals(Law.ENERGY.label())
                && law.getStatus().equals(Statuses.LEAKING));
    for (CheckStatus check : law.getChecks()) {
      Extreme worst = check.getWorst();
      boolean overUsual = worst != null && Math.abs(worst.getValue()) > law.getTolerance();
      if (every || overUsual || !check.getStatus().equals(Statuses.CLOSED)) {
        table.add("    " + check.getScheme(), cells(check.getStatus(), check), remark(check));
      }
    }
  }

  private String remark(CheckStatus check) {
    Extreme worst = check.getWorst();
    if (worst == null || Math.abs(worst.getValue()) <= noise) {
      return "";
    }
    return leaksOnlyInMean(check)
        ? "the limit on the mean is " + Text.number(check.getMeanTolerance())
        : where(worst);
  }

  private void addCore(TextTable table, LawStatus core, TableLength length) {
    boolean farOff = core.getChecks().stream().anyMatch(Statuses::farOff);
    table.add(
        "  " + core.getLaw(),
        List.of(core.getStatus(), "", "", "", Text.number(core.getTolerance())),
        farOff ? "FAR OFF: check the time step, and where the snapshots are taken" : "");
    for (CheckStatus check : core.getChecks()) {
      if (length == TableLength.FULL || check.getStatus().equals(Statuses.LEAKING)) {
        table.add(
            "    " + check.getScheme(),
            cells(Statuses.farOff(check) ? "FAR OFF" : check.getStatus(), check),
            check.getMean() == null ? "" : "global mean of dynamics and fixers");
      }
    }
  }

  private List<String> cells(String verdict, CheckStatus check) {
    return List.of(
        verdict,
        TextTable.figure(check.getMean(), noise),
        TextTable.figure(check.getRms(), noise),
        TextTable.figure(check.getWorst() == null ? null : check.getWorst().getValue(), noise),
        check.getTolerance() == null ? "-" : Text.number(check.getTolerance()));
  }

  private String where(Extreme at) {
    return "step " + at.getStep() + ", " + Places.text(spec.grid(), at);
  }

  /** {@code replay} makes the advice to replay this run with the flags that it is given. */
  public void printCauses(UnaryOperator<String> replay) {
    Set<String> advised = new HashSet<>();
    for (LeakCause cause : status.getCauses()) {
      out.println(
          String.format(
              Locale.ROOT, "Cause (%s): %s", cause.getKind(), Text.oneLine(cause.getText())));
      if (cause.getReplay() != null && advised.add(cause.getReplay())) {
        out.println("  " + Text.oneLine(replay.apply(cause.getReplay())));
      }
    }
  }

  public void printNotes(List<String> more) {
    Summary.warning(status).ifPresent(warning -> out.println("Warning: " + warning));
    Stream.of(
            status.getNotes(),
            Statuses.law(status, Law.WATER).getNotes(),
            Statuses.law(status, Law.MASS).getNotes(),
            Statuses.law(status, Law.CORE).getNotes(),
            more)
        .flatMap(List::stream)
        .forEach(note -> out.println("Note: " + Text.oneLine(note)));
  }
}

package org.msebudget.archive.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.msebudget.archive.results.MethodScores;
import org.msebudget.avro.CauseClaim;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.Findings;
import org.msebudget.avro.LawStatus;
import org.msebudget.avro.LeakCause;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.grid.Coordinates;
import org.msebudget.core.grid.Grid;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Check;
import org.msebudget.core.terms.Term;
import org.msebudget.schemas.Places;
import org.msebudget.schemas.Statuses;

/** A run's status as the JSON of summary.json. What is not known is null. */
public final class Summary {
  private Summary() {}

  public static ObjectNode of(RunSpec spec, RunStatus status, Findings findings) {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    root.put("run", spec.id());
    root.put("steps", status.getStepsDone());
    root.put("start", spec.timeline().format(0));
    root.put("end", status.getTime());
    root.put("calendar", spec.timeline().calendar().cfName());
    root.put("ended", status.getEnded());
    closure(root.putObject("closure"), spec, status, findings);
    root.put("warning", warning(status).orElse(null));
    ArrayNode notes = root.putArray("notes");
    status.getNotes().forEach(notes::add);
    root.put("missing_steps", status.getStepsMissing());
    ArrayNode missing = root.putArray("missing");
    status
        .getMissing()
        .forEach(range -> missing.addArray().add(range.getFirst()).add(range.getLast()));
    root.put("invalid_steps", status.getStepsInvalid());
    root.putObject("records")
        .put("repeated", status.getRecordsRepeated())
        .put("conflicting", status.getRecordsConflicting())
        .put("rejected", status.getRecordsRejected());
    ObjectNode means = root.putObject("area_means");
    for (String term : status.getMeans().getTerms()) {
      ObjectNode byRegion = means.putObject(term);
      spec.regions()
          .forEach(region -> put(byRegion, region, Statuses.mean(status.getMeans(), term, region)));
    }
    return root;
  }

  static void addComparison(ObjectNode root, MethodScores year) {
    ObjectNode node =
        root.withArrayProperty("comparison")
            .addObject()
            .put("year", year.year())
            .put("steps", year.steps());
    for (MethodScores.Score score : year.scores()) {
      ObjectNode method = node.withObjectProperty("residuals").putObject(score.method());
      put(method, "mean", score.mean());
      put(method, "rms_of_mean", score.rmsOfMean());
      put(method, "daily_std", score.dailyStd());
      put(method, "rmsd", score.rmsd());
    }
    ObjectNode signs = node.putObject("sign_differs");
    year.signShares().forEach((route, share) -> put(signs, route, share));
    put(signs, "any", year.signDiffers());
  }

  /** What puts all of a run's results in doubt, if anything does. */
  public static Optional<String> warning(RunStatus status) {
    return status.getRecordsConflicting() == 0
        ? Optional.empty()
        : Optional.of(
            "a rerun sent other values, and the first stand; to see the new ones, run it again"
                + " with replace or under a new id");
  }

  private static void closure(
      ObjectNode closure, RunSpec spec, RunStatus status, Findings findings) {
    law(closure, spec, Statuses.law(status, Law.ENERGY), findings);
    for (Law law : List.of(Law.WATER, Law.MASS)) {
      ObjectNode node = closure.putObject(law.label());
      LawStatus verdict = Statuses.law(status, law);
      law(node, spec, verdict, findings);
      verdict.getNotes().forEach(node.putArray("notes")::add);
    }
    core(closure.putObject(Law.CORE.label()), Statuses.law(status, Law.CORE));
    ArrayNode causes = closure.putArray("causes");
    for (LeakCause cause : status.getCauses()) {
      List<CauseClaim> claims = findings.getClaims();
      CauseClaim claim = causes.size() < claims.size() ? claims.get(causes.size()) : null;
      cause(causes.addObject(), cause, claim);
    }
    closure.putNull("global_flux_convergence");
    if (spec.grid().closed()) {
      double mean = Statuses.mean(status.getMeans(), Term.FLUX_CONVERGENCE, RunSpec.GLOBAL);
      ObjectNode convergence = closure.putObject("global_flux_convergence");
      put(convergence, "mean", mean);
      convergence.put("threshold", spec.thresholds().convergence());
      convergence.put("exceeded", Math.abs(mean) > spec.thresholds().convergence());
    }
  }

  private static void law(ObjectNode node, RunSpec spec, LawStatus law, Findings findings) {
    node.put("status", law.getStatus()).put("tolerance", law.getTolerance()).putNull("worst");
    Statuses.worst(law).ifPresent(check -> worst(node, spec, check));
    Map<String, String> terms = new HashMap<>();
    Check.of(spec).stream()
        .filter(check -> check.law().label().equals(law.getLaw()))
        .forEach(check -> terms.put(check.scheme(), check.term()));
    ArrayNode checks = node.putArray("checks");
    for (CheckStatus check : law.getChecks()) {
      ObjectNode one =
          checks
              .addObject()
              .put("scheme", check.getScheme())
              .put("status", check.getStatus())
              .put("term", terms.get(check.getScheme()))
              .put("tolerance", check.getTolerance())
              .put("mean_tolerance", check.getMeanTolerance())
              .put("candidate", check.getCandidateLabel());
      put(one, "mean", check.getMean());
      put(one, "rms", check.getRms());
      ArrayNode layers = one.putArray("layers");
      Statuses.plot(findings, law.getLaw(), check)
          .ifPresent(plot -> plot.getLayers().forEach(layers::add));
      one.put("leaking_steps", check.getLeakingSteps())
          .put("leaking_since", check.getLeakingSince())
          .putNull("worst");
      if (check.getWorst() != null) {
        worst(one, spec, check);
      }
    }
  }

  private static void core(ObjectNode node, LawStatus core) {
    node.put("status", core.getStatus())
        .put("threshold", core.getTolerance())
        .put("far_off", core.getChecks().stream().anyMatch(Statuses::farOff));
    ArrayNode checks = node.putArray("checks");
    for (CheckStatus check : core.getChecks()) {
      ObjectNode one =
          checks.addObject().put("law", check.getScheme()).put("status", check.getStatus());
      put(one, "mean", check.getMean());
      one.put("far_off", Statuses.farOff(check));
    }
    core.getNotes().forEach(node.putArray("notes")::add);
  }

  /** A cause that a release found has no claim, and so is not known to close. */
  private static void cause(ObjectNode node, LeakCause cause, @Nullable CauseClaim claim) {
    node.put("kind", cause.getKind()).put("law", cause.getLaw());
    cause.getSchemes().forEach(node.putArray("schemes")::add);
    node.put("text", cause.getText());
    put(node, "explained", cause.getExplained());
    if (cause.getValue() != null) {
      put(node, "value", cause.getValue());
    }
    if (cause.getReplay() != null) {
      node.put("replay", cause.getReplay());
    }
    node.put("closes", claim != null && claim.getCloses());
    put(node, "left_rms", claim == null ? null : claim.getLeftRms());
    put(node, "left_worst", claim == null ? null : claim.getLeftWorst());
    node.put("where", claim == null ? null : claim.getWhere());
  }

  private static void worst(ObjectNode parent, RunSpec spec, CheckStatus check) {
    Extreme worst = check.getWorst();
    ObjectNode node =
        parent
            .putObject("worst")
            .put("scheme", check.getScheme())
            .put("value", worst.getValue())
            .put("step", worst.getStep())
            .put("time", spec.timeline().format(worst.getStep()));
    place(node, spec.grid(), Places.y(spec.grid(), worst), Places.x(spec.grid(), worst));
  }

  /**
   * Adds a place, given in the grid's own coordinates. A plane has kilometres, and no latitudes.
   */
  public static ObjectNode place(ObjectNode node, Grid grid, double y, double x) {
    return grid.spherical()
        ? node.put("lat", y).put("lon", x)
        : node.putNull("lat")
            .putNull("lon")
            .put("x_km", x / Coordinates.KILOMETRE)
            .put("y_km", y / Coordinates.KILOMETRE);
  }

  private static void put(ObjectNode node, String name, @Nullable Double value) {
    node.put(name, value != null && Double.isFinite(value) ? value : null);
  }
}

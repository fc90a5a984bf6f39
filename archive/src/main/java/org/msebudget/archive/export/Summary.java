package org.msebudget.archive.export;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.msebudget.archive.results.MethodScores;
import org.msebudget.avro.CheckStatus;
import org.msebudget.avro.Extreme;
import org.msebudget.avro.RunStatus;
import org.msebudget.core.run.Law;
import org.msebudget.core.run.RunSpec;
import org.msebudget.core.terms.Term;
import org.msebudget.schemas.Statuses;

/** A run's status as the JSON of summary.json. What is not known is null. */
public final class Summary {
  private Summary() {}

  public static ObjectNode of(RunSpec spec, RunStatus status) {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    root.put("run", spec.id());
    root.put("steps", status.getStepsDone());
    root.put("start", spec.timeline().format(0));
    root.put("end", status.getTime());
    root.put("calendar", spec.timeline().calendar().cfName());
    root.put("ended", status.getEnded());
    closure(root.putObject("closure"), spec, status);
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

  private static void closure(ObjectNode closure, RunSpec spec, RunStatus status) {
    closure.put("status", status.getClosure());
    closure.put("tolerance", status.getTolerance());
    closure.putNull("worst");
    Statuses.worst(status).ifPresent(check -> worst(closure, spec, check));
    ArrayNode checks = closure.putArray("checks");
    for (CheckStatus check : status.getChecks()) {
      boolean seen = check.getWorst() != null;
      ObjectNode node = checks.addObject().put("scheme", check.getScheme());
      node.put(
          "status",
          !seen
              ? Statuses.UNVERIFIED
              : Statuses.leaks(status, check) ? Statuses.LEAKING : Statuses.CLOSED);
      node.put("leaking_steps", check.getLeakingSteps());
      node.put("leaking_since", check.getLeakingSince());
      node.putNull("worst");
      if (seen) {
        worst(node, spec, check);
      }
    }
    spec.schemes().all().stream()
        .filter(scheme -> !spec.lacking(scheme, Law.ENERGY).isEmpty())
        .forEach(
            s ->
                checks
                    .addObject()
                    .put("scheme", s.name())
                    .put("status", Statuses.UNVERIFIED)
                    .putNull("worst"));
    closure.putNull("global_flux_convergence");
    if (spec.grid().global()) {
      double mean = Statuses.mean(status.getMeans(), Term.FLUX_CONVERGENCE, RunSpec.GLOBAL);
      ObjectNode convergence = closure.putObject("global_flux_convergence");
      put(convergence, "mean", mean);
      convergence.put("threshold", spec.thresholds().convergence());
      convergence.put("exceeded", Math.abs(mean) > spec.thresholds().convergence());
    }
  }

  private static void worst(ObjectNode parent, RunSpec spec, CheckStatus check) {
    Extreme worst = check.getWorst();
    parent
        .putObject("worst")
        .put("scheme", check.getScheme())
        .put("value", worst.getValue())
        .put("step", worst.getStep())
        .put("time", spec.timeline().format(worst.getStep()))
        .put("lat", spec.grid().lat(worst.getRow()))
        .put("lon", spec.grid().lon(worst.getCol()));
  }

  private static void put(ObjectNode node, String name, double value) {
    node.put(name, Double.isFinite(value) ? Double.valueOf(value) : null);
  }
}

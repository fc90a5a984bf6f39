package org.msebudget.app.topology.run;

import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Alert;
import org.msebudget.avro.Extreme;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.AlertKind;
import org.msebudget.schemas.Places;
import org.msebudget.schemas.Topic;
import org.slf4j.LoggerFactory;

/** Raises a run's alerts, on the topic and in the log. */
record Alerts(RunContext run) {
  /** Raises one that concerns a column. */
  void raise(AlertKind kind, String what, @Nullable String scheme, Extreme at) {
    raise(kind, what, scheme, at, "");
  }

  /** The same, with more to say after the place and time. */
  void raise(AlertKind kind, String what, @Nullable String scheme, Extreme at, String more) {
    RunSpec spec = run.spec();
    Alert alert = alert(kind, what + " at " + Places.text(spec.grid(), at), at.getStep());
    alert.setMessage(alert.getMessage() + more);
    alert.setLat(Places.lat(spec.grid(), at));
    alert.setLon(Places.lon(spec.grid(), at));
    if (scheme != null) {
      alert.setScheme(scheme);
      alert.setValue(at.getValue());
    }
    send(alert);
  }

  /** Raises one that concerns a scheme over the whole grid. */
  void raise(AlertKind kind, String what, String scheme, long step) {
    Alert alert = alert(kind, what, step);
    alert.setScheme(scheme);
    send(alert);
  }

  /** Raises one that concerns a step, or with a negative step the run as a whole. */
  void raise(AlertKind kind, String what, long step) {
    send(alert(kind, what, step));
  }

  /** Raises one unless this trouble is already known, and keeps it among the status's notes. */
  void raiseOnce(String trouble, AlertKind kind, String what, long step) {
    if (run.state().getTroubles().putIfAbsent(trouble, dated(what, step)) == null) {
      raise(kind, what, step);
    }
  }

  private String dated(String what, long step) {
    return step < 0
        ? what
        : what + ", in step " + step + " (" + run.spec().timeline().format(step) + ")";
  }

  private Alert alert(AlertKind kind, String what, long step) {
    Alert alert = new Alert();
    alert.setRun(run.spec().id());
    alert.setKind(kind.label());
    alert.setMessage("run " + run.spec().id() + ": " + dated(what, step));
    alert.setRaisedAt(run.output().now());
    if (step >= 0) {
      alert.setStep(step);
      alert.setTime(run.spec().timeline().format(step));
    }
    return alert;
  }

  private void send(Alert alert) {
    LoggerFactory.getLogger(AlertKind.LOGGER).warn("{}", alert.getMessage());
    run.output().send(Topic.ALERTS, alert.getRun(), alert);
  }
}

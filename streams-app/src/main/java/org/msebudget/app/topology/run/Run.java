package org.msebudget.app.topology.run;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Record;
import org.msebudget.app.topology.shared.AreaSums;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.Stage;
import org.msebudget.app.topology.shared.StageProcessor;
import org.msebudget.avro.Address;
import org.msebudget.avro.EarlyChecks;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.Incident;
import org.msebudget.avro.KeptStep;
import org.msebudget.avro.RunDeleted;
import org.msebudget.avro.RunDescription;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.Statistic;
import org.msebudget.avro.StepRange;
import org.msebudget.avro.StepShare;
import org.msebudget.avro.TileOpened;
import org.msebudget.avro.UnownedColumns;
import org.msebudget.core.BadInputException;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.AlertKind;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes what the tiles report to their run, and publishes the run's status when it changes. */
public final class Run extends StageProcessor<byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(Run.class);
  private static final Duration TICK = Duration.ofMillis(100);
  private static final String DESCRIPTION = "description";

  private final Duration stallAfter;

  /** The runs that the clock matters to. */
  private final Set<String> watched = new HashSet<>();

  /** Runs as they are stored, but decoded. */
  private final Map<String, RunContext> known = new HashMap<>();

  private long watchingSince;

  public Run(Duration stallAfter) {
    super(Stage.RUNS);
    this.stallAfter = stallAfter;
  }

  private PrefixedStore states() {
    return task.store().within("state");
  }

  @Override
  protected void start() {
    known.clear();
    watched.clear();
    watched.addAll(states().keys(Integer.MAX_VALUE));
    watchingSince = task.now();
    task.context()
        .schedule(
            TICK, PunctuationType.WALL_CLOCK_TIME, now -> List.copyOf(watched).forEach(this::tick));
  }

  @Override
  public void process(Record<String, byte[]> record) {

    String id = Objects.requireNonNullElse(record.key(), "");
    SpecificRecord value;
    try {
      value = Wire.view(Objects.requireNonNullElse(record.value(), new byte[0]));
      // Some tiles reach a deletion later than others, and report on until then.
      if (value instanceof RunDeleted deleted
          ? !task.deletedRuns().add(deleted)
          : Generation.of(record.headers()) < task.deletedRuns().generation(id)) {
        return;
      }
      if (value instanceof TileOpened opened && states().find(id, RunState.class).isEmpty()) {
        create(id, opened);
      }
    } catch (BadInputException e) {
      LOG.error("skipped a record that the first stage did not write: {}", e.getMessage());
      return;
    }
    if (value instanceof RunDeleted) {
      forget(id);
    }
    load(id).ifPresent(run -> save(run, apply(run, value)));
  }

  /** Changes the run's state, and returns whether its status should not wait for the clock. */
  private static boolean apply(RunContext run, SpecificRecord value) {
    if (value instanceof StepShare share) {
      if (stands(run, share.getAddress())
          && run.areaSums().fits(share)
          && new Patches(run).advance(share)) {
        new TileJoin(run).add(share);
      }
    }
    if (value instanceof TileOpened opened) {
      if (stands(run, opened.getAddress())) {
        new Patches(run).open(opened);
      } else {
        List<String> differences =
            Descriptions.differences(
                run.store().get(DESCRIPTION, RunDescription.class), opened.getRun());
        String what =
            "its id was used again with another "
                + String.join(", ", differences)
                + "; that is refused";
        run.alerts().raiseOnce("settings", AlertKind.CONFLICT, what, -1);
      }
      return true;
    }
    if (value instanceof EndOfRun end && stands(run, end.getAddress())) {
      new Patches(run).end(end);
      if (run.status().getEnded() && run.state().getHole() == null) {
        new Watchdog(run).calm();
        new Closure(run).judgeWaiting();
        // Someone is probably waiting for this.
        run.output().context().commit();
      }
      return true;
    }
    if (value instanceof UnownedColumns unowned && stands(run, unowned.getAddress())) {
      new Patches(run).note(unowned);
    }
    if (value instanceof EarlyChecks early && stands(run, early.getAddress())) {
      new Closure(run).judgeEarly(early.getLargest());
    }
    if (value instanceof KeptStep kept && stands(run, kept.getTerms().getAddress())) {
      Statistic terms = kept.getTerms();
      run.output()
          .send(
              Topic.STATISTICS,
              Keys.of(terms.getAddress(), terms.getPeriod() + ":" + kept.getCheck()),
              terms);
    }
    if (value instanceof Incident incident) {
      count(run, incident);
    }
    return false;
  }

  private static boolean stands(RunContext run, Address address) {
    return address.getFingerprint() == run.status().getFingerprint();
  }

  private static void count(RunContext run, Incident incident) {
    RunStatus status = run.status();
    Map<String, String> troubles = run.state().getTroubles();
    if (incident.getKind().equals(Incidents.OWNED_TWICE)) {
      String what =
          incident.getMessage()
              + " is owned twice: the patches of two nodes overlap there, and the values that come first stand";
      run.alerts().raiseOnce(Patches.OVERLAP, AlertKind.OVERLAP, what, -1);
      return;
    }
    if (incident.getKind().equals(Incidents.LATE)) {
      String what =
          "a rank is late or lost, so steps go on without its columns and with no gradient terms beside them; the first was "
              + incident.getMessage();
      run.alerts().raiseOnce(Incidents.LATE, AlertKind.COLUMNS_LATE, what, incident.getStep());
      return;
    }
    if (incident.getKind().equals(Incidents.HALF_STEP)) {
      run.state().setHalfStep(incident.getStep());
      return;
    }
    if (incident.getKind().equals(Incidents.EXPIRED)) {
      long step = incident.getStep();
      StepRange known =
          Objects.requireNonNullElse(run.state().getExpired(), new StepRange(step, step));
      run.state()
          .setExpired(
              new StepRange(Math.min(step, known.getFirst()), Math.max(step, known.getLast())));
      String what =
          "steps that the earlier release had not stored in their day have expired from the broker, so they are"
              + " listed as missing; the first was lost from "
              + incident.getMessage();
      run.alerts().raiseOnce(Incidents.EXPIRED, AlertKind.HOLE, what, step);
      return;
    }
    if (incident.getKind().equals(Incidents.REJECTED)) {
      status.setRecordsRejected(status.getRecordsRejected() + 1);
      troubles.putIfAbsent(
          Incidents.REJECTED, "records were rejected; the first: " + incident.getMessage());
      return;
    }
    status.setRecordsRepeated(status.getRecordsRepeated() + 1);
    // A restart that is catching up with the run has not stalled.
    status.setUpdatedAt(run.output().now());
    if (incident.getKind().equals(Incidents.CONFLICT)) {
      status.setRecordsConflicting(status.getRecordsConflicting() + 1);
      if (run.state().getLastConflict() == null) {
        troubles.remove(Incidents.CONFLICT);
      }
      run.state().setLastConflict(incident.getStep());
      String what = "a repeat has other values, and the first stands: " + incident.getMessage();
      run.alerts().raiseOnce(Incidents.CONFLICT, AlertKind.CONFLICT, what, incident.getStep());
    }
  }

  private void tick(String id) {
    RunContext run = load(id).orElseThrow();
    Watchdog watchdog = new Watchdog(run);
    if (watchdog.look(stallAfter, watchingSince) || run.state().getUnpublished()) {
      save(run, true);
    }
    if (!watchdog.watching()) {
      watched.remove(id);
      known.remove(id);
    }
  }

  private void create(String id, TileOpened opened) {
    RunSpec spec = Descriptions.spec(opened.getRun());
    store(id).put(DESCRIPTION, opened.getRun());
    states().put(id, RunContext.fresh(spec, opened.getAddress().getFingerprint()));
  }

  private void forget(String id) {
    states().remove(id);
    store(id).clear();
    watched.remove(id);
    known.remove(id);
    task.send(Topic.STATUS, id, null);
  }

  private Optional<RunContext> load(String id) {
    if (!known.containsKey(id)) {
      states().find(id, RunState.class).ifPresent(state -> known.put(id, describe(id, state)));
    }
    return Optional.ofNullable(known.get(id));
  }

  private RunContext describe(String id, RunState state) {
    RunSpec spec = Descriptions.spec(store(id).get(DESCRIPTION, RunDescription.class));
    return new RunContext(
        spec, new AreaSums(spec), new KeptSample(spec, store(id)), state, store(id), task);
  }

  private PrefixedStore store(String id) {
    return task.store().within("run").within(id);
  }

  private void save(RunContext run, boolean publish) {
    run.state().setUnpublished(true);
    if (publish) {
      new Verdict(run).publish();
    }
    states().put(run.spec().id(), run.state());
    watched.add(run.spec().id());
  }
}

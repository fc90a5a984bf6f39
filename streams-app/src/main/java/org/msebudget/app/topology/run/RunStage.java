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
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.msebudget.app.topology.shared.AreaSums;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.PrefixedStore;
import org.msebudget.app.topology.shared.RawInput;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.Address;
import org.msebudget.avro.EarlyChecks;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.Incident;
import org.msebudget.avro.RunDeleted;
import org.msebudget.avro.RunDescription;
import org.msebudget.avro.RunState;
import org.msebudget.avro.RunStatus;
import org.msebudget.avro.StepShare;
import org.msebudget.avro.TileOpened;
import org.msebudget.avro.UnownedColumns;
import org.msebudget.core.BadInputException;
import org.msebudget.core.causes.CluePlan;
import org.msebudget.core.run.RunSpec;
import org.msebudget.schemas.AlertKind;
import org.msebudget.schemas.Descriptions;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes what the tiles report to their run, and publishes the run's status when it changes. */
public final class RunStage implements Processor<String, byte[], String, byte[]> {
  public static final String STORE = "runs";

  private static final Logger LOG = LoggerFactory.getLogger(RunStage.class);
  private static final Duration TICK = Duration.ofMillis(100);
  private static final String DESCRIPTION = "description";

  private final Duration stallAfter;

  /** The runs that the clock matters to. */
  private final Set<String> watched = new HashSet<>();

  /** Runs as they are stored, but decoded. */
  private final Map<String, RunContext> known = new HashMap<>();

  private long watchingSince;

  @SuppressWarnings("NullAway.Init") // Set by init.
  private PrefixedStore states;

  @SuppressWarnings("NullAway.Init") // Set by init.
  private StageOutput output;

  public RunStage(Duration stallAfter) {
    this.stallAfter = stallAfter;
  }

  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    states = new PrefixedStore(context.getStateStore(STORE), "state/");
    output = new StageOutput(context);
    known.clear();
    watched.clear();
    watched.addAll(states.keys(Integer.MAX_VALUE));
    watchingSince = output.now();
    context.schedule(
        TICK, PunctuationType.WALL_CLOCK_TIME, now -> List.copyOf(watched).forEach(this::tick));
  }

  @Override
  public void process(Record<String, byte[]> record) {
    RawInput.release(output.context());
    String id = Objects.requireNonNullElse(record.key(), "");
    SpecificRecord value;
    try {
      value = Wire.view(Objects.requireNonNullElse(record.value(), new byte[0]));
      if (value instanceof TileOpened opened && states.find(id, RunState.class).isEmpty()) {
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
    if (incident.getKind().equals(Incidents.EXPIRED)) {
      troubles.putIfAbsent(
          Incidents.EXPIRED,
          "snapshots expired while the topology was down, so a day lacks steps that had been checked,"
              + " and it and its month and year are marked incomplete; the first is step "
              + incident.getStep()
              + " of "
              + incident.getMessage());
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
    states.put(id, RunContext.fresh(spec, opened.getAddress().getFingerprint()));
  }

  private void forget(String id) {
    states.remove(id);
    store(id).clear();
    watched.remove(id);
    known.remove(id);
    output.remove(Topic.STATUS, id);
  }

  private Optional<RunContext> load(String id) {
    if (!known.containsKey(id)) {
      states.find(id, RunState.class).ifPresent(state -> known.put(id, describe(id, state)));
    }
    return Optional.ofNullable(known.get(id));
  }

  private RunContext describe(String id, RunState state) {
    RunSpec spec = Descriptions.spec(store(id).get(DESCRIPTION, RunDescription.class));
    return new RunContext(spec, new AreaSums(spec), new CluePlan(spec), state, store(id), output);
  }

  private PrefixedStore store(String id) {
    return new PrefixedStore(states.store(), "run/").within(id);
  }

  private void save(RunContext run, boolean publish) {
    run.state().setUnpublished(true);
    if (publish) {
      new Verdict(run).publish();
    }
    states.put(run.spec().id(), run.state());
    watched.add(run.spec().id());
  }
}

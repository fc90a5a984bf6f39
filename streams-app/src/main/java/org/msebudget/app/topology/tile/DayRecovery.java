package org.msebudget.app.topology.tile;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.msebudget.app.topology.shared.Incidents;
import org.msebudget.app.topology.shared.StageOutput;
import org.msebudget.avro.Incident;
import org.msebudget.avro.UnsavedSteps;
import org.msebudget.avro.WholeStep;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/** Adds the unsaved steps of one task's tiles to their stored days again, and stores those. */
final class DayRecovery {
  private record Step(OpenDay day, long number) {}

  private final StageOutput output;
  private final List<OpenDay> days = new ArrayList<>();

  /** By the offsets of their records. */
  private final TreeMap<Long, Step> waiting = new TreeMap<>();

  /** The days whose last step is lost, so that the gap of the next cannot be known. */
  private final Set<OpenDay> broken = new HashSet<>();

  private final Set<String> reported = new HashSet<>();

  DayRecovery(StageOutput output) {
    this.output = output;
  }

  void add(OpenDay day, UnsavedSteps unsaved) {
    days.add(day);
    for (int n = 0; n < unsaved.getSteps().size(); n++) {
      waiting.put(unsaved.getOffsets().get(n), new Step(day, unsaved.getSteps().get(n)));
    }
  }

  void run(ProcessedInput input) {
    if (!waiting.isEmpty()) {
      input.read(
          output.context().taskId().partition(),
          new TreeSet<>(waiting.keySet()),
          record -> take(record.offset(), record.value()));
    }
    loseBefore(Long.MAX_VALUE);
    days.forEach(OpenDay::save);
  }

  private void take(long offset, byte[] value) {
    loseBefore(offset);
    Step wanted = get(waiting, offset);
    OpenDay day = wanted.day();
    if (Wire.holds(value, WholeStep.class)
        && Wire.view(value) instanceof WholeStep found
        && found.getAddress().equals(day.tile.address)
        && found.getStep() == wanted.number()) {
      waiting.remove(offset);
      JoinedStep step = JoinedStep.of(day.tile, found, OptionalLong.empty());
      if (broken.remove(day)) {
        day.pass(Optional.of(step));
      } else {
        day.add(step, true);
      }
    }
  }

  private void loseBefore(long offset) {
    while (!waiting.isEmpty() && waiting.firstKey() < offset) {
      Step lost = waiting.pollFirstEntry().getValue();
      lost.day().pass(Optional.empty());
      broken.add(lost.day());
      OpenTile tile = lost.day().tile;
      String run = tile.spec.id();
      if (reported.add(run)) {
        output.send(
            Topic.SHARES,
            run,
            new Incident(run, Incidents.EXPIRED, lost.number(), tile.describe()));
      }
    }
  }
}

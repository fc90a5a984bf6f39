package org.msebudget.archive.snapshots.layout;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.msebudget.archive.snapshots.layout.Steps.Sheet;
import org.msebudget.archive.snapshots.layout.Times.Span;

/** Settles which step a record is of, where only the run's other records can tell. */
final class TimeStamps {
  private final Map<Sheet, List<InputVariable>> sheets;
  private final double stepMillis;
  private final long origin;

  private TimeStamps(Map<Sheet, List<InputVariable>> sheets, double stepSeconds) {
    this.sheets = sheets;
    stepMillis = 1000 * stepSeconds;
    origin = sheets.keySet().iterator().next().times().millis[0];
  }

  /** Changes the sheets' times in place. */
  static void align(Map<Sheet, List<InputVariable>> sheets, double stepSeconds, Notes notes) {
    TimeStamps stamps = new TimeStamps(sheets, stepSeconds);
    stamps.leaveOutInitialRecords(notes);
    stamps.moveEndsToStarts(notes);
  }

  private long step(Sheet sheet, int index) {
    return Math.round((double) (sheet.times().millis[index] - origin) / stepMillis);
  }

  private static IntStream records(Sheet sheet, Span... spans) {
    Span[] own = sheet.times().spans;
    return IntStream.range(0, own.length).filter(n -> Arrays.asList(spans).contains(own[n]));
  }

  /** CAM starts a file with a record of no length, at the time when the next record starts. */
  private void leaveOutInitialRecords(Notes notes) {
    Map<Sheet, Set<?>> held = new HashMap<>();
    Map<Set<?>, Set<Long>> starts = new HashMap<>();
    sheets.forEach(
        (sheet, inputs) -> {
          Set<?> fields =
              inputs.stream()
                  .map(i -> List.of(i.quantity(), i.boundaries()))
                  .collect(Collectors.toSet());
          held.put(sheet, fields);
          Set<Long> steps = starts.computeIfAbsent(fields, key -> new HashSet<>());
          records(sheet, Span.STEP).forEach(n -> steps.add(step(sheet, n)));
        });
    for (Sheet sheet : sheets.keySet()) {
      for (int n : records(sheet, Span.INSTANT).toArray()) {
        if (starts.getOrDefault(held.get(sheet), Set.of()).contains(step(sheet, n))) {
          sheet.times().spans[n] = Span.NONE;
          notes.add(
              "A record whose time bounds have zero length, as CAM writes before its first step, is left out.");
        }
      }
    }
  }

  /** CAM's instantaneous files have no bounds, and bear the end of the step that its means span. */
  private void moveEndsToStarts(Notes notes) {
    Set<Long> ends = new HashSet<>();
    Set<Long> instants = new HashSet<>();
    for (Sheet sheet : sheets.keySet()) {
      records(sheet, Span.STEP).forEach(n -> ends.add(step(sheet, n) + 1));
      records(sheet, Span.UNKNOWN, Span.INSTANT).forEach(n -> instants.add(step(sheet, n)));
    }
    if (!ends.isEmpty() && ends.equals(instants)) {
      for (Sheet sheet : sheets.keySet()) {
        records(sheet, Span.UNKNOWN, Span.INSTANT)
            .forEach(n -> sheet.times().millis[n] -= Math.round(stepMillis));
      }
      notes.add(
          "The records without time bounds bear the ends of the steps that the others' bounds give,"
              + " as CAM's instantaneous states do. Each is read as the step that ends at its time.");
    }
  }
}

package org.msebudget.app.topology.tile;

import static org.msebudget.core.Lookup.get;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.Fragment;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.RimProfiles;
import org.msebudget.avro.Seam;
import org.msebudget.core.terms.StepInput;
import org.msebudget.schemas.Packed;

/**
 * One step of a tile, put together from fragments. What none has given is NaN. Of two fragments
 * with one column the first stands, unless only the second has finished it.
 */
final class Assembly {
  private final OpenTile tile;
  private final TileColumns columns;
  private final long step;
  private final List<Map<String, double[]>> parts = new ArrayList<>();
  private final List<RimProfiles> profiles = new ArrayList<>();
  private final List<Seam> seams = new ArrayList<>();
  private final BitSet arrived = new BitSet();
  private final BitSet unfinished = new BitSet();
  private long attempt;
  private long publishedAt;

  Assembly(OpenTile tile, TileColumns columns, long step, List<SpecificRecord> records) {
    this.tile = tile;
    this.columns = columns;
    this.step = step;
    for (int part = 0; part <= tile.fluxesPart(); part++) {
      Map<String, double[]> fields = new LinkedHashMap<>();
      for (String name : tile.wholeSteps.names(part)) {
        fields.put(name, new double[columns.ownCount()]);
        Arrays.fill(get(fields, name), Double.NaN);
      }
      parts.add(fields);
    }
    for (SpecificRecord record : records) {
      if (record instanceof Fragment fragment) {
        add(fragment);
      } else {
        profiles.add((RimProfiles) record);
      }
    }
  }

  private void add(Fragment fragment) {
    BitSet itsUnfinished = new BitSet();
    Arrays.stream(columns.positions(fragment.getUnfinished())).forEach(itsUnfinished::set);
    int[] targets = columns.positions(fragment.getColumns());
    for (int n = 0; n < targets.length; n++) {
      int at = targets[n];
      if (arrived.get(at) && (!unfinished.get(at) || itsUnfinished.get(at))) {
        targets[n] = -1;
      } else {
        arrived.set(at);
        unfinished.set(at, itsUnfinished.get(at));
      }
    }
    for (int part = 0; part < parts.size(); part++) {
      for (PackedField field : fragment.getParts().get(part)) {
        scatter(Packed.values(field.getValues()), targets, get(parts.get(part), field.getName()));
      }
    }
    seams.addAll(fragment.getSeams());
    attempt = Math.max(attempt, fragment.getAttempt());
    publishedAt = Math.max(publishedAt, fragment.getPublishedAt());
  }

  private static void scatter(double[] values, int[] targets, double[] field) {
    for (int n = 0; n < targets.length; n++) {
      if (targets[n] >= 0) {
        field[targets[n]] = values[n];
      }
    }
  }

  /** Takes the gradients that the nodes could not; {@code zs} is by position. */
  void finish(RimReduction rim, double[] zs) {
    int[] targets = unfinished.stream().toArray();
    if (targets.length > 0) {
      List<Map<String, double[]>> sides = rim.reduce(targets, profiles, zs);
      for (int side = 0; side < sides.size(); side++) {
        Map<String, double[]> boundary = parts.get(tile.spec.schemes().beforeCore() + side);
        sides.get(side).forEach((name, values) -> scatter(values, targets, get(boundary, name)));
      }
    }
  }

  /** Enough for the checks, whether it is finished or not. */
  StepInput input() {
    return new StepInput(tile.spec, tile.zs, parts);
  }

  JoinedStep joined() {
    Fluxes head = new Fluxes(tile.address, attempt, step, false, publishedAt, List.of(), seams);
    return JoinedStep.of(tile, head, parts);
  }
}

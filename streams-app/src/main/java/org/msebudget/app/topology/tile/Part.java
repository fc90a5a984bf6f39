package org.msebudget.app.topology.tile;

import java.util.List;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.PackedField;
import org.msebudget.avro.Snapshot;

/**
 * One of the records that make up a step.
 *
 * @param index the boundary, or after the last one, the fluxes
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Part(
    long step,
    long attempt,
    int index,
    boolean followsOn,
    List<PackedField> fields,
    byte[] encoded) {
  static Part of(Snapshot s, byte[] encoded) {
    return new Part(s.getStep(), s.getAttempt(), s.getBoundary(), false, s.getFields(), encoded);
  }

  static Part of(Fluxes f, int index, byte[] encoded) {
    return new Part(f.getStep(), f.getAttempt(), index, f.getFollowsOn(), f.getFields(), encoded);
  }
}

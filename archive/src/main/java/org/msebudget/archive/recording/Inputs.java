package org.msebudget.archive.recording;

import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.Address;
import org.msebudget.avro.EndOfRun;
import org.msebudget.avro.Fluxes;
import org.msebudget.avro.Fragment;
import org.msebudget.avro.RimProfiles;
import org.msebudget.avro.Snapshot;
import org.msebudget.core.BadInputException;

/** What the records that follow a tile's opening have in common. */
final class Inputs {
  /** The step of a record that belongs to none. */
  static final long NO_STEP = -1;

  private Inputs() {}

  static boolean isInput(SpecificRecord record) {
    return record instanceof Fragment
        || record instanceof RimProfiles
        || record instanceof Snapshot
        || record instanceof Fluxes
        || record instanceof EndOfRun;
  }

  static Address address(SpecificRecord record) {
    return (Address) field(record, "address");
  }

  static long attempt(SpecificRecord record) {
    return (Long) field(record, "attempt");
  }

  static long step(SpecificRecord record) {
    return record instanceof EndOfRun ? NO_STEP : (Long) field(record, "step");
  }

  private static Object field(SpecificRecord record, String name) {
    if (!isInput(record)) {
      throw new BadInputException(
          "a " + record.getSchema().getName() + " is out of place in the recording");
    }
    return record.get(record.getSchema().getField(name).pos());
  }
}

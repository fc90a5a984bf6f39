package org.msebudget.schemas;

import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.msebudget.avro.Address;
import org.msebudget.core.BadInputException;

/** What the records that publishers send to a tile have in common, whatever their kind. */
public final class Inputs {
  /** The step of a record that belongs to none. */
  private static final long NO_STEP = -1;

  private Inputs() {}

  public static Address address(SpecificRecord record) {
    return (Address) field(record, "address");
  }

  /** The opening that sent it. */
  public static long attempt(SpecificRecord record) {
    return (Long) field(record, "attempt");
  }

  /** The record's step, or -1 if it belongs to none. */
  public static long step(SpecificRecord record) {
    return has(record, "step") ? (Long) field(record, "step") : NO_STEP;
  }

  static boolean has(SpecificRecord record, String name) {
    return record.getSchema().getField(name) != null;
  }

  private static Object field(SpecificRecord record, String name) {
    Schema.Field field = record.getSchema().getField(name);
    if (field == null) {
      throw new BadInputException("a " + record.getSchema().getName() + " does not belong here");
    }
    return record.get(field.pos());
  }
}

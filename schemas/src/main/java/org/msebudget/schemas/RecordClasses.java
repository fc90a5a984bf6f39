package org.msebudget.schemas;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Address;

/**
 * Lets Avro make our generated classes and no others. Avro's own list of trusted classes is global
 * to the process, which in a model is not ours to change.
 */
public final class RecordClasses extends SpecificData {
  public static final SpecificData MODEL = new RecordClasses();

  private final Map<String, Class<?>> classes = new ConcurrentHashMap<>();

  private RecordClasses() {}

  /** Today's schema of the record type that {@code written} is a version of. */
  static Schema schema(Schema written) {
    return MODEL.getSchema(generated(written.getName()));
  }

  @Override
  public @Nullable Class<?> getClass(Schema schema) {
    if (schema.getType() != Schema.Type.RECORD) {
      return super.getClass(schema);
    }
    return classes.computeIfAbsent(schema.getName(), RecordClasses::generated);
  }

  private static Class<?> generated(String name) {
    try {
      return Class.forName(Address.class.getPackageName() + "." + name);
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException("there is no record type " + name, e);
    }
  }
}

package org.msebudget.schemas;

import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * Tells apart the runs that have had one id, each after the one before was deleted. The first has
 * the generation 0, and each deletion raises it. A result of a later generation says so in a
 * header, and if it is of a tile, in its key too.
 */
public final class Generation {
  private static final NumberHeader HEADER = new NumberHeader("generation");

  private Generation() {}

  public static long of(Headers headers) {
    return HEADER.read(headers).orElse(0);
  }

  /** Whether a record that is keyed by run belongs to this one. */
  public static boolean matches(ConsumerRecord<String, ?> record, String id, long generation) {
    return id.equals(record.key()) && of(record.headers()) == generation;
  }

  public static List<Header> headers(long generation) {
    return generation == 0 ? List.of() : List.of(HEADER.of(generation));
  }

  /** The key, or the start of keys, that a result has in a generation: {@code RUN/PRINT.N/...}. */
  public static String key(String key, long generation) {
    int end = key.indexOf('/', key.indexOf('/') + 1);
    return generation == 0 || end < 0
        ? key
        : key.substring(0, end) + "." + generation + key.substring(end);
  }
}

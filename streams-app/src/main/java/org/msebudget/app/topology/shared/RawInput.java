package org.msebudget.app.topology.shared;

import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;

/**
 * Kafka Streams keeps an input record's bytes with every cache entry that was written for it, and
 * does not count them toward the cache's limit. Small entries that last would each hold a snapshot,
 * and the heap would grow with the run. Only an internal class of Kafka's can let them go.
 */
public final class RawInput {
  private RawInput() {}

  /** Call it before a record's first write to a store. */
  public static void release(ProcessorContext<?, ?> context) {
    if (context.recordMetadata().orElse(null) instanceof ProcessorRecordContext current) {
      current.freeRawRecord();
    }
  }
}

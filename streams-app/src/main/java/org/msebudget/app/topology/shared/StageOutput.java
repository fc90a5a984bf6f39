package org.msebudget.app.topology.shared;

import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;

/** A stage's way to its output topics. Records carry the wall clock, never model time. */
public record StageOutput(ProcessorContext<String, byte[]> context) {
  public void send(Topic topic, String key, SpecificRecord record) {
    context.forward(new Record<>(key, Wire.encode(record), now()), topic.id());
  }

  /** Removes a key from a compacted topic. */
  public void remove(Topic topic, String key) {
    context.forward(new Record<String, byte[]>(key, null, now()), topic.id());
  }

  public long now() {
    return context.currentSystemTimeMs();
  }
}

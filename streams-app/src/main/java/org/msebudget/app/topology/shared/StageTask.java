package org.msebudget.app.topology.shared;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.msebudget.avro.Incident;
import org.msebudget.avro.Rejected;
import org.msebudget.core.run.Names;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Keys;
import org.msebudget.schemas.Topic;
import org.msebudget.schemas.Wire;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A processor's way to its task's store, to the next processor, and to the output topics. Records
 * carry the wall clock, never model time, and their run's {@link Generation}.
 */
public record StageTask(Stage stage, ProcessorContext<String, Object> context) {
  private static final Logger LOG = LoggerFactory.getLogger(StageTask.class);
  private static final int KEY_KEPT = 1000;
  private static final int VALUE_KEPT = 950_000;

  /** The whole of the task's store. */
  public PrefixedStore store() {
    return new PrefixedStore(context.getStateStore(stage.store()), "");
  }

  public DeletedRuns deletedRuns() {
    return new DeletedRuns(store());
  }

  /** Passes a message to the processor of that name. */
  public void forward(String processor, String key, Object message) {
    context.forward(new Record<>(key, message, now()), processor);
  }

  /** Publishes a record, or with null removes its key from a compacted topic. */
  public void send(Topic topic, String key, @Nullable SpecificRecord value) {
    send(topic, key, value, Map.of());
  }

  /** The same, with these records in its headers. */
  public void send(
      Topic topic,
      String key,
      @Nullable SpecificRecord value,
      Map<String, SpecificRecord> headers) {
    long generation = deletedRuns().generation(Keys.run(key));
    Record<String, Object> record =
        new Record<>(
            Generation.key(key, generation), value == null ? null : Wire.encode(value), now());
    Generation.headers(generation).forEach(record.headers()::add);
    headers.forEach((name, header) -> record.headers().add(name, Wire.encode(header)));
    context.forward(record, stage.sink(topic));
  }

  /** Tells a run of one of the {@link Incidents}; the step is -1 if it concerns none. */
  public void report(String run, String kind, long step, String what) {
    send(Topic.SHARES, run, new Incident(run, kind, step, what));
  }

  /** Sends the input record in hand to the rejected topic, and tells its run. */
  public void reject(String key, byte[] value, String reason) {
    RecordMetadata source = context.recordMetadata().orElseThrow();
    LOG.warn("rejected offset {} of partition {}: {}", source.offset(), source.partition(), reason);
    String run = Names.isRunId(Keys.run(key)) ? Keys.run(key) : "";
    ByteBuffer keptKey = head(key.getBytes(UTF_8), KEY_KEPT);
    send(
        Topic.REJECTED,
        run,
        new Rejected(
            reason,
            source.topic(),
            source.partition(),
            source.offset(),
            keptKey,
            head(value, VALUE_KEPT)));
    if (!run.isEmpty()) {
      report(run, Incidents.REJECTED, -1, reason);
    }
  }

  private static ByteBuffer head(byte[] bytes, int most) {
    return ByteBuffer.wrap(bytes, 0, Math.min(bytes.length, most));
  }

  public long now() {
    return context.currentSystemTimeMs();
  }
}

package org.msebudget.app.topology.shared;

import java.util.Objects;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.TopicPartitionMetadata;

/**
 * The first offset of its input that a task would need again after a crash. It is committed with
 * the task's own offset, through internal classes of Kafka's, for a broker's keeper to read.
 */
public final class InputHold {
  public static final long NONE = Long.MAX_VALUE;
  private static final String KEY = "hold";

  private InputHold() {}

  public static void set(ProcessorContext<?, ?> context, long offset) {
    InternalProcessorContext<?, ?> task = (InternalProcessorContext<?, ?>) context;
    if (Objects.requireNonNullElse(task.processorMetadataForKey(KEY), NONE) != offset) {
      task.addProcessorMetadataKeyValue(KEY, offset);
    }
  }

  public static long of(OffsetAndMetadata committed) {
    return Objects.requireNonNullElse(
        TopicPartitionMetadata.decode(committed.metadata()).processorMetadata().get(KEY), NONE);
  }
}

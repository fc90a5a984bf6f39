package org.msebudget.app.topology.deletion;

import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.msebudget.schemas.Generation;
import org.msebudget.schemas.Keys;

/** Stands after a stage, and marks each result with its run's {@link Generation}. */
public final class GenerationStamp extends ContextualProcessor<String, byte[], String, byte[]> {
  private final String store;

  public GenerationStamp(String store) {
    this.store = store;
  }

  @Override
  public void process(Record<String, byte[]> record) {
    long generation = new DeletedRuns(context(), store).generation(Keys.run(record.key()));
    context()
        .forward(
            record
                .withKey(Generation.key(record.key(), generation))
                .withHeaders(new RecordHeaders(Generation.headers(generation))));
  }
}

package org.msebudget.app.topology.shared;

import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;

/** A processor of one stage, whose input has values of type {@code T}. */
public abstract class StageProcessor<T> implements Processor<String, T, String, Object> {
  private final Stage stage;

  @SuppressWarnings("NullAway.Init") // Set by init.
  protected StageTask task;

  protected StageProcessor(Stage stage) {
    this.stage = stage;
  }

  @Override
  public final void init(ProcessorContext<String, Object> context) {
    task = new StageTask(stage, context);
    start();
  }

  /**
   * Called whenever the task starts. Its store may have been rolled back since the last time, so
   * whatever is cached of it must be dropped.
   */
  protected void start() {}
}

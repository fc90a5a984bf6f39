package org.msebudget.shim.publish;

import org.msebudget.schemas.Topic;

/** Where records go. Those with one key arrive in the order in which they were sent. */
public interface Sink extends AutoCloseable {
  /** Takes a record, or throws if it or an earlier one cannot be delivered. */
  void send(Topic topic, String key, byte[] value);

  /** Waits until every record so far is safe. */
  void flush();

  /** Waits until the broker has what an earlier process left for this sink to deliver. */
  default void awaitLeftovers() {}

  /** Flushes and disconnects. */
  @Override
  void close();
}

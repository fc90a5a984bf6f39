package org.msebudget.app.upkeep;

import java.io.IOException;

/**
 * Work that is done again and again, by one thread at a time. After a failure it is tried again.
 */
public interface Chore extends AutoCloseable {
  void run() throws IOException;

  @Override
  default void close() {}
}

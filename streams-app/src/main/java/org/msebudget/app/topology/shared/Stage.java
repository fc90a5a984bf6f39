package org.msebudget.app.topology.shared;

import java.util.Locale;
import org.msebudget.schemas.Topic;

/** The two parts of the topology. Each has a store, and tasks for its input topic's partitions. */
public enum Stage {
  TILES,
  RUNS;

  /** The name of its store. */
  public String store() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The name of its way to a topic. */
  public String sink(Topic topic) {
    return store() + "-to-" + topic.id();
  }

  /** The topic in which Kafka Streams keeps its store. */
  public String changelog(String prefix) {
    return prefix + "-" + store() + "-changelog";
  }
}

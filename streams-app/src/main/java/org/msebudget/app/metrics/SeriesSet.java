package org.msebudget.app.metrics;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.msebudget.core.Lookup;

/** Keeps a registry's meters equal to a list of samples, so that series end when their run does. */
final class SeriesSet {
  private static final String COUNTER = "_total";

  private record Key(String name, Tags tags) {}

  private final MeterRegistry registry;
  private final Map<Key, Meter> meters = new HashMap<>();
  private final Map<Key, Double> values = new HashMap<>();

  SeriesSet(MeterRegistry registry) {
    this.registry = registry;
  }

  /** A value that is not known has no series. */
  void set(List<MetricValue> samples) {
    values.clear();
    for (MetricValue sample : samples) {
      if (Double.isFinite(sample.value())) {
        Key key = new Key(sample.name(), sample.tags());
        values.put(key, sample.value());
        meters.computeIfAbsent(key, k -> register(k, sample.help()));
      }
    }
    for (Key key : List.copyOf(meters.keySet())) {
      if (!values.containsKey(key)) {
        registry.remove(Lookup.get(meters, key));
        meters.remove(key);
      }
    }
  }

  private Meter register(Key key, String help) {
    String name = Metrics.PREFIX + key.name();
    return name.endsWith(COUNTER)
        ? FunctionCounter.builder(name, values, all -> all.getOrDefault(key, Double.NaN))
            .description(help)
            .tags(key.tags())
            .register(registry)
        : Gauge.builder(name, values, all -> all.getOrDefault(key, Double.NaN))
            .description(help)
            .tags(key.tags())
            .register(registry);
  }
}

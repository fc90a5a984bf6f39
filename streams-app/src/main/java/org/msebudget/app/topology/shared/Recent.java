package org.msebudget.app.topology.shared;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.msebudget.schemas.Keys;

/** A cache of the tiles that were used last, by their keys. */
public final class Recent<V> {
  private static final int MOST = 512;

  private final Map<String, V> values = new LinkedHashMap<>(16, 0.75f, true);

  public Optional<V> find(String key) {
    return Optional.ofNullable(values.get(key));
  }

  public V put(String key, V value) {
    values.put(key, value);
    if (values.size() > MOST) {
      values.remove(values.keySet().iterator().next());
    }
    return value;
  }

  public void forget(String run) {
    values.keySet().removeIf(key -> Keys.run(key).equals(run));
  }
}

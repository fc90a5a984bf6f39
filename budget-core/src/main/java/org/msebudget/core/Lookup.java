package org.msebudget.core;

import java.util.Map;

/** Reads entries that earlier checks have shown to exist. */
public final class Lookup {
  private Lookup() {}

  public static <K, V> V get(Map<K, V> map, K key) {
    V value = map.get(key);
    if (value == null) {
      throw new IllegalStateException(key + " is not among " + map.keySet());
    }
    return value;
  }
}

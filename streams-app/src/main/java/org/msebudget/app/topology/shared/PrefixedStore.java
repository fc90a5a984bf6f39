package org.msebudget.app.topology.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.msebudget.schemas.Wire;
import org.msebudget.schemas.released.Leftovers;

/** The part of a state store whose keys have one prefix, read and written as Avro records. */
public record PrefixedStore(KeyValueStore<String, byte[]> store, String prefix)
    implements Leftovers.Store {
  public PrefixedStore within(String name) {
    return new PrefixedStore(store, prefix + name + "/");
  }

  public <T extends SpecificRecord> Optional<T> find(String key, Class<T> type) {
    return Optional.ofNullable(store.get(prefix + key)).map(bytes -> type.cast(Wire.view(bytes)));
  }

  public <T extends SpecificRecord> T get(String key, Class<T> type) {
    return find(key, type)
        .orElseThrow(() -> new IllegalStateException("no state at " + prefix + key));
  }

  public void put(String key, SpecificRecord record) {
    put(key, Wire.encode(record));
  }

  public void put(String key, byte[] encoded) {
    store.put(prefix + key, encoded);
  }

  public boolean has(String key) {
    return store.get(prefix + key) != null;
  }

  public void remove(String key) {
    store.put(prefix + key, null);
  }

  @Override
  public Optional<SpecificRecord> take(String key) {
    Optional<SpecificRecord> record = find(key, SpecificRecord.class);
    record.ifPresent(found -> remove(key));
    return record;
  }

  @Override
  public List<String> keysUnder(String start) {
    return new PrefixedStore(store, prefix + start).keys(Integer.MAX_VALUE);
  }

  /** Removes every key that has the prefix. */
  public void clear() {
    keys(Integer.MAX_VALUE).forEach(this::remove);
  }

  /** Up to {@code most} keys, in order. */
  public List<String> keys(int most) {
    List<String> keys = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> all = store.prefixScan(prefix, new StringSerializer())) {
      while (keys.size() < most && all.hasNext()) {
        keys.add(all.next().key.substring(prefix.length()));
      }
    }
    return keys;
  }
}

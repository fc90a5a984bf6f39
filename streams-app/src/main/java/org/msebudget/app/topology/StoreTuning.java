package org.msebudget.app.topology;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Options;

/** Keeps RocksDB small: the heap cache in front of it already holds what is in use. */
public final class StoreTuning implements RocksDBConfigSetter {
  @Override
  public void setConfig(String store, Options options, Map<String, Object> config) {
    options.setWriteBufferSize(8 << 20);
    options.setMaxWriteBufferNumber(2);
    options.setMaxFileOpeningThreads(1);
    options.setTableFormatConfig(
        ((BlockBasedTableConfig) options.tableFormatConfig()).setNoBlockCache(true));
  }

  @Override
  public void close(String store, Options options) {}
}

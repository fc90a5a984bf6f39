package org.msebudget.app.topology;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;

/** Keeps RocksDB small: the heap cache in front of it already holds what is in use. */
public final class StoreTuning implements RocksDBConfigSetter {
  /** Made on first use, once the native library is there. */
  private static final class Shared {
    static final Cache BLOCKS = new LRUCache(16 << 20);
  }

  /**
   * Unpacks RocksDB's native library beside the state. Left to itself it would leave 15 MB in the
   * system's temporary folder at every kill, and fail where that folder forbids running code.
   */
  static void loadLibrary(Path stateDir) {
    try {
      NativeLibraryLoader.getInstance()
          .loadLibrary(Files.createDirectories(stateDir).toAbsolutePath().toString());
    } catch (IOException e) {
      throw cannotKeepState(stateDir, e);
    } catch (UnsatisfiedLinkError e) {
      // The state's file system forbids running code; RocksDB will try the temporary folder.
    }
  }

  static UncheckedIOException cannotKeepState(Path stateDir, IOException e) {
    return new UncheckedIOException(
        "cannot keep the topology's state in " + stateDir + ": " + e, e);
  }

  @Override
  public void setConfig(String store, Options options, Map<String, Object> config) {
    options.setWriteBufferSize(8 << 20);
    options.setMaxWriteBufferNumber(2);
    options.setMaxFileOpeningThreads(1);
    // Space that is set aside counts toward a quota, and no file's length would show it.
    options.setAllowFAllocate(false);
    options.setTableFormatConfig(
        ((BlockBasedTableConfig) options.tableFormatConfig()).setBlockCache(Shared.BLOCKS));
  }

  @Override
  public void close(String store, Options options) {}
}

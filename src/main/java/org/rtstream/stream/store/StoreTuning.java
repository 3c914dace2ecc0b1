package org.rtstream.stream.store;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;

/** RocksDB's options for the filter's stores, where Streams' own waste the disk. */
public final class StoreTuning implements RocksDBConfigSetter {
  @Override
  public void setConfig(String store, Options options, Map<String, Object> configs) {
    // Each of some forty stores would claim 4 MB ahead for its manifest.
    options.setAllowFAllocate(false);
    // Ensembles are random numbers, which do not shrink.
    if (!store.equals(StoreNames.ENSEMBLES)) {
      options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    }
  }

  @Override
  public void close(String store, Options options) {}
}

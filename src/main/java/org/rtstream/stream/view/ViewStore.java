package org.rtstream.stream.view;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * A RocksDB database of bytes, for one writer and any number of readers. It keeps no write-ahead
 * log: a crash takes it back to an earlier batch, and the topics have the rest.
 */
public final class ViewStore implements AutoCloseable {
  private static final long BLOCK_BYTES = 16 << 10;
  private static final long WRITE_BUFFER_BYTES = 32 << 20;

  private final Path directory;
  private final Options options =
      new Options()
          .setCreateIfMissing(true)
          .setCompressionType(CompressionType.LZ4_COMPRESSION)
          .setTableFormatConfig(new BlockBasedTableConfig().setBlockSize(BLOCK_BYTES))
          .setWriteBufferSize(WRITE_BUFFER_BYTES)
          // Each level rewrites all that passes through it, and a backfill is mostly new keys.
          .setLevel0FileNumCompactionTrigger(8)
          .setAllowFAllocate(false)
          .setInfoLogLevel(InfoLogLevel.ERROR_LEVEL)
          .setKeepLogFileNum(2);
  private final WriteOptions unlogged = new WriteOptions().setDisableWAL(true);

  /** Closing waits for the readers, since a call into a closed database would crash the JVM. */
  private final ReadWriteLock lock = new ReentrantReadWriteLock();

  private @Nullable RocksDB database;

  /** A key with its value, which is null for a deletion. */
  public record Entry(byte[] key, byte @Nullable [] value) {}

  private interface Use<T> {
    @Nullable T of(RocksDB open) throws RocksDBException;
  }

  /** One that cannot be opened is begun afresh. */
  public ViewStore(Path directory) {
    this.directory = directory;
    try {
      database = RocksDB.open(options, directory.toString());
    } catch (RocksDBException e) {
      clear();
    }
  }

  public byte @Nullable [] get(byte[] key) {
    return use(open -> open.get(key));
  }

  /** Visits the keys from {@code from} up to but not including {@code to}, in order. */
  void scan(byte[] from, byte[] to, BiConsumer<byte[], byte[]> visitor) {
    within(
        from,
        to,
        entries -> {
          for (entries.seekToFirst(); entries.isValid(); entries.next()) {
            visitor.accept(entries.key(), entries.value());
          }
          return null;
        });
  }

  public @Nullable Entry first(byte[] from, byte[] to) {
    return within(
        from,
        to,
        entries -> {
          entries.seekToFirst();
          return current(entries);
        });
  }

  public @Nullable Entry last(byte[] from, byte[] to) {
    return within(
        from,
        to,
        entries -> {
          entries.seekToLast();
          return current(entries);
        });
  }

  /** Up to so many of the last entries before {@code to}, the last one first. */
  public List<Entry> lastOnes(byte[] from, byte[] to, int most) {
    List<Entry> found = new ArrayList<>();
    within(
        from,
        to,
        entries -> {
          for (entries.seekToLast(); entries.isValid() && found.size() < most; entries.prev()) {
            found.add(new Entry(entries.key(), entries.value()));
          }
          return null;
        });
    return found;
  }

  /** Writes all or none. */
  public void write(List<Entry> entries) {
    use(
        open -> {
          try (WriteBatch batch = new WriteBatch()) {
            for (Entry entry : entries) {
              if (entry.value() == null) {
                batch.delete(entry.key());
              } else {
                batch.put(entry.key(), entry.value());
              }
            }
            open.write(unlogged, batch);
          }
          return null;
        });
  }

  /** Starts to put what has been written on disk. */
  void flush() {
    use(
        open -> {
          try (FlushOptions soon = new FlushOptions().setWaitForFlush(false)) {
            open.flush(soon);
          }
          return null;
        });
  }

  public void clear() {
    lock.writeLock().lock();
    try {
      closeDatabase();
      Utils.delete(directory.toFile());
      database = RocksDB.open(options, Files.createDirectories(directory).toString());
    } catch (IOException | RocksDBException e) {
      throw failure(e);
    } finally {
      lock.writeLock().unlock();
    }
  }

  @Override
  public void close() {
    lock.writeLock().lock();
    try {
      closeDatabase();
      unlogged.close();
      options.close();
    } finally {
      lock.writeLock().unlock();
    }
  }

  private void closeDatabase() {
    if (database != null) {
      database.close();
      database = null;
    }
  }

  private static @Nullable Entry current(RocksIterator entries) {
    return entries.isValid() ? new Entry(entries.key(), entries.value()) : null;
  }

  private @Nullable Entry within(
      byte[] from, byte[] to, Function<RocksIterator, @Nullable Entry> read) {
    return use(
        open -> {
          try (Slice lower = new Slice(from);
              Slice upper = new Slice(to);
              ReadOptions bounds =
                  new ReadOptions().setIterateLowerBound(lower).setIterateUpperBound(upper);
              RocksIterator entries = open.newIterator(bounds)) {
            Entry found = read.apply(entries);
            entries.status();
            return found;
          }
        });
  }

  private <T> @Nullable T use(Use<T> use) {
    lock.readLock().lock();
    try {
      if (database == null) {
        throw new IllegalStateException("the results in " + directory + " are closed");
      }
      return use.of(database);
    } catch (RocksDBException e) {
      throw failure(e);
    } finally {
      lock.readLock().unlock();
    }
  }

  private IllegalStateException failure(Exception cause) {
    return new IllegalStateException("cannot use the results in " + directory, cause);
  }
}

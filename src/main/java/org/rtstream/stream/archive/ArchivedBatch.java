package org.rtstream.stream.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.stream.wire.Topic;

/**
 * A record of the archive: a run of one series' records on one topic, byte for byte and with their
 * times.
 *
 * <p>A crash may leave runs that overlap. Each is without gaps, so applying them in the order of
 * their last offsets, which is that of the keys, still leaves the newest value of everything.
 *
 * <p>The key's fields are the region, the disease, the lineage (see {@link ResultsArchive}), the
 * topic, the partition, the last and first offsets, the first and last times, and the latest date.
 */
record ArchivedBatch(TopicReplica.Entry entry) {
  /** One record of the topic. */
  record Change(long timeMs, String key, byte @Nullable [] value) {
    RecordKeys.Key fields() {
      return RecordKeys.parse(key.getBytes(UTF_8));
    }
  }

  static String prefix(SeriesKey series, String lineage, Topic topic) {
    return TopicReplica.key(series.region(), series.disease(), lineage, topic.label());
  }

  /**
   * Packs a run.
   *
   * @param latestDate the latest in their keys, or empty
   */
  static TopicReplica.Entry pack(
      String prefix, List<ConsumerRecord<byte[], byte[]>> run, String latestDate) {
    List<Change> changes =
        run.stream()
            .map(one -> new Change(one.timestamp(), new String(one.key(), UTF_8), one.value()))
            .toList();
    LongSummaryStatistics times = changes.stream().mapToLong(Change::timeMs).summaryStatistics();
    String place =
        TopicReplica.key(
            run.get(0).partition(),
            TopicReplica.ordinal(run.get(run.size() - 1).offset()),
            run.get(0).offset(),
            times.getMin(),
            times.getMax(),
            latestDate);
    return new TopicReplica.Entry(prefix + place, encode(changes));
  }

  long firstMs() {
    return Long.parseLong(entry.field(7));
  }

  String latestDate() {
    return entry.field(9);
  }

  List<Change> changes() {
    ByteBuffer in = ByteBuffer.wrap(Compression.unpack(StoredFormat.ARCHIVE, entry.bytes()));
    List<Change> changes = new ArrayList<>();
    while (in.hasRemaining()) {
      changes.add(new Change(in.getLong(), new String(requireNonNull(read(in)), UTF_8), read(in)));
    }
    return changes;
  }

  /** What replaces this record to leave only some of its changes. */
  TopicReplica.Entry keeping(List<Change> changes) {
    return new TopicReplica.Entry(entry.key(), changes.isEmpty() ? null : encode(changes));
  }

  private static byte[] encode(List<Change> changes) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Change change : changes) {
      bytes.writeBytes(ByteBuffer.allocate(Long.BYTES).putLong(change.timeMs()).array());
      write(bytes, change.key().getBytes(UTF_8));
      write(bytes, change.value());
    }
    return Compression.pack(StoredFormat.ARCHIVE, bytes.toByteArray());
  }

  private static void write(ByteArrayOutputStream out, byte @Nullable [] bytes) {
    out.writeBytes(
        ByteBuffer.allocate(Integer.BYTES).putInt(bytes == null ? -1 : bytes.length).array());
    if (bytes != null) {
      out.writeBytes(bytes);
    }
  }

  private static byte @Nullable [] read(ByteBuffer in) {
    int length = in.getInt();
    if (length < 0) {
      return null;
    }
    byte[] bytes = new byte[length];
    in.get(bytes);
    return bytes;
  }
}

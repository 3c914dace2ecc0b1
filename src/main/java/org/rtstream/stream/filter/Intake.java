package org.rtstream.stream.filter;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Messages;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.wire.Announced;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Topic;

/** Sends each inbox record on to its series' partition, or to the rejections with the reason. */
final class Intake extends ContextualProcessor<byte[], byte[], Destination, byte[]> {
  private final DaemonContext shared;
  private final Messages messages;
  private final Counter rejected;
  private @Nullable PromptCommit commit;

  Intake(DaemonContext shared) {
    this.shared = shared;
    messages = new Messages(shared.configuration().extraSignals());
    rejected = shared.records("rejected");
  }

  @Override
  public void init(ProcessorContext<Destination, byte[]> context) {
    super.init(context);
    commit = new PromptCommit(context, shared.load());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata origin = context().recordMetadata().orElseThrow();
    InboxRecord checked =
        new InboxRecord(
            origin.partition(),
            origin.offset(),
            record.timestamp(),
            InboxRecord.Kind.of(record.headers()),
            record.value());
    long nowMs = context().currentSystemTimeMs();
    try {
      Destination keyed = Destination.of(Topic.KEYED, series(record.key(), checked, nowMs));
      context().forward(new Record<>(keyed, checked.toBytes(), nowMs));
    } catch (InputException e) {
      rejected.increment();
      context()
          .forward(
              new Record<>(
                  Destination.REJECTED,
                  checked.rejection(
                      shared.cluster().name(Topic.OBSERVATIONS), String.valueOf(e.getMessage())),
                  nowMs));
    }
    shared.load().arrived(nowMs);
    requireNonNull(commit).request();
  }

  @Override
  public void close() {
    if (commit != null) {
      commit.close();
    }
  }

  private SeriesKey series(byte @Nullable [] key, InboxRecord record, long nowMs) {
    byte[] message = record.message();
    if (message == null) {
      return named(key, "the record has no value");
    }
    if (record.kind() == InboxRecord.Kind.ANNOUNCED) {
      Announced.fromBytes(message);
      return named(key, "the record's key names no series");
    }
    LocalDate today = LocalDate.ofInstant(Instant.ofEpochMilli(nowMs), ZoneOffset.UTC);
    boolean restored = record.kind() == InboxRecord.Kind.COUNTS;
    return (restored ? messages.parseRestored(message) : messages.parse(message, today))
        .get(0)
        .series();
  }

  /** Only a key in the daemon's own spelling counts, so a stray tombstone deletes nothing. */
  private static SeriesKey named(byte @Nullable [] key, String otherwise) {
    SeriesKey series = key == null ? null : RecordKeys.ownerOf(key);
    if (series == null || !Arrays.equals(key, RecordKeys.series(series))) {
      throw new InputException(otherwise);
    }
    return series;
  }
}

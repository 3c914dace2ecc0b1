package org.rtstream.stream.filter;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import java.io.UncheckedIOException;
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
    commit = new PromptCommit(context, shared.pace());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata origin = context().recordMetadata().orElseThrow();
    InboxRecord envelope =
        new InboxRecord(origin.partition(), origin.offset(), record.timestamp(), record.value());
    long nowMs = context().currentSystemTimeMs();
    try {
      SeriesKey series =
          record.value() == null
              ? deleted(record.key())
              : messages
                  .parse(
                      record.value(),
                      LocalDate.ofInstant(Instant.ofEpochMilli(nowMs), ZoneOffset.UTC))
                  .get(0)
                  .series();
      context()
          .forward(new Record<>(Destination.of(Topic.KEYED, series), envelope.toBytes(), nowMs));
    } catch (InputException e) {
      rejected.increment();
      context()
          .forward(
              new Record<>(
                  Destination.REJECTED,
                  envelope.rejection(
                      shared.cluster().name(Topic.OBSERVATIONS), String.valueOf(e.getMessage())),
                  nowMs));
    }
    shared.pace().arrived(nowMs);
    requireNonNull(commit).request();
  }

  @Override
  public void close() {
    if (commit != null) {
      commit.close();
    }
  }

  /** Only a key in the daemon's own spelling deletes, so a stray tombstone cannot. */
  private static SeriesKey deleted(byte @Nullable [] key) {
    String reason = "the record has no value";
    try {
      if (key != null && Arrays.equals(key, RecordKeys.series(RecordKeys.seriesOf(key)))) {
        return RecordKeys.seriesOf(key);
      }
    } catch (UncheckedIOException e) {
      throw new InputException(reason, e);
    }
    throw new InputException(reason);
  }
}

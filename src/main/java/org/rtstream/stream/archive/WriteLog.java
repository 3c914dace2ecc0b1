package org.rtstream.stream.archive;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.StoredFormat;

/**
 * The audit log: each write over HTTP, with the counts that it changed.
 *
 * <p>A large write comes in parts. A part is logged before its counts go to the inbox, and marked
 * as sent afterwards, so no change lacks its entry. Ids begin with the time, and sort by it.
 */
public final class WriteLog {
  private static final String PARTS = TopicReplica.key("", "part");
  private static final String SERIES = TopicReplica.key("", "series");
  private static final int RADIX = 36;
  private static final int TIME_DIGITS = 9;
  private static final int SUFFIXES = RADIX * RADIX * RADIX;
  private static final AtomicLong LAST_ID_MS = new AtomicLong();

  private final TopicReplica replica;

  /**
   * Who asked for what, and when.
   *
   * @param sender the name of a token
   * @param action such as {@code push} or {@code undo ID}
   */
  public record Heading(String id, String receivedAt, String sender, String action) {
    /** Of a write that arrives now. */
    public static Heading of(String sender, String action) {
      String now = Instant.now().truncatedTo(ChronoUnit.MILLIS).toString();
      return new Heading(newId(), now, sender, action);
    }
  }

  /**
   * One part of a write.
   *
   * @param sentAtMs when Kafka had all its counts; 0 until then
   * @param last false where its sender announced more
   */
  public record Part(Heading write, String id, Tally tally, long sentAtMs, boolean last) {}

  /** One series of a part. */
  public record Touched(SeriesKey series, Tally tally) {}

  /** A whole write, as far as some regions show it. */
  public record Summary(Heading write, Tally tally, boolean complete) {}

  WriteLog(TopicReplica replica) {
    this.replica = replica;
  }

  public TopicReplica records() {
    return replica;
  }

  /** Logs a part, runs what sends its counts, and notes that they were sent. */
  public void append(
      Heading write,
      boolean last,
      List<Touched> touched,
      Map<SeriesKey, SeriesChange> changes,
      Runnable send) {
    String id = newId();
    Tally tally = touched.stream().map(Touched::tally).reduce(Tally.NONE, Tally::plus);
    List<TopicReplica.Entry> entries = new ArrayList<>();
    changes.forEach(
        (series, change) -> {
          List<byte[]> values = change.encode();
          for (int i = 0; i < values.size(); i++) {
            String key = TopicReplica.key(series.region(), series.disease(), id, write.id(), i);
            entries.add(new TopicReplica.Entry(key, values.get(i)));
          }
        });
    entries.add(entry(SERIES + TopicReplica.key(id), touched));
    String key = PARTS + TopicReplica.key(write.id(), id);
    entries.add(entry(key, new Part(write, id, tally, 0, last)));
    replica.send(entries);
    send.run();
    replica.send(List.of(entry(key, new Part(write, id, tally, System.currentTimeMillis(), last))));
  }

  /**
   * The writes, newest first.
   *
   * @param wanted limits them, and their tallies, to some series; null for all
   */
  public List<Summary> summaries(@Nullable Predicate<SeriesKey> wanted) {
    Map<String, List<Part>> writes = new LinkedHashMap<>();
    replica
        .descending(PARTS)
        .map(entry -> read(entry, Part.class))
        .forEach(
            part -> writes.computeIfAbsent(part.write().id(), id -> new ArrayList<>()).add(part));
    List<Summary> summaries = new ArrayList<>();
    for (List<Part> parts : writes.values()) {
      boolean complete =
          parts.get(0).last() && parts.stream().allMatch(part -> part.sentAtMs() != 0);
      Stream<Tally> tallies =
          wanted == null
              ? parts.stream().map(Part::tally)
              : parts.stream()
                  .flatMap(part -> touched(part).stream())
                  .filter(one -> wanted.test(one.series()))
                  .map(Touched::tally);
      tallies
          .reduce(Tally::plus)
          .ifPresent(tally -> summaries.add(new Summary(parts.get(0).write(), tally, complete)));
    }
    return summaries;
  }

  /** In order; none if there is no such write. */
  public List<Part> parts(String writeId) {
    return replica
        .ascending(PARTS + TopicReplica.key(writeId))
        .map(entry -> read(entry, Part.class))
        .toList();
  }

  public List<Touched> touched(Part part) {
    TopicReplica.Entry entry = replica.get(SERIES + TopicReplica.key(part.id()));
    return entry == null ? List.of() : List.of(read(entry, Touched[].class));
  }

  /** The changes to a series from a write's first part on, its own included, in order. */
  public List<SeriesChange> changesSince(SeriesKey series, String writeId) {
    return inOrder(changes(series).takeWhile(entry -> entry.field(2).compareTo(writeId) >= 0));
  }

  /** The changes to a series that reached the inbox after a time, in order. */
  List<SeriesChange> sentAfter(SeriesKey series, long timeMs) {
    return inOrder(
        changes(series)
            .filter(entry -> sentAtMs(entry) != 0)
            .takeWhile(entry -> sentAtMs(entry) > timeMs));
  }

  /** The series of the parts that reached the inbox after a time. */
  List<SeriesKey> seriesSentAfter(long timeMs) {
    return replica
        .descending(PARTS)
        .map(entry -> read(entry, Part.class))
        .filter(part -> part.sentAtMs() != 0)
        .takeWhile(part -> part.sentAtMs() > timeMs)
        .flatMap(part -> touched(part).stream())
        .map(Touched::series)
        .toList();
  }

  /** Drops the counts that older writes changed. Their rows stay. */
  void forgetBefore(Instant horizon) {
    String oldest = timeDigits(horizon.toEpochMilli());
    for (SeriesKey series : replica.series().toList()) {
      replica.send(
          replica
              .ascending(TopicReplica.key(series.region(), series.disease()))
              .takeWhile(entry -> entry.field(2).compareTo(oldest) < 0)
              .map(entry -> new TopicReplica.Entry(entry.key(), null))
              .toList());
    }
  }

  private Stream<TopicReplica.Entry> changes(SeriesKey series) {
    return replica.descending(TopicReplica.key(series.region(), series.disease()));
  }

  private long sentAtMs(TopicReplica.Entry change) {
    TopicReplica.Entry part =
        replica.get(PARTS + TopicReplica.key(change.field(3), change.field(2)));
    return part == null ? 0 : read(part, Part.class).sentAtMs();
  }

  private static List<SeriesChange> inOrder(Stream<TopicReplica.Entry> newestFirst) {
    Deque<SeriesChange> changes = new ArrayDeque<>();
    newestFirst.forEach(entry -> changes.addFirst(SeriesChange.decode(entry.bytes())));
    return List.copyOf(changes);
  }

  /** Rises within a process. Its random end tells instances apart. */
  private static String newId() {
    long timeMs = LAST_ID_MS.updateAndGet(last -> Math.max(last + 1, System.currentTimeMillis()));
    int suffix = SUFFIXES + ThreadLocalRandom.current().nextInt(SUFFIXES);
    return timeDigits(timeMs) + Integer.toString(suffix, RADIX).substring(1);
  }

  private static String timeDigits(long timeMs) {
    String digits = Long.toString(timeMs, RADIX);
    return "w" + "0".repeat(Math.max(0, TIME_DIGITS - digits.length())) + digits;
  }

  private static TopicReplica.Entry entry(String key, Object value) {
    return new TopicReplica.Entry(key, Compression.pack(StoredFormat.WRITES, Json.write(value)));
  }

  private static <T> T read(TopicReplica.Entry entry, Class<T> type) {
    return Json.read(Compression.unpack(StoredFormat.WRITES, entry.bytes()), type);
  }
}

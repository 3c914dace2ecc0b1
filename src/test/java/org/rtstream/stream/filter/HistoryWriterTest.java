package org.rtstream.stream.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.store.StoreNames;
import org.rtstream.stream.wire.InboxRecord;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Feeds;

/** Records that are dear or damaged, and so must not hold up the others. */
class HistoryWriterTest {
  private static final SeriesKey A = new SeriesKey("A", "");
  private static final LocalDate ZERO = DrivenFilter.TODAY.minusDays(30);

  private static String aged(int day, int age, Object cases) {
    return Feeds.message("A", ZERO.plusDays(day), cases).replace("}", ",\"age\":" + age + "}");
  }

  private static long historyBytes(int ages) {
    try (DrivenFilter filter = new DrivenFilter(Map.of(), 1)) {
      IntStream.range(0, ages).forEach(age -> filter.send(aged(0, age, 5)));
      filter.pass(2);
      assertThat(filter.view().get(A).history().observations()).hasSize(ages);
      return filter.historyBytes();
    }
  }

  @Test
  void ageGroups_costNoMoreThanTheirNumber() {
    assertThat(historyBytes(400)).isLessThan(4 * historyBytes(100));
  }

  @Test
  void deletion_isNoWorkForItsRecord_andWhatFollowsItStays() {
    try (DrivenFilter filter = new DrivenFilter(Map.of(), 1)) {
      IntStream.range(0, 30 * 40).forEach(i -> filter.send(aged(i / 40, i % 40, 5)));
      filter.pass(2);
      filter.send(aged(3, 1, 77));
      filter.send(RecordKeys.series(A), null, filter.now());
      filter.send(aged(29, 2, 88));
      filter.pass(0);
      assertThat(filter.sent()).doesNotContainKey(Topic.HISTORY);
      filter.pass(2);
      // A tombstone for each date, and not a rewrite for each of its values.
      assertThat(filter.sent().get(Topic.HISTORY)).isBetween(30, 32);
      assertThat(filter.view().get(A).history().observations())
          .extracting(Observation::value)
          .containsExactly(88.0);
    }
  }

  @Test
  void dateWithTooManyCounts_refusesOnlyTheExcess() {
    try (DrivenFilter filter = new DrivenFilter(Map.of(), 1)) {
      IntStream.rangeClosed(0, 2000).forEach(age -> filter.send(aged(0, age, 5)));
      filter.pass(3);
      assertThat(filter.reasons()).singleElement().asString().contains("at most 2000");
      assertThat(filter.view().get(A).history().observations()).hasSize(2000);
    }
  }

  @Test
  void damagedHistoryRecord_failsItsSeriesAndTheHealth_untilTheDateIsSentAgain() {
    try (DrivenFilter filter = new DrivenFilter(Map.of(), 1)) {
      filter.send("A", ZERO, 0, 30, Feeds::waves);
      filter
          .store(StoreNames.HISTORY)
          .put(RecordKeys.day(A, ZERO.plusDays(9), null), "{\"vers".getBytes(UTF_8));
      filter.send("B", ZERO, 0, 30, Feeds::waves);
      filter.pass(2);
      assertThat(filter.estimates("B")).hasSize(30);
      assertThat(filter.view().get(A).status().problem()).contains(ZERO.plusDays(9).toString());
      assertThat(filter.health().failures()).singleElement().asString().contains("cannot be read");
      filter.send("A", ZERO, 9, 10, Feeds::waves);
      filter.pass(2);
      assertThat(filter.health().failures()).isEmpty();
      assertThat(filter.estimates("A")).hasSize(30);
    }
  }

  @Test
  void recordOfALaterRelease_isNeverOverwritten() {
    try (DrivenFilter filter = new DrivenFilter(Map.of(), 1)) {
      filter.send("A", ZERO, 0, 3, Feeds::waves);
      byte[] later = "{\"version\":2,\"observations\":[]}".getBytes(UTF_8);
      filter.store(StoreNames.HISTORY).put(RecordKeys.day(A, ZERO, null), later);
      assertThatThrownBy(() -> filter.send("A", ZERO, 0, 1, day -> 1))
          .rootCause()
          .hasMessageContaining("needs a newer rtstream");
    }
  }

  @Test
  void strayRecordsOnTheFiltersOwnTopics_stopNothing() {
    try (DrivenFilter filter = new DrivenFilter(Map.of(), 1)) {
      byte[] stray = Feeds.message("A", ZERO, 1).getBytes(UTF_8);
      filter.sendTo(Topic.KEYED, null, stray);
      filter.sendTo(Topic.KEYED, stray, null);
      filter.sendTo(Topic.HIERARCHY, "stray".getBytes(UTF_8), stray);
      filter.send("A", ZERO, 0, 30, Feeds::waves);
      filter.pass(2);
      assertThat(filter.reasons()).hasSize(2);
      assertThat(filter.estimates("A")).hasSize(30);
    }
  }

  @Test
  void restoredAnnouncement_isNotMadeAgain() {
    try (DrivenFilter filter = new DrivenFilter(Map.of(), 1)) {
      filter.restore(InboxRecord.Kind.COUNTS, A, Feeds.message("A", ZERO, Feeds.growing(0)));
      filter.restore(InboxRecord.Kind.ANNOUNCED, A, "{\"state\":\"above\",\"ids\":[\"1\"]}");
      filter.send("A", ZERO, 1, 30, Feeds::growing);
      filter.send("B", ZERO, 0, 30, Feeds::growing);
      filter.pass(4);
      assertThat(filter.view().alerts()).singleElement().asString().contains(" B,");
    }
  }

  @Test
  void restoredAnnouncement_waitsForItsCounts() {
    try (DrivenFilter filter = new DrivenFilter(Map.of(), 1)) {
      filter.restore(InboxRecord.Kind.ANNOUNCED, A, "{\"state\":\"above\",\"ids\":[\"1\"]}");
      filter.pass(4);
      filter.send("A", ZERO, 0, 30, Feeds::growing);
      filter.send("B", ZERO, 0, 30, Feeds::growing);
      filter.pass(4);
      assertThat(filter.view().alerts()).singleElement().asString().contains(" B,");
    }
  }
}

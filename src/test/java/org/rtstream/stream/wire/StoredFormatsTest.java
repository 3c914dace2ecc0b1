package org.rtstream.stream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.testing.Api;
import org.rtstream.tracking.Alert;

/** A record of each format as release 0.1.0 wrote it. These files must never be edited. */
class StoredFormatsTest {
  private static final SeriesKey SERIES = new SeriesKey("North \"Shore\"", "influenza");
  private static final LocalDate LAST = LocalDate.of(2024, 1, 30);

  private static JsonNode record(Topic topic) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/released/0.1.0/records.jsonl")).stream()
        .map(Api::json)
        .filter(record -> record.path("topic").asText().equals(topic.label()))
        .findFirst()
        .orElseThrow();
  }

  /** Also checks that today's key is spelled the same. */
  private static byte[] value(Topic topic, byte[] key) throws IOException {
    JsonNode record = record(topic);
    assertThat(new String(key, UTF_8)).isEqualTo(record.path("key").asText());
    return record.has("value")
        ? record.path("value").asText().getBytes(UTF_8)
        : record.path("value_base64").binaryValue();
  }

  @Test
  void keyed() throws IOException {
    byte[] stored = value(Topic.KEYED, RecordKeys.series(SERIES));
    InboxRecord record = InboxRecord.fromBytes(stored);
    assertThat(record.offset()).isEqualTo(241);
    assertThat(new Messages(Set.of()).parse(record.message(), LAST))
        .extracting(Observation::value)
        .containsExactly(76.0, 29.0);
    assertThat(record.toBytes()).isEqualTo(stored);
  }

  @Test
  void history() throws IOException {
    byte[] stored = value(Topic.HISTORY, RecordKeys.day(SERIES, LAST, null));
    assertThat(HistoryRecord.decode(stored))
        .hasSize(4)
        .contains(new Observation(SERIES, "60+", LAST, "deaths_total", 29, 0, null));
    assertThat(HistoryRecord.encode(HistoryRecord.decode(stored))).isEqualTo(stored);
  }

  @Test
  void status() throws IOException {
    Status status = Status.fromBytes(value(Topic.STATUS, RecordKeys.series(SERIES)));
    assertThat(status.published().last()).isEqualTo(LAST);
    assertThat(status.announcedIds())
        .containsExactly(new Alert(SERIES, LAST, Alert.State.ABOVE, 1, 1).id());
    assertThat(status.news(SERIES)).isNull();
  }

  @Test
  void smoothed() throws IOException {
    Smoothed smoothed = Smoothed.fromBytes(value(Topic.SMOOTHED, RecordKeys.series(SERIES)));
    assertThat(smoothed.windows())
        .extracting(Smoothed.Window::digest)
        .containsExactly(779577867570999789L);
  }

  @Test
  void results() throws IOException {
    assertThat(
            ResultRecords.ESTIMATE.cells(
                value(Topic.ESTIMATES, RecordKeys.estimate(SERIES, LAST, "esmda"))))
        .containsSequence("1.1626", "0.9985");
    assertThat(ResultRecords.ALERT.cells(value(Topic.ALERTS, RecordKeys.series(SERIES))))
        .containsSequence("2024-01-30", "above", "0.9648");
    assertThat(ResultRecords.forecastRows(value(Topic.FORECASTS, RecordKeys.series(SERIES))).get(0))
        .contains("2024-01-31", "admissions", "234.5");
  }

  @Test
  void rowHashes() throws IOException {
    byte[] stored = value(Topic.FILTER_PUBLISHED_CHANGELOG, RecordKeys.part(SERIES, 617));
    assertThat(stored).hasSize(1 + 32 * Long.BYTES);
    StoredFormat.ROW_HASHES.check(stored[0]);
  }

  @Test
  void historyAsBytes() {
    byte[] stored =
        Base64.getDecoder().decode("AQAAAAVjYXNlcwAAAAM2MCsAAAABAABNEQAATRNAKQAAAAAAAAAH");
    assertThat(HistoryPieces.join(SERIES, List.of(stored)).observations())
        .containsExactly(
            new Observation(
                SERIES,
                "60+",
                LocalDate.of(2024, 1, 7),
                "cases",
                12.5,
                7,
                LocalDate.of(2024, 1, 9)));
  }

  @ParameterizedTest
  @EnumSource
  void everyEarlierVersionIsRead_andNoLaterOne(StoredFormat format) {
    IntStream.rangeClosed(1, format.version()).forEach(format::check);
    assertThatThrownBy(() -> format.check(format.version() + 1))
        .hasMessageContaining("needs a newer rtstream");
  }

  @Test
  void seriesKeepTheirPartitions() {
    assertThat(
            Stream.of("Zürich", "06", "Weekly")
                .map(region -> RecordKeys.partition(new SeriesKey(region, ""), 6)))
        .containsExactly(4, 2, 3);
  }
}

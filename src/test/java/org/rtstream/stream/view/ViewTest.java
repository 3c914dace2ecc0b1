package org.rtstream.stream.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.HistoryRecord;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.stream.wire.Status;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.geography.Geography;

class ViewTest {
  private static final SeriesKey A = new SeriesKey("A", "");
  private static final SeriesKey ODD = new SeriesKey("A \"ü\"", "flu");
  private static final LocalDate ZERO = LocalDate.of(2024, 1, 1);

  private final Path directory = Scratch.folder().resolve("view");

  private View open() {
    return new View(directory, () -> Geography.NONE);
  }

  private static void day(View view, SeriesKey series, int day, Integer cases) {
    LocalDate date = ZERO.plusDays(day);
    byte[] value =
        cases == null
            ? null
            : HistoryRecord.encode(
                new ArrayList<>(List.of(Observation.of(series, date, "cases", cases))));
    view.batch().add(Topic.HISTORY, RecordKeys.day(series, date, null), value).write();
  }

  private static void alert(View view, SeriesKey series, int day) {
    Alert alert = new Alert(series, ZERO.plusDays(day), Alert.State.ABOVE, 0.9, 1.2);
    view.batch().add(Topic.ALERTS, RecordKeys.series(series), ResultRecords.alert(alert)).write();
  }

  @Test
  void reopened_itHoldsTheSame_andGoesOn() {
    try (View view = open()) {
      IntStream.range(0, 5).forEach(day -> day(view, A, day, 10 + day));
      day(view, ODD, 7, 1);
      assertThat(view.get(A).dates()).containsExactly(ZERO, ZERO.plusDays(4));
      day(view, A, 4, null);
      assertThat(view.get(A).dates()).containsExactly(ZERO, ZERO.plusDays(3));
      view.batch()
          .add(Topic.STATUS, RecordKeys.series(A), Json.write(Status.NEW.asPending()))
          .write();
      alert(view, A, 1);
      alert(view, ODD, 2);
    }
    try (View view = open()) {
      alert(view, A, 3);
      assertThat(view.all()).extracting(SeriesView::key).containsExactly(A, ODD);
      assertThat(view.get(A).status().pending()).isTrue();
      assertThat(view.get(A).history().observations())
          .extracting(Observation::value)
          .containsExactly(10.0, 11.0, 12.0, 13.0);
      assertThat(view.alerts())
          .extracting(cells -> cells.get(3))
          .containsExactly("2024-01-02", "2024-01-03", "2024-01-04");
      assertThat(view.alerts(A)).hasSize(2);
      day(view, ODD, 7, null);
      assertThat(view.size()).isEqualTo(1);
    }
  }

  @Test
  void damagedStore_isBegunAfresh() throws IOException {
    try (View view = open()) {
      day(view, A, 0, 1);
    }
    Files.writeString(directory.resolve("CURRENT"), "damaged");
    try (View view = open()) {
      assertThat(view.all()).isEmpty();
      day(view, A, 0, 1);
      assertThat(view.all()).hasSize(1);
    }
  }

  @Test
  void readAfterClosing_throws() {
    SeriesView series;
    try (View view = open()) {
      day(view, A, 0, 1);
      series = view.get(A);
    }
    assertThatThrownBy(series::history).hasMessageContaining("closed");
  }
}

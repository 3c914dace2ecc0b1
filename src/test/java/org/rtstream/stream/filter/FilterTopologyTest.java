package org.rtstream.stream.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.stream.filter.DrivenFilter.TODAY;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Feeds;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Analyst;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.estimation.StudyRunner;

class FilterTopologyTest {
  private static final SeriesKey A = new SeriesKey("A", "");

  private static DrivenFilter filter() {
    return new DrivenFilter(Map.of(), 1);
  }

  private static double[] cases(int days, IntUnaryOperator cases) {
    return IntStream.range(0, days).map(cases).asDoubleStream().toArray();
  }

  @Test
  void samplesOnTheTopic_giveTheEnginesRowsAndAnAlert_thoughTheirFlowComesLate() {
    History history = new History(A);
    List<String> messages = new ArrayList<>();
    for (String field : List.of("wastewater", "flow")) {
      for (int day = 0; day < 60; day += 2) {
        double value =
            field.equals("flow") ? 3 + day % 3 : 1e12 * Math.exp(0.06 * day) / (3 + day % 3);
        messages.add(
            String.format(
                    "{'region':'A','date':'%s','site':'S%d','%s':%s}",
                    TODAY.minusDays(60 - day), day % 4, field, value)
                .replace('\'', '"'));
      }
    }
    try (DrivenFilter filter = filter()) {
      for (String message : messages) {
        filter.send(message);
        new Messages(Set.of()).parse(message.getBytes(UTF_8), TODAY).forEach(history::put);
      }
      filter.send("{\"region\":\"A\",\"date\":\"" + TODAY + "\",\"ili_percent\":101}");
      filter.pass(120);
      assertThat(filter.estimates("A"))
          .isEqualTo(
              Analyst.estimate(filter.configuration(), history).stream()
                  .map(Estimate::cells)
                  .toList());
      assertThat(filter.alerts()).singleElement().asString().contains("above");
      assertThat(filter.reasons()).singleElement().asString().contains("ili_percent is 101");
    }
  }

  @Property(tries = 4, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void estimates_dependOnlyOnWhatIsStored(@ForAll long seed) {
    Random random = new Random(seed);
    LocalDate zero = TODAY.minusDays(200);
    double[] stored = new double[200];
    Arrays.fill(stored, Double.NaN);
    try (DrivenFilter filter = filter()) {
      for (int step = 0; step < 25; step++) {
        // Runs of days, near the end more often than not: new, repeated, revised or withdrawn.
        int from = random.nextInt(3) == 0 ? random.nextInt(200) : Math.min(199, 8 * step);
        int kind = step == 0 ? 1 : random.nextInt(5);
        for (int day = from, to = Math.min(200, from + 1 + random.nextInt(20)); day < to; day++) {
          stored[day] =
              kind == 0 ? Double.NaN : Feeds.waves(day) + (kind == 1 ? random.nextInt(50) : 0);
          filter.send(Feeds.message("A", zero.plusDays(day), kind == 0 ? null : stored[day]));
        }
        filter.pass(1);
        if (Arrays.stream(stored).anyMatch(Double::isFinite)) {
          assertThat(filter.estimates("A")).isEqualTo(filter.expected("A", zero, stored));
        }
      }
    }
  }

  @Test
  void resend_writesNothing_andANewDayOnlyItsReach() {
    LocalDate zero = TODAY.minusDays(400);
    try (DrivenFilter filter = filter()) {
      filter.send("A", zero, 0, 399, Feeds::waves);
      filter.pass(3);
      assertThat(filter.sent())
          .containsEntry(Topic.ESTIMATES, 399)
          .containsEntry(Topic.FORECASTS, 1);
      filter.send("A", zero, 0, 399, Feeds::waves);
      filter.pass(3);
      assertThat(filter.sent()).isEmpty();
      filter.send("A", zero, 0, 400, Feeds::waves);
      filter.pass(3);
      assertThat(filter.sent()).containsEntry(Topic.HISTORY, 1).containsEntry(Topic.FORECASTS, 1);
      assertThat(filter.sent().get(Topic.ESTIMATES)).isBetween(1, 70);
    }
  }

  @Test
  void newestDay_revisedAndRevertedWithAnEarlierOne_givesTheCommandsDigits() {
    LocalDate zero = TODAY.minusDays(120);
    double[] stored = cases(118, Feeds::waves);
    try (DrivenFilter filter = filter()) {
      filter.send("A", zero, 0, 118, Feeds::waves);
      // Each is a day and what is added to its count.
      for (int[] change :
          new int[][] {{118, 0}, {118, 90}, {119, 0}, {70, 300}, {70, 0}, {119, 40}, {119, 0}}) {
        filter.pass(1);
        stored = Arrays.copyOf(stored, Math.max(stored.length, change[0] + 1));
        stored[change[0]] = Feeds.waves(change[0]) + change[1];
        filter.send(Feeds.message("A", zero.plusDays(change[0]), stored[change[0]]));
        filter.pass(1);
        assertThat(filter.estimates("A")).isEqualTo(filter.expected("A", zero, stored));
      }
    }
  }

  @Test
  void deletion_leavesNoTrace() {
    try (DrivenFilter filter = filter()) {
      filter.send("A", TODAY.minusDays(90), 0, 90, Feeds::falling);
      filter.pass(2);
      filter.send("A".getBytes(UTF_8), null, filter.now());
      filter.pass(2);
      assertThat(filter.reasons()).containsExactly("the record has no value");
      assertThat(filter.estimates("A")).hasSize(90);
      filter.send(RecordKeys.series(A), null, filter.now());
      filter.pass(2);
      assertThat(filter.view().everyTrace()).isEmpty();
    }
  }

  @Test
  void backfill_announcesNothingAboutThePast() {
    LocalDate zero = TODAY.minusDays(765);
    try (DrivenFilter filter = filter()) {
      // A file a month, each after a pause; eight waves rise in them, and the last ends falling.
      for (int from = 0; from < 765; from += 30) {
        filter.send("A", zero, from, Math.min(765, from + 30), Feeds::waves);
        filter.pass(3);
      }
      filter.pass(15);
      assertThat(filter.view().get(A).status().announcedState()).isEqualTo("below");
      assertThat(filter.alerts()).isEmpty();
    }
  }

  @Test
  void dayByDay_announcesWhatTheCommandWould() {
    LocalDate zero = TODAY.minusDays(150);
    try (DrivenFilter filter = filter()) {
      for (int day = 0; day < 150; day++) {
        filter.send("A", zero, day, day + 1, Feeds::waves);
        filter.pass(2);
      }
      Study study =
          StudyRunner.study(
              Configuration.defaults().settingsFor(A),
              filter.view().get(A).history(),
              Request.details());
      assertThat(filter.view().alerts())
          .hasSizeGreaterThan(2)
          .isEqualTo(study.alerts().stream().map(Alert::cells).toList());
    }
  }

  @Test
  void revisions_neverRepeatAnAlert() {
    LocalDate zero = TODAY.minusDays(50);
    try (DrivenFilter filter = filter()) {
      for (int round = 0; round < 2; round++) {
        filter.send("A", zero, 0, 50, Feeds::growing);
        filter.pass(3);
        filter.send("A", zero, 0, 50, Feeds::falling);
        filter.pass(3);
      }
      assertThat(filter.alerts()).containsExactly("2024-05-31 above", "2024-05-31 below");
    }
  }

  @Test
  void severalInboxPartitions_theLaterAppendWins() {
    try (DrivenFilter filter = new DrivenFilter(Map.of(), 3)) {
      filter.send(null, Feeds.message("A", TODAY, 20), filter.now());
      filter.send(null, Feeds.message("A", TODAY, 10), filter.now().minusSeconds(1));
      filter.send(RecordKeys.series(A), null, filter.now().minusSeconds(2));
      filter.pass(1);
      assertThat(filter.view().get(A).history().observations())
          .extracting(Observation::value)
          .containsExactly(20.0);
    }
  }

  @Test
  void mistypedYear_isRejectedOrLeftOut() {
    LocalDate zero = TODAY.minusDays(30);
    try (DrivenFilter filter = filter()) {
      filter.send("A", zero, 0, 30, Feeds::waves);
      filter.send(Feeds.message("A", zero.withYear(1924), 5));
      filter.send(Feeds.message("B", zero.withYear(1924), 5));
      filter.send("B", zero, 0, 30, Feeds::waves);
      filter.pass(2);
      assertThat(filter.reasons()).singleElement().asString().contains("1924", "mistyped");
      for (String region : List.of("A", "B")) {
        assertThat(filter.estimates(region))
            .isEqualTo(filter.expected(region, zero, cases(30, Feeds::waves)));
      }
      assertThat(filter.view().get(new SeriesKey("B", "")).status().problem()).contains("mistyped");
    }
  }

  @Test
  void seriesBeyondTheLimit_isRejected() {
    try (DrivenFilter filter = new DrivenFilter(Map.of("service", Map.of("max-series", 2)), 1)) {
      List.of("A", "B", "C", "A").forEach(region -> filter.send(Feeds.message(region, TODAY, 5)));
      filter.pass(1);
      assertThat(filter.reasons()).singleElement().asString().contains("C", "max-series is 2");
    }
  }

  @Test
  void failingRegion_isReported_andTheOthersGoOn() {
    LocalDate zero = TODAY.minusDays(30);
    try (DrivenFilter filter = filter()) {
      filter.send("{\"region\":\"A\",\"date\":\"" + zero + "\",\"recovered\":4}");
      filter.send("B", zero, 0, 30, Feeds::waves);
      filter.pass(1);
      assertThat(filter.view().get(A).status().problem()).contains("cases");
      assertThat(filter.estimates("B")).hasSize(30);
      filter.send("A", zero, 0, 30, Feeds::waves);
      filter.pass(1);
      assertThat(filter.view().get(A).status().problem()).isNull();
      assertThat(filter.estimates("A")).hasSize(30);
    }
  }
}

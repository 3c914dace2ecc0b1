package org.rtstream.tracking;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.testing.Feeds;

class HistoryProblemsTest {
  private static final SeriesKey SERIES = new SeriesKey("A", "");
  private static final LocalDate ZERO = LocalDate.of(2015, 3, 1);

  private static History growing(int days, int step) {
    History history = new History(SERIES);
    for (int day = 0; day < days; day += step) {
      put(history, day, "cases", Feeds.growing(day % 60));
    }
    return history;
  }

  private static void put(History history, int day, String signal, double value) {
    history.put(Observation.of(SERIES, ZERO.plusDays(day), signal, value));
  }

  private static List<List<String>> digits(History history) {
    return Analyst.estimate(Configuration.defaults(), history).stream()
        .map(Estimate::cells)
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"40,1,-340", "40,1,-3630", "40,1,390", "40,1,3500", "250,1,-120", "140,7,-300"})
  void aLoneDate_isSetAsideAndNamed_andMovesNoDigit(int days, int step, int stray) {
    History history = growing(days, step);
    put(history, stray, "cases", 300);

    assertThat(digits(history)).isEqualTo(digits(growing(days, step)));
    assertThat(HistoryProblems.ofCounts(history))
        .singleElement()
        .asString()
        .contains(ZERO.plusDays(stray).toString(), "set aside");
  }

  @Test
  void straysAtBothEnds_areAllSetAside_untilTheirNeighboursArrive() {
    History history = growing(40, 1);
    IntStream.of(-730, -350, 400, 401).forEach(day -> put(history, day, "cases", 9));
    assertThat(Span.usable(history).observations()).isEqualTo(growing(40, 1).observations());

    put(history, 402, "cases", 9);
    assertThat(Span.usable(history).firstDate()).isEqualTo(ZERO);
    assertThat(Span.usable(history).lastDate()).isEqualTo(ZERO.plusDays(402));
  }

  @Test
  void aFirstCaseSomeMonthsAhead_andTheGapsOfASparseSeries_areNoStrays() {
    History early = growing(40, 1);
    put(early, -70, "cases", 1);
    History pilot = growing(700, 7);
    IntStream.of(-91, -84).forEach(day -> put(pilot, day, "cases", 1));
    assertThat(HistoryProblems.ofCounts(pilot)).isEmpty();
    History sparse = growing(400, 40);
    put(sparse, 600, "cases", 1);

    assertThat(HistoryProblems.ofCounts(early)).isEmpty();
    assertThat(HistoryProblems.ofCounts(sparse)).isEmpty();
  }

  @Test
  void aTotalSentAsNewCounts_orTheReverse_isNamed_butABacklogIsNot() {
    History totals = new History(SERIES);
    IntStream.range(0, 100).forEach(day -> put(totals, day, "cases_total", 100 * day));
    History both = totals.copy();
    IntStream.range(0, 101).forEach(day -> put(both, day, "cases", day == 50 ? 2000 : 100));
    History counts = growing(40, 1);
    put(totals, 100, "cases", 10_000);
    put(counts, 40, "cases_total", 550);

    assertThat(HistoryProblems.ofCounts(both)).isEmpty();
    assertThat(HistoryProblems.ofCounts(totals).get(0))
        .contains("cases and cases_total disagree, first on " + ZERO.plusDays(100));
    assertThat(HistoryProblems.ofCounts(counts).get(0)).contains("first on " + ZERO.plusDays(40));
  }

  @Test
  void aBackfill_thatOverridesALaterRelease_isNamed_butFinalCountsOverEarlyOnesAreNot() {
    History history = growing(40, 1);
    history.put(new Observation(SERIES, "all", ZERO.plusDays(9), "cases", 1, 0, ZERO.plusDays(10)));
    assertThat(HistoryProblems.ofCounts(history)).isEmpty();

    history.put(
        new Observation(SERIES, "all", ZERO.plusDays(38), "cases", 999, 0, ZERO.plusDays(41)));
    assertThat(HistoryProblems.ofCounts(history).get(0))
        .contains("without reported_on", ZERO.plusDays(38).toString(), "--reported-on");
  }

  @Test
  void aDiseaseWithoutAPreset_isNamed() {
    Settings settings = Configuration.defaults().settingsFor(new SeriesKey("A", "scrapie"));
    assertThat(HistoryProblems.describe(settings, growing(9, 1))).contains("scrapie", "no preset");
  }
}

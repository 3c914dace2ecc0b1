package org.rtstream.model.renewal;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rtstream.testing.Histories.SERIES;
import static org.rtstream.testing.Histories.START;
import static org.rtstream.testing.Series.runs;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.feed.Observation;
import org.rtstream.testing.Histories;
import org.rtstream.testing.Series;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Trend;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.estimation.StudyRunner;
import org.rtstream.tracking.tools.Csv;

/** Small inputs that trip tools of this kind, under each method and at other sizes. */
@ParameterizedClass
@CsvSource({"etkf, 1, 1", "etkf, 2, 13", "etkf, 3, 0.6", "enkf, 1, 1", "esmda, 1, 1"})
record HardCasesTest(String method, int seed, double scale) {
  @Test
  void flatCounts_giveOneFromTheFirstRow_andNoAlert() {
    Study study = study(runs(100, 60));
    assertNearOne(study.estimates(), 0.05);
    assertThat(study.alerts()).isEmpty();
  }

  @Test
  void zeros_areNotEstimated() {
    assertThat(study(runs(0, 60)).estimates())
        .hasSize(60)
        .allMatch(row -> row.trend() == Trend.NOT_ESTIMATED && Double.isNaN(row.q50()));
  }

  @Test
  void extinction_falls_andIsThenNotEstimated() {
    Study study = study(runs(20, 14, 0, 40));
    assertThat(study.estimates())
        .noneMatch(row -> row.trend() == Trend.GROWING || row.trend() == Trend.LIKELY_GROWING);
    assertThat(study.estimates().get(16).trend()).isEqualTo(Trend.DECLINING);
    assertThat(last(study).trend()).isEqualTo(Trend.NOT_ESTIMATED);
    assertNoRise(study);
  }

  @Test
  void reintroduction_isNoHugeR() {
    assertThat(study(runs(5, 14, 0, 14, 8, 1, 5, 1, 3, 1)).estimates())
        .allMatch(row -> row.q50() < 3 && row.q975() < 10);
  }

  @Test
  void casesThatReturnAfterMonths_areLockedOntoAgain() {
    List<Estimate> rows = study(runs(0, 100, 50, 40, 0, 200, 400, 50)).estimates();
    assertNearOne(rows.subList(100, 120), 0.15);
    assertThat(rows.subList(175, 335)).allMatch(row -> Double.isNaN(row.q50()));
    assertNearOne(rows.subList(345, 390), 0.05);
  }

  @Test
  void absentDays_areNotZeros() {
    assertNearOne(study(runs(100, 20, NaN, 3, 100, 17)).estimates(), 0.05);
  }

  @Test
  void absentDays_canBeIncludedInTheNextCount() {
    Study study = study(cases(runs(100, 20, NaN, 3, 400, 1, 100, 16)), "absent-days", "in-next");
    assertNearOne(study.estimates(), 0.05);
    assertThat(study.states()).noneMatch(state -> state.flag().equals("outlier"));
  }

  @Test
  void absentDays_canBeZeros() {
    Study absent = study(cases(runs(3, 20, NaN, 9, 2, 11)), "absent-days", "zero");
    Study zeros = study(cases(runs(3, 20, 0, 9, 2, 11)), "absent-days", "zero");
    assertThat(Csv.lines(absent.estimates())).isEqualTo(Csv.lines(zeros.estimates()));
  }

  @Test
  void oneLostDay_raisesNoAlert() {
    assertThat(study(runs(500, 30, 0, 1, 500, 9)).alerts()).isEmpty();
  }

  @Test
  void tenSilentDaysAndTheirCatchUp_leaveNoTrace() {
    assertNearOne(study(runs(40, 40, 0, 10, 440, 1, 40, 40)).estimates(), 0.05);
  }

  @Test
  void countsThatReturnAfterAMonth_areNotCalledDeclining() {
    assertThat(last(study(runs(40, 40, 0, 25, 40, 8))).trend()).isEqualTo(Trend.NOT_CHANGING);
  }

  @Test
  void aZeroAndItsCatchUp_areOneSum() {
    Study study = study(runs(200, 30, 0, 1, 400, 1, 200, 8));
    assertThat(study.alerts()).isEmpty();
    assertThat(flags(study).subList(29, 33)).containsExactly("", "waiting", "catch-up", "");
    assertNearOne(study.estimates(), 0.05);
  }

  @Test
  void aBacklog_isFlagged_andLeavesNoTraceOnceCorrected() {
    History history = cases(runs(300, 30, 18000, 1, 300, 9));
    Study study = study(history);
    assertThat(flags(study).get(30)).isEqualTo("outlier");
    assertThat(study.alerts()).isEmpty();
    history.put(Observation.of(SERIES, START.plusDays(30), "cases", Math.rint(300 * scale)));
    assertThat(Csv.lines(study(history).estimates()))
        .isEqualTo(Csv.lines(study(runs(300, 40)).estimates()));
  }

  @Test
  void aLastingJump_isFollowed() {
    for (double level : new double[] {900, 60, 6000}) {
      Study study = study(runs(300, 40, level, 40));
      assertThat(study.states().subList(54, 80))
          .allMatch(state -> Math.abs(state.value().q50() / state.observed() - 1) < 0.1);
      assertNearOne(study.estimates().subList(60, 80), 0.05);
    }
  }

  @Test
  void tricklesAndCatchUps_sayAsMuchAsWeeklySums() {
    double[] means = new double[189];
    Arrays.setAll(means, day -> 800 * Math.exp(0.07 * Math.max(0, day - 165)));
    double[] counts = Series.noisy(means, seed);
    double[] weekly = runs(NaN, counts.length);
    for (int day = 6; day < counts.length; day += 7) {
      weekly[day] = Arrays.stream(counts, day - 6, day + 1).sum();
    }
    for (int day = 0; day + 1 < counts.length; day++) {
      if (!(day < 90 ? List.of(0, 2, 4) : List.of(1, 3, 6)).contains(day % 7)) {
        double trickle = Math.rint(means[day] * (0.02 + 0.02 * (day % 5)));
        counts[day + 1] += counts[day] - trickle;
        counts[day] = trickle;
      }
    }
    Study study = study(counts);
    assertThat(meanWidth(study, 30, 150)).isLessThan(1.1 * meanWidth(study(weekly), 30, 150));
    assertThat(study.estimates().get(170).trend()).isEqualTo(Trend.GROWING);
    assertThat(study.alerts().get(study.alerts().size() - 1).state()).isEqualTo(Alert.State.ABOVE);
  }

  @Test
  void aFallInARunningTotal_isFlagged() {
    Study study =
        study(Histories.daily("cases_total", 100, 130, 125, 160, 190, 221, 250, 282, 310, 341));
    assertThat(study.states())
        .filteredOn(state -> state.flag().equals("correction"))
        .extracting(Study.State::date)
        .containsExactly(START.plusDays(2));
    assertNearOne(study.estimates(), 0.15);
  }

  @Test
  void weeklyCounts_areSpreadOverTheirDays() {
    double[] mondays = IntStream.range(0, 64).mapToDouble(d -> d % 7 == 0 ? 700 : NaN).toArray();
    Study ending = study(mondays);
    assertNearOne(ending.estimates(), 0.05);
    double nextWeek = ending.forecasts().stream().limit(7).mapToDouble(f -> f.q50()).sum();
    assertThat(nextWeek / 7 / scale).isCloseTo(100, within(15.0));
    assertThat(last(ending).date()).isEqualTo(START.plusDays(63));
    assertThat(last(study(cases(mondays), "week-date", "start")).date())
        .isEqualTo(START.plusDays(69));
  }

  @Test
  void aNewOutbreak_isCovered_andAnnounced() {
    double rate = Math.log(2) / 3;
    // For a gamma generation time, R = (1 + rate · sd² / mean) ^ (mean² / sd²).
    double implied = Math.pow(1 + rate * 2.5 * 2.5 / 5, 4);
    Study study = study(cases(Series.growing(2, rate, 30)), "generation-time", "5,2.5");
    assertThat(study.estimates().subList(9, 30))
        .allMatch(row -> row.q025() < implied && implied < row.q975());
    assertThat(study.alerts().get(0).state()).isEqualTo(Alert.State.ABOVE);
    assertThat(study.alerts().get(0).asOf()).isBefore(START.plusDays(15));
  }

  @Test
  void importedCases_areNobodysOffspring() {
    History history = Histories.add(cases(runs(15, 60)), "imported_cases", scaled(runs(10, 60)));
    assertThat(study(history).estimates().subList(7, 60))
        .allSatisfy(row -> assertThat(row.q50()).isCloseTo(1 / 3.0, within(0.06)));
  }

  @Test
  void threeRows_sayHowManyDaysAreNeeded() {
    Study study = study(runs(50, 3));
    assertThat(study.estimates()).hasSize(3).allMatch(row -> row.trend() == Trend.NOT_ESTIMATED);
    assertThat(study.notes()).singleElement().asString().contains("7 days");
  }

  @Test
  void daysThatAreStillFillingIn_giveNoFall() {
    Study study =
        study(
            cases(runs(1000, 36, 900, 1, 700, 1, 400, 1, 100, 1)),
            "reported-shares",
            Map.of("cases", List.of(0.1, 0.4, 0.7, 0.9)));
    assertNearOne(study.estimates(), 0.05);
    assertThat(last(study).trend()).isEqualTo(Trend.NOT_CHANGING);
  }

  @Test
  void quantiles_probability_andTrend_agree() {
    for (Estimate row : study(Series.waves(40, 200, seed)).estimates()) {
      double[] q = {row.q025(), row.q05(), row.q25(), row.q50(), row.q75(), row.q95(), row.q975()};
      double[] levels = {0.025, 0.05, 0.25, 0.5, 0.75, 0.95, 0.975};
      assertThat(q).isSorted();
      for (int i = 0; i < q.length; i++) {
        assertThat((row.probabilityAboveOne() - (1 - levels[i])) * (q[i] - 1)).isGreaterThan(-1e-5);
      }
      assertThat(row.trend() == Trend.GROWING).isEqualTo(row.probabilityAboveOne() > 0.9);
      assertThat(row.trend() == Trend.DECLINING).isEqualTo(row.probabilityAboveOne() < 0.1);
    }
  }

  private double[] scaled(double[] counts) {
    return Arrays.stream(counts).map(count -> Math.rint(count * scale)).toArray();
  }

  private History cases(double[] counts) {
    return Histories.daily("cases", scaled(counts));
  }

  private Study study(double[] counts) {
    return study(cases(counts));
  }

  private Study study(History history, Object... setting) {
    Map<String, Object> settings = new HashMap<>(Map.of("method", method, "seed", seed));
    if (setting.length > 0) {
      settings.put((String) setting[0], setting[1]);
    }
    return StudyRunner.study(
        Configuration.of(settings).settingsFor(SERIES), history, Request.details());
  }

  private static Estimate last(Study study) {
    return study.estimates().get(study.estimates().size() - 1);
  }

  private static List<String> flags(Study study) {
    return study.states().stream().map(Study.State::flag).toList();
  }

  private static double meanWidth(Study study, int from, int to) {
    return study.estimates().subList(from, to).stream()
        .mapToDouble(row -> (row.q975() - row.q025()) / (to - from))
        .sum();
  }

  private static void assertNearOne(List<Estimate> rows, double tolerance) {
    for (Estimate row : rows) {
      assertThat(row.q50()).as("R on %s", row.date()).isCloseTo(1, within(tolerance));
    }
  }

  private static void assertNoRise(Study study) {
    assertThat(study.alerts()).noneMatch(alert -> alert.state() == Alert.State.ABOVE);
  }
}

package org.rtstream.tracking.forecasts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rtstream.testing.Histories.SERIES;
import static org.rtstream.testing.Histories.START;

import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rtstream.feed.Observation;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Histories;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;

class ForecastReplayTest {
  @Test
  void score_equalsTheSumOverIntervalsThatDefinesIt() {
    Random random = new Random(1);
    for (int trial = 0; trial < 50; trial++) {
      Quantiles forecast = Quantiles.of(random.doubles(200, 20, 90).toArray());
      double observed = 120 * random.nextDouble();
      double y = Math.log1p(observed);
      double sum = Math.abs(y - Math.log1p(forecast.at("0.5"))) / 2;
      for (int k = 0; k < 11; k++) {
        double alpha = 2 * Double.parseDouble(Quantiles.LEVELS.get(k));
        double low = Math.log1p(forecast.at(Quantiles.LEVELS.get(k)));
        double high = Math.log1p(forecast.at(Quantiles.LEVELS.get(22 - k)));
        sum += alpha / 2 * (high - low) + Math.max(0, low - y) + Math.max(0, y - high);
      }
      assertThat(forecast.logScore(observed)).isCloseTo(sum / 11.5, within(1e-12));
    }
  }

  @Test
  void forecasts_seeNothingThatWasPublishedLater() {
    List<TrackRecord.Outcome> plain = replay(daily(Feeds::waves));
    History revised = daily(Feeds::waves);
    for (int day = 0; day < 84; day++) {
      revised.put(
          new Observation(
              SERIES,
              "all",
              START.plusDays(day),
              "cases",
              3 * Feeds.waves(day),
              0,
              START.plusDays(83)));
    }
    List<TrackRecord.Outcome> after = replay(revised);
    assertThat(plain).isNotEmpty();
    assertThat(
            after.stream()
                .map(one -> List.of(one.end(), one.horizon(), one.q50(), one.q975()))
                .toList())
        .hasSizeGreaterThan(8)
        .isSubsetOf(
            plain.stream()
                .map(one -> List.of(one.end(), one.horizon(), one.q50(), one.q975()))
                .toList());
    assertThat(after.get(0).observed()).isEqualTo(3 * plain.get(0).observed());
  }

  @Test
  void baseline_isLastWeek_andTheOutcomeIsTheWeeksSum() {
    var outcomes =
        replay(
            Histories.daily(
                "cases",
                IntStream.range(0, 42).mapToDouble(day -> day < 35 ? 100 : 200).toArray()));
    assertThat(outcomes)
        .filteredOn(one -> one.end().equals(START.plusDays(41)))
        .hasSize(2)
        .allSatisfy(
            one -> {
              assertThat(one.observed()).isEqualTo(1400);
              assertThat(one.baselineWis()).isCloseTo(Math.log(1401 / 701.0), within(1e-9));
            });
  }

  @Test
  void evaluate_printsARowPerHorizon_andRefusesAShortFeed() {
    var rows =
        Cli.run(
                "evaluate",
                Scratch.file("f.csv", Feeds.HEADER + Feeds.rows("A", START, 0, 84, Feeds::growing)))
            .rows();
    assertThat(rows.stream().map(row -> row.get("horizon_weeks") + ":" + row.get("forecasts")))
        .containsExactly("1:8", "2:7", "3:6", "4:5");
    assertThat(rows.get(0).keySet())
        .containsExactly(
            "region",
            "disease",
            "signal",
            "horizon_weeks",
            "forecasts",
            "wis",
            "relative_wis",
            "cover50",
            "cover95");
    assertThat(Double.valueOf(rows.get(0).get("relative_wis"))).isLessThan(0.5);
    Cli brief =
        Cli.run(
            "evaluate",
            Scratch.file("f.csv", Feeds.HEADER + Feeds.rows("A", START, 0, 25, Feeds::growing)));
    assertThat(brief.status()).isEqualTo(2);
    assertThat(brief.err()).contains("three weeks of counts");
  }

  private static History daily(IntUnaryOperator cases) {
    History history = new History(SERIES);
    for (int day = 0; day < 84; day++) {
      history.put(
          new Observation(
              SERIES,
              "all",
              START.plusDays(day),
              "cases",
              cases.applyAsInt(day),
              0,
              START.plusDays(day)));
    }
    return history;
  }

  private static List<TrackRecord.Outcome> replay(History history) {
    return ForecastReplay.run(Configuration.defaults().settingsFor(SERIES), history).outcomes();
  }
}

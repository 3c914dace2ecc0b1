package org.rtstream.tracking;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rtstream.testing.Histories.SERIES;
import static org.rtstream.testing.Histories.START;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rtstream.feed.Observation;
import org.rtstream.model.Track;
import org.rtstream.testing.Histories;

class PreparationTest {
  @Test
  void runningTotals_becomeDifferences_thatSpanTheirGaps() {
    Track track = cases(Histories.daily("cases_total", 100, 130, 125, NaN, NaN, 190), Map.of());
    assertThat(track.values()).containsExactly(NaN, 30, -5, NaN, NaN, 65);
    assertThat(track.spans()[5]).isEqualTo(3);
  }

  @Test
  void newCounts_comeBeforeTotals() {
    History history = Histories.daily("cases_total", 100, 130, 170);
    assertThat(cases(Histories.add(history, "cases", 9, 28, NaN), Map.of()).values())
        .containsExactly(9, 28, 40);
  }

  @Test
  void allAges_standInForTheirParts_whichAreOtherwiseSummed() {
    History history = Histories.daily("cases", 50, NaN, NaN);
    for (int day = 0; day < 3; day++) {
      history.put(new Observation(SERIES, "young", START.plusDays(day), "cases", 10, 0, null));
      history.put(
          new Observation(
              SERIES, "old", START.plusDays(day), "cases", day < 2 ? 30 : NaN, 0, null));
    }
    assertThat(cases(history, Map.of()).values()).containsExactly(50, 40, NaN);
  }

  @Test
  void weeks_outlastAMissedReport_andGapsMakeNoWeeks() {
    History weekly = new History(SERIES);
    for (int day : new int[] {0, 7, 14, 21, 35, 42, 49}) {
      weekly.put(Observation.of(SERIES, START.plusDays(day), "cases", 700));
    }
    int[] spans = cases(weekly, Map.of()).spans();
    assertThat(List.of(spans[0], spans[21], spans[35])).containsOnly(7);
    assertThat(cases(Histories.daily("cases", 5, NaN, 5, 5, NaN, NaN, 5, 5), Map.of()).spans())
        .containsOnly(1);
  }

  @Test
  void excludedDates_areNotReported() {
    History history = Histories.daily("cases", 1, 2, 3, 4, 5);
    assertThat(cases(history, Map.of("exclude", List.of("2024-01-02..2024-01-03"))).values())
        .containsExactly(1, NaN, NaN, 4, 5);
    assertThat(cases(history, Map.of("exclude", Map.of("deaths", "2024-01-02"))).values())
        .containsExactly(1, 2, 3, 4, 5);
  }

  @Test
  void revisions_teachTheShareThatIsIn() {
    double[] shares = {0.2, 0.5, 0.9, 1};
    History history = new History(SERIES);
    for (int day = 0; day < 40; day++) {
      for (int delay = 0; delay < shares.length && day + delay < 40; delay++) {
        history.put(
            new Observation(
                SERIES,
                "all",
                START.plusDays(day),
                "cases",
                (500 + 10 * day) * shares[delay],
                0,
                START.plusDays(day + delay)));
      }
    }
    assertThat(Arrays.copyOfRange(cases(history, Map.of()).shares(), 35, 40))
        .containsExactly(new double[] {1, 1, 0.9, 0.5, 0.2}, within(1e-9));
  }

  private static Track cases(History history, Map<String, ?> settings) {
    return Preparation.counts(Configuration.of(settings).settingsFor(SERIES), history)
        .track("cases");
  }
}

package org.rtstream.model.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.model.Track;

class WeekdayFactorsTest {
  private static final int DAYS = 70;

  private static Track track(IntToDoubleFunction count) {
    return Track.daily(
        "cases", Track.ALL_AGES, IntStream.range(0, DAYS).mapToDouble(count).toArray());
  }

  @Test
  void factor_isThePatternOfASteadyRhythm() {
    double[] pattern = {0.5, 1.3, 1.2, 1.1, 1.1, 1, 0.8};
    Track track = track(day -> 100 * pattern[day % 7]);
    for (int day = 28; day < DAYS; day++) {
      assertThat(WeekdayFactors.factor(track, day)).isCloseTo(pattern[day % 7], within(1e-9));
    }
  }

  @Test
  void factor_isSevenForAWeekReportedOnOneDay() {
    Track track = track(day -> day % 7 == 0 ? 700 : 0);
    assertThat(WeekdayFactors.factor(track, 63)).isCloseTo(7, within(1e-9));
    assertThat(WeekdayFactors.factor(track, 64)).isCloseTo(0, within(1e-9));
  }

  @Test
  void factor_ignoresNoiseAndALoneBacklog() {
    RandomStream random = RandomStream.of(3);
    Track noisy = track(day -> 100 + 30 * random.normal());
    Track backlog = track(day -> day == 35 ? 2000 : 100);
    double off = 0;
    for (int day = 0; day < DAYS; day++) {
      off += Math.abs(WeekdayFactors.factor(noisy, day) - 1) / DAYS;
      assertThat(WeekdayFactors.factor(backlog, day)).isCloseTo(1, within(1e-9));
    }
    assertThat(off).isLessThan(0.02);
  }

  @Test
  void factor_usesNothingFromItsDayOn() {
    Track whole = track(day -> day % 7 == 0 ? 40 : 100);
    Track cut = track(day -> day >= 42 ? Double.NaN : whole.values()[day]);
    assertThat(WeekdayFactors.factor(cut, 42))
        .isEqualTo(WeekdayFactors.factor(whole, 42))
        .isLessThan(0.5);
  }
}

package org.rtstream.tracking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Histories.SERIES;
import static org.rtstream.testing.Histories.START;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.rtstream.feed.Observation;
import org.rtstream.testing.Histories;
import org.rtstream.testing.Series;
import org.rtstream.tracking.estimation.Checkpoint;
import org.rtstream.tracking.estimation.Progress;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.SmootherWindows;
import org.rtstream.tracking.estimation.StudyRunner;
import org.rtstream.tracking.estimation.Tracker;
import org.rtstream.tracking.tools.Csv;

/** Results follow from the settings and the stored observations, and from nothing else. */
class PurityTest {
  private static final int DAYS = 200;
  private static final Settings SETTINGS = Configuration.defaults().settingsFor(SERIES);

  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void arrivalOrder_repeats_andCorrections_changeNoDigit(@ForAll long seed) {
    Random random = new Random(seed);
    History clean = unruly(seed);
    List<Observation> sent = new ArrayList<>(clean.observations());
    sent.addAll(clean.observations());
    Collections.shuffle(sent, random);
    History history = new History(SERIES);
    Observation stray = Observation.of(SERIES, START.minusDays(40), "icu", 5);
    history.put(stray);
    sent.forEach(one -> history.put(Observation.of(SERIES, one.date(), one.signal(), 77)));
    sent.forEach(history::put);
    history.put(Observation.of(SERIES, stray.date(), stray.signal(), Double.NaN));
    assertThat(history.toBytes()).isEqualTo(clean.toBytes());
    assertThat(rows(History.fromBytes(SERIES, history.toBytes()), null))
        .isEqualTo(rows(clean, null));
  }

  @Property(tries = 12, seed = "2", shrinking = ShrinkingMode.OFF)
  void updatesFromCheckpoints_equalOneRun(@ForAll long seed) {
    Random random = new Random(seed);
    History whole = unruly(seed);
    Map<LocalDate, List<String>> published = new TreeMap<>();
    Checkpoint checkpoint = null;
    int resumed = 0;
    for (int day = 30; day < DAYS + 20; day += 1 + random.nextInt(20)) {
      if (random.nextInt(4) == 0) {
        whole.put(Observation.of(SERIES, START.plusDays(random.nextInt(day - 20)), "cases", 9));
      }
      History known = upTo(whole, day);
      Progress progress = Tracker.advance(SETTINGS, known, checkpoint);
      resumed += progress.estimates().get(0).date().isAfter(known.firstDate()) ? 1 : 0;
      progress.estimates().forEach(row -> published.put(row.date(), row.cells()));
      checkpoint = progress.checkpoint();
      assertThat(List.copyOf(published.values())).isEqualTo(rows(known, null));
    }
    assertThat(resumed).isPositive();
  }

  @Property(tries = 12, seed = "3", shrinking = ShrinkingMode.OFF)
  void aLag_usesNothingLater(@ForAll long seed) {
    Random random = new Random(seed);
    History whole = unruly(seed);
    int lag = random.nextInt(10);
    List<List<String>> lagged = rows(whole, lag);
    for (int trial = 0; trial < 5; trial++) {
      List<List<String>> then = rows(upTo(whole, 15 + random.nextInt(DAYS - 15)), null);
      assertThat(lagged.get(then.size() - 1 - lag)).isEqualTo(then.get(then.size() - 1 - lag));
    }
  }

  @Property(tries = 6, seed = "4", shrinking = ShrinkingMode.OFF)
  void smootherWindows_tileTheHistory_andOnlyTheNewestChange(@ForAll long seed) {
    History whole = Histories.daily("cases", Series.waves(80, 400, seed));
    int days = 200 + new Random(seed).nextInt(190);
    List<SmootherWindows.Job> before =
        SmootherWindows.windows(SETTINGS.forSmoother(), upTo(whole, days));
    List<SmootherWindows.Job> after =
        SmootherWindows.windows(SETTINGS.forSmoother(), upTo(whole, days + 1));
    LocalDate next = START;
    for (SmootherWindows.Job job : before) {
      assertThat(job.from()).isEqualTo(next);
      next = job.to().plusDays(1);
    }
    assertThat(next).isEqualTo(START.plusDays(days + 1));
    int old = before.size() - 2;
    assertThat(after.get(old).digest()).isEqualTo(before.get(old).digest());
    assertThat(Csv.lines(after.get(old).run().rows()))
        .isEqualTo(Csv.lines(before.get(old).run().rows()));
    assertThat(after.get(after.size() - 1).digest()).isNotEqualTo(before.get(old + 1).digest());
  }

  /** Waves with held-back days, gaps, backlogs, corrections, a long silence and a late signal. */
  private static History unruly(long seed) {
    Random random = new Random(seed);
    double[] cases = Series.waves(random.nextBoolean() ? 4 : 400, DAYS, seed);
    for (int day = 1; day + 1 < DAYS; day++) {
      switch (random.nextInt(25)) {
        case 0, 1, 2 -> {
          cases[day + 1] += cases[day];
          cases[day] = 0;
        }
        case 3 -> cases[day] = Double.NaN;
        case 4 -> cases[day] *= random.nextBoolean() ? 20 : -1;
        default -> {}
      }
    }
    int silence = 40 + random.nextInt(80);
    Arrays.fill(cases, silence, silence + random.nextInt(70), 0);
    double[] deaths = Series.waves(5, DAYS, seed + 1);
    Arrays.fill(deaths, 0, random.nextInt(DAYS), Double.NaN);
    return Histories.add(Histories.daily("cases", cases), "deaths", deaths);
  }

  private static History upTo(History whole, int day) {
    return Histories.select(whole, one -> !one.date().isAfter(START.plusDays(day)));
  }

  private static List<List<String>> rows(History history, Integer lag) {
    return StudyRunner.study(SETTINGS, history, new Request(lag, false, false, List.of(), 0))
        .estimates()
        .stream()
        .map(Estimate::cells)
        .toList();
  }
}

package org.rtstream.accuracy;

import static java.time.temporal.ChronoUnit.DAYS;

import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Observation;
import org.rtstream.model.Scenario;
import org.rtstream.model.Summary;
import org.rtstream.testing.Histories;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.Checkpoint;
import org.rtstream.tracking.estimation.Progress;
import org.rtstream.tracking.estimation.Tracker;

/**
 * Every Saturday from a region's ninth week on, forecasts the cases of the next two weeks from the
 * rows up to that day, and scores log(1 + count). The baseline says "same as last week", with the
 * quantiles of its own past errors, taken with both signs.
 */
public record Backtest(Score ours, Score baseline) {
  private static final int FIRST_WEEK = 8;
  private static final int SAMPLES = 400;

  public static List<History> states(Path data) {
    return Histories.read(data.resolve("us/us-states.csv"), FeedOptions.defaults());
  }

  public static List<History> italy(Path data) {
    return Histories.read(
        data.resolve("italy/dpc-covid19-ita-regioni.csv"), FeedOptions.defaults());
  }

  public static Backtest of(List<History> histories, Map<String, ?> settings) {
    Configuration configuration = Configuration.of(settings);
    return histories.parallelStream()
        .map(history -> region(history, configuration))
        .reduce((a, b) -> new Backtest(a.ours.plus(b.ours), a.baseline.plus(b.baseline)))
        .orElseThrow();
  }

  public double ratio() {
    return ours.wis() / baseline.wis();
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%.3f of the baseline, coverage %.1f%%, %d forecasts",
        ratio(),
        100 * ours.coverage(),
        ours.count());
  }

  private static Backtest region(History whole, Configuration configuration) {
    LocalDate first = whole.firstDate().with(TemporalAdjusters.next(DayOfWeek.SATURDAY));
    double[] weeks = logWeeks(whole, first);
    List<Score> ours = new ArrayList<>();
    List<Score> baseline = new ArrayList<>();
    Checkpoint checkpoint = null;
    for (int week = FIRST_WEEK; week + 2 < weeks.length; week++) {
      LocalDate origin = first.plusWeeks(week);
      Progress progress =
          Tracker.advance(
              configuration.settingsFor(whole.series()),
              Histories.select(whole, one -> !one.date().isAfter(origin)),
              checkpoint);
      checkpoint = progress.checkpoint();
      double[][] paths = progress.outlook().paths(Scenario.BASELINE, 14, SAMPLES).get("cases");
      for (int ahead = 1; ahead <= 2 && paths != null; ahead++) {
        double[] flat = flat(weeks, week, ahead);
        if (Double.isFinite(weeks[week + ahead] + weeks[week]) && flat.length > 0) {
          ours.add(Score.of(quantiles(logSums(paths, ahead)), weeks[week + ahead]));
          baseline.add(Score.of(quantiles(flat), weeks[week + ahead]));
        }
      }
    }
    return new Backtest(Score.total(ours), Score.total(baseline));
  }

  /** For the weeks that end on the first date and every seventh after it; NaN if negative. */
  private static double[] logWeeks(History history, LocalDate first) {
    List<Observation> all = history.observations();
    boolean daily = all.stream().anyMatch(one -> one.signal().equals("cases"));
    double[] sums = new double[(int) DAYS.between(first, history.lastDate()) / 7 + 1];
    double before = 0;
    for (Observation one : all) {
      int week = (int) Math.floorDiv(DAYS.between(first, one.date()) + 6, 7);
      if (one.signal().equals(daily ? "cases" : "cases_total") && week < sums.length) {
        sums[Math.max(0, week)] += one.value() - before;
        before = daily ? 0 : one.value();
      }
    }
    return Arrays.stream(sums).map(sum -> sum < 0 ? Double.NaN : Math.log1p(sum)).toArray();
  }

  private static double[] flat(double[] weeks, int now, int ahead) {
    DoubleStream.Builder guesses = DoubleStream.builder();
    for (int week = 1 + ahead; week <= now; week++) {
      double error = weeks[week] - weeks[week - ahead];
      guesses.add(weeks[now] + error).add(weeks[now] - error);
    }
    return guesses.build().filter(Double::isFinite).map(guess -> Math.max(0, guess)).toArray();
  }

  static double[] logSums(double[][] paths, int week) {
    double[] sums = new double[paths[0].length];
    for (double[] day : Arrays.copyOfRange(paths, 7 * week - 7, 7 * week)) {
      Arrays.setAll(sums, i -> sums[i] + day[i]);
    }
    return Arrays.stream(sums).map(Math::log1p).toArray();
  }

  private static double[] quantiles(double[] samples) {
    Summary s = Summary.of(samples);
    return new double[] {s.q025(), s.q25(), s.q50(), s.q75(), s.q975()};
  }
}

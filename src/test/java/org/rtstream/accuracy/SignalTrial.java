package org.rtstream.accuracy;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.feed.Observation;
import org.rtstream.model.Scenario;
import org.rtstream.testing.Histories;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.estimation.Checkpoint;
import org.rtstream.tracking.estimation.Progress;
import org.rtstream.tracking.estimation.Tracker;

/**
 * One place's counts beside a signal that is no count. It asks whether the signal alone gives the R
 * of the counts, and whether adding it improves their forecasts.
 *
 * @param from the first date that is read, as {@code to} is the last
 */
public record SignalTrial(
    String name,
    LocalDate from,
    LocalDate to,
    Map<String, ?> settings,
    List<Observation> counts,
    List<Observation> signal) {
  private static final int WARM_UP_DAYS = 28;
  private static final int HORIZON_DAYS = 14;
  private static final int SAMPLES = 1000;

  /** The side of 1 is compared only where the counts' R is so far from it. */
  private static final double CLEAR_OF_ONE = 0.1;

  /** The forecast hubs' 23 quantiles. */
  private static final double[] LEVELS =
      DoubleStream.concat(
              DoubleStream.of(0.01, 0.025, 0.975, 0.99),
              IntStream.range(1, 20).mapToDouble(k -> k / 20.0))
          .toArray();

  /**
   * The first four compare final R from the signal alone with that from the counts alone.
   *
   * @param overlap the share of days on which the 95% bands meet
   * @param oneWeek the WIS of log(1 + next week's count) with the signal, over that without
   * @param twoWeeks the same for the week after
   */
  public record Result(
      double correlation,
      double difference,
      double sameSide,
      double overlap,
      double oneWeek,
      double twoWeeks) {
    public static Result mean(List<Result> all) {
      return new Result(
          average(all, Result::correlation),
          average(all, Result::difference),
          average(all, Result::sameSide),
          average(all, Result::overlap),
          average(all, Result::oneWeek),
          average(all, Result::twoWeeks));
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%.2f | %.3f | %.0f%% | %.0f%% | %.2f, %.2f",
          correlation,
          difference,
          100 * sameSide,
          100 * overlap,
          oneWeek,
          twoWeeks);
    }
  }

  public Result run(int seed) {
    Map<String, Object> tree = new HashMap<>(settings);
    tree.put("seed", seed);
    Settings chosen = Configuration.of(tree).settingsFor(Histories.SERIES);
    Map<LocalDate, Estimate> other = finalR(chosen, signal);
    List<Estimate> days =
        finalR(chosen, counts).values().stream()
            .filter(day -> other.containsKey(day.date()))
            .toList();
    double[] x = days.stream().mapToDouble(Estimate::q50).toArray();
    double[] y = days.stream().mapToDouble(day -> other.get(day.date()).q50()).toArray();
    double covariance = Vectors.dot(Vectors.anomalies(x), y) / (x.length - 1);
    double[] without = wis(chosen, counts);
    double[] with = wis(chosen, Stream.concat(counts.stream(), signal.stream()).toList());
    return new Result(
        covariance / Math.sqrt(Vectors.variance(x) * Vectors.variance(y)),
        average(days, day -> Math.abs(day.q50() - other.get(day.date()).q50())),
        average(
            days.stream().filter(day -> Math.abs(day.q50() - 1) >= CLEAR_OF_ONE).toList(),
            day -> (day.q50() > 1) == (other.get(day.date()).q50() > 1) ? 1 : 0),
        average(days, day -> overlap(day, other.get(day.date())) ? 1 : 0),
        with[0] / without[0],
        with[1] / without[1]);
  }

  private static boolean overlap(Estimate a, Estimate b) {
    return a.q025() <= b.q975() && b.q025() <= a.q975();
  }

  /** NaN is left out, and is the mean of nothing. */
  private static <T> double average(List<T> all, ToDoubleFunction<T> value) {
    return all.stream().mapToDouble(value).filter(Double::isFinite).average().orElse(Double.NaN);
  }

  private Map<LocalDate, Estimate> finalR(Settings chosen, List<Observation> rows) {
    Map<LocalDate, Estimate> r = new TreeMap<>();
    for (Estimate day : Tracker.advance(chosen, history(rows, to), null).estimates()) {
      if (!day.date().isBefore(from.plusDays(WARM_UP_DAYS))
          && !day.date().isAfter(to.minusDays(HORIZON_DAYS))
          && Double.isFinite(day.q50())) {
        r.put(day.date(), day);
      }
    }
    return r;
  }

  /** Summed over origins a week apart: Sundays, or the days on which weekly counts end. */
  private double[] wis(Settings chosen, List<Observation> rows) {
    Observation like = counts.get(0);
    int span = like.days();
    Map<LocalDate, Double> truth = new HashMap<>();
    counts.forEach(one -> truth.put(one.date(), one.value()));
    DayOfWeek weekday = span == 1 ? DayOfWeek.SUNDAY : like.date().getDayOfWeek();
    LocalDate first = from.plusDays(WARM_UP_DAYS).with(TemporalAdjusters.nextOrSame(weekday));
    double[] sums = new double[2];
    Checkpoint checkpoint = null;
    for (LocalDate origin = first;
        !origin.plusDays(HORIZON_DAYS).isAfter(to);
        origin = origin.plusWeeks(1)) {
      if (!truth.containsKey(origin)) {
        continue;
      }
      Progress progress = Tracker.advance(chosen, history(rows, origin), checkpoint);
      checkpoint = progress.checkpoint();
      double[][] paths =
          progress.outlook().paths(Scenario.BASELINE, HORIZON_DAYS, SAMPLES).get(like.signal());
      for (int week = 1; week <= 2; week++) {
        double count = 0;
        for (int back = 0; back < 7; back += span) {
          count += truth.getOrDefault(origin.plusDays(7 * week - back), Double.NaN);
        }
        // Where the counts are taken to have died out, the forecast is none.
        double[] logs = paths == null ? new double[1] : Backtest.logSums(paths, week);
        sums[week - 1] += count >= 0 ? wis(logs, Math.log1p(count)) : 0;
      }
    }
    return sums;
  }

  private static double wis(double[] samples, double truth) {
    Arrays.sort(samples);
    double sum = 0;
    for (double level : LEVELS) {
      double error = truth - samples[(int) (level * samples.length)];
      sum += 2 * error * (error < 0 ? level - 1 : level);
    }
    return sum / LEVELS.length;
  }

  private History history(List<Observation> rows, LocalDate last) {
    History history = new History(Histories.SERIES);
    rows.stream()
        .filter(one -> !one.date().isBefore(from) && !one.date().isAfter(last))
        .forEach(history::put);
    return history;
  }
}

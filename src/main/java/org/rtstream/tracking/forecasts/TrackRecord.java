package org.rtstream.tracking.forecasts;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.rtstream.feed.SeriesKey;
import org.rtstream.tracking.Row;
import org.rtstream.tracking.format.Digits;

/** How one series' past forecasts turned out, as {@link ForecastReplay} found. */
public record TrackRecord(SeriesKey series, List<Outcome> outcomes) {
  public static final List<String> COLUMNS =
      List.of(
          "region",
          "disease",
          "signal",
          "horizon_weeks",
          "forecasts",
          "wis",
          "relative_wis",
          "cover50",
          "cover95");

  /**
   * One forecast of one week, beside what was then reported.
   *
   * @param end the week's last day
   * @param wis on log(1 + value); likewise {@code baselineWis}
   */
  public record Outcome(
      String signal,
      int horizon,
      LocalDate end,
      double observed,
      double q025,
      double q25,
      double q50,
      double q75,
      double q975,
      double wis,
      double baselineWis) {}

  /**
   * The means over some outcomes.
   *
   * @param relativeWis under 1 where the forecasts beat the baseline; NaN if that made no error
   */
  public record Scores(
      int forecasts, double wis, double relativeWis, double cover50, double cover95) {
    public static Scores of(List<Outcome> outcomes) {
      double wis = outcomes.stream().mapToDouble(Outcome::wis).sum();
      double baseline = outcomes.stream().mapToDouble(Outcome::baselineWis).sum();
      return new Scores(
          outcomes.size(),
          wis / outcomes.size(),
          baseline > 1e-9 ? wis / baseline : Double.NaN,
          fraction(outcomes, one -> one.q25 <= one.observed && one.observed <= one.q75),
          fraction(outcomes, one -> one.q025 <= one.observed && one.observed <= one.q975));
    }

    private static double fraction(List<Outcome> outcomes, Predicate<Outcome> test) {
      return (double) outcomes.stream().filter(test).count() / outcomes.size();
    }
  }

  /** Whether a column holds a number rather than text. */
  public static boolean numeric(String column) {
    return COLUMNS.indexOf(column) > COLUMNS.indexOf("signal");
  }

  /** The outcomes of each signal and horizon, in order. */
  public List<List<Outcome>> groups() {
    Map<Outcome, List<Outcome>> groups =
        outcomes.stream()
            .collect(
                Collectors.groupingBy(
                    one -> one,
                    () ->
                        new TreeMap<>(
                            Comparator.comparing(Outcome::signal).thenComparing(Outcome::horizon)),
                    Collectors.toList()));
    return List.copyOf(groups.values());
  }

  /** A row of {@link #COLUMNS} for each of the {@link #groups}. */
  public List<Row> rows() {
    List<Row> rows = new ArrayList<>();
    for (List<Outcome> group : groups()) {
      Scores scores = Scores.of(group);
      List<String> cells =
          List.of(
              series.region(),
              series.disease(),
              group.get(0).signal(),
              String.valueOf(group.get(0).horizon()),
              String.valueOf(scores.forecasts()),
              Digits.fixed(scores.wis(), 4),
              Digits.fixed(scores.relativeWis(), 3),
              Digits.fixed(scores.cover50(), 3),
              Digits.fixed(scores.cover95(), 3));
      rows.add(() -> cells);
    }
    return rows;
  }
}

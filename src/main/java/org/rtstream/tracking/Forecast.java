package org.rtstream.tracking;

import java.time.LocalDate;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.rtstream.feed.SeriesKey;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.format.Digits;

/** What will be reported for one signal on one date, under one scenario. */
public record Forecast(
    SeriesKey series,
    LocalDate asOf,
    LocalDate date,
    Origin origin,
    String signal,
    String scenario,
    double mean,
    double q025,
    double q05,
    double q25,
    double q50,
    double q75,
    double q95,
    double q975)
    implements Row {
  public static final List<String> COLUMNS =
      List.of(
          "region",
          "disease",
          "as_of",
          "date",
          "model",
          "method",
          "settings_id",
          "signal",
          "scenario",
          "mean",
          "q025",
          "q05",
          "q25",
          "q50",
          "q75",
          "q95",
          "q975");

  /** Whether a column holds a number rather than text. */
  public static boolean numeric(String column) {
    return COLUMNS.indexOf(column) >= COLUMNS.indexOf("mean");
  }

  @Override
  public List<String> cells() {
    return Stream.concat(
            Stream.of(
                series.region(),
                series.disease(),
                asOf.toString(),
                date.toString(),
                origin.model(),
                origin.method(),
                origin.settingsId(),
                signal,
                scenario),
            DoubleStream.of(mean, q025, q05, q25, q50, q75, q95, q975)
                .mapToObj(
                    value ->
                        Signal.isCount(signal) ? Digits.fixed(value, 1) : Digits.figures(value)))
        .toList();
  }
}

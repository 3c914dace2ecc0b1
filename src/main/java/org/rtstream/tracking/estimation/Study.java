package org.rtstream.tracking.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Details;
import org.rtstream.model.Summary;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.Row;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.format.Digits;

/** Everything that was worked out for one series. What the {@link Request} left out is empty. */
public record Study(
    Settings settings,
    SeriesKey series,
    List<Estimate> estimates,
    List<Alert> alerts,
    List<Forecast> forecasts,
    List<State> states,
    List<Parameter> parameters,
    List<Curve> curves,
    List<String> notes,
    Outlook outlook) {

  /** A distribution: its moments, and its 50, 68 and 95% intervals. */
  public record Band(
      double mean,
      double sd,
      double q025,
      double q16,
      double q25,
      double q50,
      double q75,
      double q84,
      double q975) {
    static Band of(Summary s) {
      return new Band(
          s.mean(), s.sd(), s.q025(), s.q16(), s.q25(), s.q50(), s.q75(), s.q84(), s.q975());
    }

    private List<String> after(String... first) {
      List<String> cells = new ArrayList<>(List.of(first));
      DoubleStream.of(mean, sd, q025, q16, q25, q50, q75, q84, q975)
          .forEach(value -> cells.add(Digits.figures(value)));
      return cells;
    }
  }

  /**
   * A compartment, or a signal's fit, on one day.
   *
   * @param observed NaN for a hidden state, or a day with no report
   * @param flag why the report was not taken at face value; otherwise empty
   */
  public record State(
      SeriesKey series,
      LocalDate date,
      String name,
      String age,
      double observed,
      String flag,
      Band value)
      implements Row {
    public static final List<String> COLUMNS =
        List.of(
            "region",
            "disease",
            "date",
            "name",
            "age",
            "observed",
            "flag",
            "mean",
            "sd",
            "q025",
            "q16",
            "q25",
            "q50",
            "q75",
            "q84",
            "q975");

    @Override
    public List<String> cells() {
      return value.after(
          series.region(),
          series.disease(),
          date.toString(),
          name,
          age,
          Digits.figures(observed),
          flag);
    }
  }

  /**
   * A constant of the model.
   *
   * @param stage {@code prior} or {@code posterior}
   */
  public record Parameter(SeriesKey series, String name, String stage, Band value) implements Row {
    public static final List<String> COLUMNS =
        List.of(
            "region", "disease", "name", "stage", "mean", "sd", "q025", "q16", "q25", "q50", "q75",
            "q84", "q975");

    @Override
    public List<String> cells() {
      return value.after(series.region(), series.disease(), name, stage);
    }
  }

  /** One line in a diagnostic chart, such as the cost against the annealing step. */
  public record Curve(
      String chart, String axisX, String axisY, String label, double[] x, double[] y) {
    static Curve of(Details.Curve c) {
      return new Curve(c.chart(), c.axisX(), c.axisY(), c.label(), c.x(), c.y());
    }
  }
}

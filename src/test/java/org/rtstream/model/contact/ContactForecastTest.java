package org.rtstream.model.contact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.model.compartment.Results.show;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.assimilation.Vectors;
import org.rtstream.feed.FeedOptions;
import org.rtstream.model.Counts;
import org.rtstream.model.Diseases;
import org.rtstream.model.Filter;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.Run;
import org.rtstream.model.Scenario;
import org.rtstream.model.Summary;
import org.rtstream.model.compartment.Results;
import org.rtstream.settings.Section;
import org.rtstream.testing.Histories;
import org.rtstream.testing.Needs;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.StudyRunner;

/** Forecasts of a week's cases at all ages, issued every fourth day from the 28th on. */
class ContactForecastTest {
  private static final int STRIDE_DAYS = 4;
  private static final int LAST_DAY = 28;

  /** The mean absolute log ratio of median to report, and the coverage of the 95% interval. */
  private record Score(DoubleSummaryStatistics error, DoubleSummaryStatistics coverage) {
    Score() {
      this(new DoubleSummaryStatistics(), new DoubleSummaryStatistics());
    }

    void add(double[][] paths, int lastDay, double reported) {
      double[] week = new double[paths[0].length];
      Arrays.stream(paths, lastDay - 7, lastDay).forEach(day -> Vectors.addScaled(week, 1, day));
      Summary forecast = Summary.of(week);
      if (reported > 0) {
        error.accept(Math.abs(Math.log((forecast.q50() + 1) / reported)));
        coverage.accept(forecast.q025() <= reported && reported <= forecast.q975() ? 1 : 0);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "argentina/covid19ar_edad_sexo_acumulado.csv, argentina-by-age",
    "portugal/by_age.csv, portugal"
  })
  void constantTrend_isCalibratedInBothForms(String feed, String example) throws IOException {
    History history = Histories.read(Needs.shared("data/" + feed), FeedOptions.defaults()).get(0);
    var settings = Configuration.defaults().settingsFor(history.series());
    Counts counts = StudyRunner.study(settings, history, Request.estimates()).outlook().counts();
    for (String matrix : List.of("diagonal", "well-mixed")) {
      for (String trend : List.of("constant", "linear", "quadratic")) {
        String name = example + ", " + matrix + ", " + trend + ", week ";
        List<Score> scores = backtest(model(example, matrix, trend), counts);
        for (int k = 0; k < scores.size(); k++) {
          show(name + 2 * (k + 1) + ", error", scores.get(k).error().getAverage());
          show(name + 2 * (k + 1) + ", coverage", scores.get(k).coverage().getAverage());
        }
        if (trend.equals("constant")) {
          // On Portugal, "the same as last week" is off by 0.42.
          assertThat(scores.get(0).error().getAverage()).isLessThan(0.5);
          assertThat(scores.get(0).coverage().getAverage()).isGreaterThan(0.88);
        }
      }
    }
  }

  private static Model model(String example, String matrix, String trend) throws IOException {
    String added = "matrix: " + matrix + "\n  forecast-trend: " + trend + "\n  coupling:";
    Map<String, Object> tree =
        new YAMLMapper()
            .readValue(
                Results.example(example, "coupling:", added).toFile(), new TypeReference<>() {});
    Section root = Section.of(tree);
    return SeirContact.TYPE.configure(root, Diseases.read(root, "", new ArrayList<>()));
  }

  /** The scores of the second and of the fourth week ahead. */
  private static List<Score> backtest(Model model, Counts counts) {
    double[] totals = Objects.requireNonNull(counts.track("cases")).totals();
    Filter filter = model.filter(new Run(Method.ENKF, 200, 1, 1));
    List<Score> scores = List.of(new Score(), new Score());
    for (int day = 0; day + LAST_DAY < counts.days(); day++) {
      filter.step(counts, day, null);
      if (day >= 28 && day % STRIDE_DAYS == 0) {
        double[][] paths =
            Objects.requireNonNull(filter.forecast(Scenario.BASELINE, LAST_DAY, 200).get("cases"));
        scores.get(0).add(paths, 14, totals[day + 14] - totals[day + 7]);
        scores.get(1).add(paths, 28, totals[day + 28] - totals[day + 21]);
      }
    }
    return scores;
  }
}

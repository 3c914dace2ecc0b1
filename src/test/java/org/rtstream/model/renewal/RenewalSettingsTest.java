package org.rtstream.model.renewal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Histories.SERIES;
import static org.rtstream.testing.Series.runs;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.testing.Histories;
import org.rtstream.testing.Series;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.estimation.StudyRunner;
import org.rtstream.tracking.tools.Csv;

/** What the settings of the default model do, and what they leave alone. */
class RenewalSettingsTest {
  private final History flat = Histories.daily("cases", Series.noisy(runs(800, 90), 1));

  @ParameterizedTest
  @ValueSource(strings = {"etkf", "enkf"})
  void multiplicativeInflation_widensTodaysR(String method) {
    double without = width(study(flat, Map.of("method", method, "inflation", 1)), 85, 90);
    assertThat(width(study(flat, Map.of("method", method, "inflation", 1.05)), 85, 90))
        .isGreaterThan(1.1 * without);
  }

  @ParameterizedTest
  @ValueSource(strings = {"etkf", "enkf", "esmda"})
  void additiveInflation_widensR(String method) {
    double without =
        width(
            study(flat, Map.of("method", method, "renewal", Map.of("additive-inflation", 0))),
            20,
            70);
    assertThat(
            width(
                study(flat, Map.of("method", method, "renewal", Map.of("additive-inflation", 0.3))),
                20,
                70))
        .isGreaterThan(1.1 * without);
  }

  @Test
  void anAlertMargin_passesOverSlowGrowth_butNotFast() {
    History slow = Histories.daily("cases", Series.growing(2000, 0.025, 90));
    History fast = Histories.daily("cases", Series.growing(200, 0.09, 50));
    Map<String, ?> margin = Map.of("alert-margin", 0.15);
    assertThat(study(slow, Map.of()).alerts()).extracting(Alert::state).contains(Alert.State.ABOVE);
    assertThat(study(slow, margin).alerts()).isEmpty();
    assertThat(study(fast, margin).alerts()).extracting(Alert::state).contains(Alert.State.ABOVE);
  }

  @Test
  void theSeed_hardlyMovesTheProbabilityOfGrowth() {
    History gentle = Histories.daily("cases", Series.noisy(Series.growing(300, 0.018, 70), 2));
    DoubleSummaryStatistics probabilities =
        IntStream.rangeClosed(1, 15)
            .mapToDouble(
                seed ->
                    study(gentle, Map.of("seed", seed)).estimates().get(69).probabilityAboveOne())
            .summaryStatistics();
    assertThat(probabilities.getAverage()).isBetween(0.6, 0.95);
    assertThat(probabilities.getMax() - probabilities.getMin()).isLessThan(0.04);
  }

  @Test
  void activeCases_onlyStandInForOtherSignals() {
    double[] cases = Series.waves(200, 100, 3);
    History both =
        Histories.add(Histories.daily("cases", cases), "active", Series.growing(500, 0.05, 100));
    assertThat(Csv.lines(study(both, Map.of()).estimates()))
        .isEqualTo(Csv.lines(study(Histories.daily("cases", cases), Map.of()).estimates()));
    History alone = Histories.daily("active", Series.growing(500, 0.05, 100));
    assertThat(study(alone, Map.of()).estimates().get(70).q025()).isGreaterThan(1);
  }

  private static Study study(History history, Map<String, ?> settings) {
    return StudyRunner.study(
        Configuration.of(settings).settingsFor(SERIES), history, Request.details());
  }

  private static double width(Study study, int from, int to) {
    List<Estimate> rows = study.estimates().subList(from, to);
    return rows.stream().mapToDouble(row -> row.q975() - row.q025()).sum() / rows.size();
  }
}

package org.rtstream.model.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.rtstream.model.compartment.Results.example;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.model.compartment.Results;
import org.rtstream.model.compartment.Twins;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.settings.Section;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Scratch;

class SeirDetectionTest {
  /** The usual range of weights in half the steps, from two starts. */
  private static final String QUICK = "annealing: {starts: 2, growth: 4, steps: 20}";

  private static Results twin(int days, String annealing) {
    Path config = example("detection-twins", "  outcomes: all", "  outcomes: all\n  " + annealing);
    Results truth = Results.of("simulate", "--config", config, "--days", days, "--region=base");
    return Results.of("estimate", truth.file("feed.csv"), "--config", config);
  }

  @Test
  void reproduction_isTransmissionTimesTheDaysSpentInfectious() {
    double mild = 20 * (0.5 + 0.5 * 0.5);
    double hospital = 0.6 * 20 + 0.3 * (5 + 25) + 0.1 * (5 + 5);
    double severe = 0.8 * 0.5 * 5 + 0.2 * (5 + hospital);
    double days = 0.4 * 10 + 0.6 * (5 + 0.8 * mild + 0.2 * severe);
    Diagram diagram = new Stages(Section.of(Map.of())).diagram;
    assertThat(diagram.compartments()).filteredOn(box -> !box.tally()).hasSize(21);
    assertThat(diagram.reproduction(diagram.untouchedState(), diagram.standardValues()))
        .isCloseTo(0.15 * days, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(ints = {201, 112})
  void paperTwin_recoversBothShares(int days) {
    Results fit = twin(days, QUICK);
    assertThat(fit.posterior("symptomatic_share")).isCloseTo(0.5, within(0.01));
    assertThat(fit.posterior("severe_share")).isCloseTo(0.3, within(0.01));
    assertThat(fit.messages())
        .contains(": a plateau", "2 of 2 starts", "the measurements determine the unknowns");
  }

  @Test
  void noPlateau_givesNoRAndSaysSo() {
    Results fit = twin(40, "annealing: {starts: 2, steps: 6}");
    assertThat(fit.messages()).contains("no plateau", "do not determine", "no R is given");
    assertThat(fit.r("q50")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"annealing", "etkf", "enkf", "esmda"})
  void ownSimulation_isEstimatedAndForecast(String method) {
    Path config =
        Scratch.file("own.yaml", "model: seir-detection\nseir-detection: {" + QUICK + "}");
    Results truth = Results.of("simulate", "--config", config, "--days", 70);
    Results fit =
        Results.of(
            "forecast",
            truth.file("feed.csv"),
            "--config=" + config,
            "--method=" + method,
            "--scenario=up:r=2.5",
            "--scenario=down:r=0.3");
    Twins twins = Twins.score(truth, fit.rows("r.csv"), day -> day >= 10 && day < 55);
    assertThat(twins.error()).isLessThan(0.15);
    assertThat(twins.coverage()).isGreaterThan(0.85);
    assertThat(fit.state("Sys_det")).hasSize(70);
    assertThat(fit.forecast("up", "cases", "q50").lastEntry().getValue())
        .isGreaterThan(3 * fit.forecast("down", "cases", "q50").lastEntry().getValue());
  }

  @ParameterizedTest
  @CsvSource({
    "annealing, 'the feed lacks active, recovered, deaths'",
    "4dvar, 'choose from annealing, etkf, enkf, esmda'"
  })
  void whatCannotWork_isRefusedWithTheReason(String method, String why) {
    Path feed = Scratch.file("cases.csv", "date,cases\n2020-03-01,5\n2020-03-02,7\n");
    Cli run = Cli.run("estimate", feed, "--model=seir-detection", "--method", method);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(why);
  }
}

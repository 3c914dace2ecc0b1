package org.rtstream.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.testing.Needs;

/** Seed 1, on which a plain ensemble filter in Python scored 0.072, 0.040 and 0.028. */
class ScoreboardTest {
  @TempDir static Path folder;
  private static Scoreboard board;

  @BeforeEach
  void simulate() throws IOException, InterruptedException {
    if (board == null) {
      board = Scoreboard.read(List.of(Scoreboard.simulate(Needs.numpy(), folder, 1)));
    }
  }

  @ParameterizedTest
  @CsvSource({"etkf, 0, 0.072", "etkf, 7, 0.040", "etkf, , 0.028", "enkf, , 0.028"})
  void theFilters_beatThePlainOne_andCover(String method, Integer lag, double plain) {
    Score score = Score.total(board.ours(Map.of("method", method), lag).values());
    assertThat(score.wis()).isLessThan(plain);
    assertThat(score.coverage()).isBetween(0.9, 0.98);
  }

  @Test
  void theSmoother_scoresLikeTheFilter() {
    Score smoother = Score.total(board.ours(Map.of("method", "esmda"), null).values());
    Score filter = Score.total(board.ours(Map.of(), null).values());
    assertThat(smoother.wis()).isLessThan(1.03 * filter.wis());
    assertThat(smoother.coverage()).isBetween(0.92, 0.97);
  }

  /** With a window of 7 days EpiEstim misses 2 of these surges, and takes 12.6 days. */
  @Test
  void alerts_comeBeforeEpiEstims() {
    AlertScore alerts = board.ourAlerts("0.65,0.4");
    assertThat(alerts.surges()).isEqualTo(123);
    assertThat(alerts.missed()).isLessThanOrEqualTo(2);
    assertThat(alerts.meanDelayDays()).isLessThan(12.6);
  }
}

package org.rtstream.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seed 1 of the harder simulators, against the scores of release 0.1.0 on it. */
class HardBoardTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"5,2.5|6,3|0.120|0.068", "2.8,1.3|3,1.5|0.110|0.053"})
  void shocks_areFollowed_andCovered(
      String generationTime, String delay, double releasedToday, double releasedLater)
      throws IOException, InterruptedException {
    HardBoard board = HardBoard.shocks(folder, List.of(1), generationTime, delay);
    Map<String, Score> today = board.scores(0, false);
    Map<String, Score> later = board.scores(7, false);
    assertThat(Score.total(today.values()).wis()).isLessThan(0.85 * releasedToday);
    assertThat(Score.total(later.values()).wis()).isLessThan(0.85 * releasedLater);
    assertThat(today.values())
        .as("%s", today)
        .hasSize(8)
        .allMatch(score -> score.coverage() >= 0.85);
    assertThat(later.values())
        .as("%s", later)
        .hasSize(8)
        .allMatch(score -> score.coverage() >= 0.9);
    assertThat(board.alertsPerYear("plateau", 0.05)).isLessThan(3);
    assertThat(board.alertsPerYear("dip", 0.05)).isLessThan(3);
  }

  @Test
  void districts_learnFromTheirParent_andStillShowTheirOwnOutbreaks()
      throws IOException, InterruptedException {
    Map<String, Score> scores = HardBoard.districts(folder, List.of(1)).scores(7, true);
    assertThat(scores.get("small").wis()).isLessThan(0.78 * 0.077);
    assertThat(scores.get("large").wis()).isLessThan(0.85 * 0.056);
    assertThat(scores.get("rogue").wis()).isLessThan(0.85 * 0.087);
    assertThat(scores.get("apart").wis()).isLessThan(1.06 * 0.044);
    assertThat(scores.values()).as("%s", scores).allMatch(score -> score.coverage() >= 0.88);
  }
}

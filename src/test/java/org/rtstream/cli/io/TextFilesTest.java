package org.rtstream.cli.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.testing.Scratch;

/** A bar stands for a line break. */
class TextFilesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1,0.4|2,0.6",
        "day,probability,|1,0.4,|2,0.6,",
        "sep=;|day;probability|1;0,4|2;0,6",
        "Generation time||day,probability|1,0.4|2,0.6",
        "# from a study; rounded|1,0.4|2,0.6"
      })
  void numbers_areTheSameHoweverSaved(String text) {
    assertThat(numbers(text)).containsExactly(List.of(1.0, 0.4), List.of(2.0, 0.6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"day,probability|1,|2,0.6", "day,probability|1,NA|2,0.6", "p|NA|0.6"})
  void missingValue_isRefusedWithItsLine(String text) {
    assertThatThrownBy(() -> numbers(text)).hasMessageContaining("line 2");
  }

  private static List<List<Double>> numbers(String text) {
    return TextFiles.numbers(Scratch.file("numbers.csv", text.replace('|', '\n')));
  }
}

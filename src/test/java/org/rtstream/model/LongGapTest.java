package org.rtstream.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Histories;
import org.rtstream.testing.Scratch;

class LongGapTest {
  @ParameterizedTest
  @CsvSource({"etkf, 25", "esmda, 25", "4dvar, 35"})
  void countOverTooManyDays_isShownAndFlagged(String method, int span) throws IOException {
    StringBuilder feed = new StringBuilder("date,cases_total\n");
    for (int day = 0; day < 80; day += day == 30 ? span : 1) {
      feed.append(Histories.START.plusDays(day) + "," + (1000 + 200 * day) + "\n");
    }
    Path out = Scratch.folder();
    Cli.run(
            "estimate",
            Scratch.file("f.csv", feed.toString()),
            "--model=sir",
            "--members=100",
            "--method",
            method,
            "--out",
            out)
        .rows();
    assertThat(Cli.parse(Files.readString(out.resolve("states.csv"))))
        .filteredOn(row -> row.get("flag").equals("long gap"))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row).containsEntry("date", Histories.START.plusDays(30 + span).toString());
              assertThat(Double.valueOf(row.get("observed"))).isEqualTo(200 * span);
              assertThat(Double.valueOf(row.get("q50")))
                  .isCloseTo(200 * span, withinPercentage(50));
            });
  }
}

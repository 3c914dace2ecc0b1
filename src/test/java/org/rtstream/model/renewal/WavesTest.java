package org.rtstream.model.renewal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rtstream.testing.Cli;

/** What ends a forecast's wave or begins it: the population, and earlier years. */
class WavesTest {
  private static final LocalDate LAST = LocalDate.of(2024, 10, 1);

  @TempDir Path folder;

  @Test
  void aKnownPopulation_makesTheWavePeak_andBoundsIt() throws IOException {
    Path feed = feed(40, age -> 600 * Math.exp(-0.1 * age));
    Path geography =
        Files.writeString(folder.resolve("geography.csv"), "region,population\nhere,100000\n");
    double[] open = medians(Cli.run("forecast", feed, "--days=42").rows());
    var rows = Cli.run("forecast", feed, "--days=42", "--geography", geography).rows();
    double[] bounded = medians(rows);
    assertThat(open[41]).isGreaterThan(3 * bounded[41]);
    assertThat(bounded[41]).isLessThan(0.7 * bounded[14]);
    assertThat(rows).allMatch(row -> Double.parseDouble(row.get("q975")) < 100_000);
  }

  /** A year is flat but for a wave that begins on this date. */
  @Test
  void yearsThatRepeat_raiseTheForecast_andLeaveRAlone() throws IOException {
    IntToDoubleFunction wave =
        age -> 200 * Math.exp(2.5 * Math.exp(-Math.pow((Math.floorMod(age, 365) - 310) / 25.0, 2)));
    Path seasonal = feed(1100, wave);
    Path flat = feed(1100, age -> age < 365 ? wave.applyAsDouble(age) : 200);
    assertThat(medians(Cli.run("forecast", seasonal, "--days=42").rows())[41])
        .isGreaterThan(1.5 * medians(Cli.run("forecast", flat, "--days=42").rows())[41]);
    assertThat(medians(Cli.run("estimate", seasonal).rows())[1099]).isBetween(0.98, 1.02);
  }

  private Path feed(int days, IntToDoubleFunction casesByAge) throws IOException {
    StringBuilder csv = new StringBuilder("region,date,cases\n");
    for (int age = days - 1; age >= 0; age--) {
      csv.append(
          "here," + LAST.minusDays(age) + "," + Math.round(casesByAge.applyAsDouble(age)) + "\n");
    }
    return Files.writeString(Files.createTempFile(folder, "feed", ".csv"), csv);
  }

  private static double[] medians(List<Map<String, String>> rows) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row.get("q50"))).toArray();
  }
}

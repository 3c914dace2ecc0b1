package org.rtstream.model.renewal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.testing.Cli;

/**
 * Signals that are no counts, through the commands, on a wave that grows and then shrinks by 5% a
 * day.
 */
class MeasuredSignalsTest {
  private static final LocalDate START = LocalDate.of(2024, 1, 1);
  private static final int DAYS = 140;
  private static final int PEAK = 70;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "wastewater,etkf",
    "wastewater,esmda",
    "ed_visits_percent,etkf",
    "ed_visits_percent,esmda",
    "ili_rate,etkf",
    "ili_percent,esmda",
    "positives,etkf",
    "positives,esmda"
  })
  void alone_itGivesTheROfTheCounts(String signal, String method) throws IOException {
    List<Map<String, String>> counts = run("estimate", feed("cases", 1), "--method", method);
    List<Map<String, String>> alone =
        run("estimate", feed(signal, 1), "--method", method, "--column", signal + "=" + signal);
    for (int day : new int[] {45, 95}) {
      Map<String, String> row = on(alone, day);
      assertThat(median(row)).isCloseTo(median(on(counts, day)), within(0.07));
      assertThat(row.get("trend")).endsWith(day < PEAK ? "growing" : "declining");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"etkf", "esmda"})
  void aLoadInAnotherUnit_givesTheSameR(String method) throws IOException {
    List<Map<String, String>> small =
        run("estimate", feed("wastewater", 1), feed("cases", 1), "--method", method);
    List<Map<String, String>> large =
        run("estimate", feed("wastewater", 1e9), feed("cases", 1), "--method", method);
    assertThat(large).isEqualTo(small).hasSize(DAYS);
    assertThat(run("estimate", feed("wastewater", 1e9), "--method", method))
        .isEqualTo(run("estimate", feed("wastewater", 1), "--method", method));
  }

  @ParameterizedTest
  @CsvSource({"wastewater,1e-6", "ed_visits_percent,1", "ili_rate,1", "positives,1"})
  void forecast_isInTheFeedsUnit(String signal, double unit) throws IOException {
    // A pool has the unit of whichever site came first, so only one is kept.
    Path file = feed(signal, unit);
    Files.write(
        file, Files.readAllLines(file).stream().filter(line -> !line.matches(".*,S[12]")).toList());
    Map<String, String> row =
        run("forecast", file, "--column", signal + "=" + signal, "--to", START.plusDays(104))
            .get(3);
    double truth = expected(signal, 108) * unit / (signal.equals("positives") ? 7 : 1);
    assertThat(Double.parseDouble(row.get("q50")) / truth).isBetween(0.6, 1.6);
    assertThat(truth)
        .isBetween(Double.parseDouble(row.get("q025")), Double.parseDouble(row.get("q975")));
  }

  @Test
  void whenCountsEnd_wastewaterCarriesOn() throws IOException {
    Path cases = folder.resolve("early.csv");
    Files.write(cases, Files.readAllLines(feed("cases", 1)).subList(0, 31));
    assertThat(on(run("estimate", cases, feed("wastewater", 1)), 100).get("trend"))
        .endsWith("declining");
  }

  private static double expected(String signal, int day) {
    double wave = Math.exp(-0.05 * Math.abs(day - PEAK));
    return switch (signal) {
      case "cases" -> 2000 * wave;
      case "wastewater" -> 3e4 * wave;
      case "positives" -> 2000 * wave / (3 + wave);
      case "ili_rate" -> 300 * wave + 15;
      case "ili_percent" -> 6 * wave + 0.3;
      default -> 4 * wave;
    };
  }

  /**
   * Counts are daily, samples come twice a week from three sites of unlike scale, and the rest is
   * weekly.
   */
  private Path feed(String signal, double unit) throws IOException {
    Random random = new Random(signal.hashCode());
    boolean sampled = signal.equals("wastewater");
    List<String> lines =
        new ArrayList<>(
            List.of(
                "date,"
                    + signal
                    + (sampled ? ",site" : signal.equals("positives") ? ",tests" : "")));
    for (int day = 0; day < DAYS; day++) {
      String date = START.plusDays(day) + ",";
      for (int site = 0; sampled && site < 3; site++) {
        double load =
            expected(signal, day) * Math.pow(4, site) * Math.exp(0.3 * random.nextGaussian());
        if ((day + site) % 7 % 4 == 0) {
          lines.add(date + (load < 1200 ? "<" + 1200 * unit : load * unit) + ",S" + site);
        }
      }
      double value =
          expected(signal, signal.equals("cases") ? day : day - 3)
              * Math.exp(0.05 * random.nextGaussian());
      if (signal.equals("cases") || (signal.equals("positives") && day % 7 == 6)) {
        lines.add(date + Math.round(value) + (signal.equals("cases") ? "" : ",2000"));
      } else if (!sampled && day % 7 == 6) {
        lines.add(date + Math.round(100 * value) / 100.0);
      }
    }
    return Files.write(folder.resolve(signal + unit + ".csv"), lines);
  }

  private static List<Map<String, String>> run(Object... words) {
    return Cli.run(words).rows();
  }

  private static Map<String, String> on(List<Map<String, String>> rows, int day) {
    return rows.stream()
        .filter(row -> row.get("date").equals(START.plusDays(day).toString()))
        .findFirst()
        .orElseThrow();
  }

  private static double median(Map<String, String> row) {
    return Double.parseDouble(row.get("q50"));
  }
}

package org.rtstream.accuracy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.testing.Cli;

/** Sets our R, with default settings, beside the R that national bodies published. */
public final class Agencies {
  private static final LocalDate FROM = LocalDate.of(2020, 4, 1);
  private static final LocalDate TO = LocalDate.of(2021, 12, 31);
  private static final int LONGEST_SHIFT = 21;

  /**
   * How well two curves agree.
   *
   * @param shiftDays how much later theirs is dated, since ours is dated by infection
   * @param sameSide the share of days on one side of 1, of those on which theirs is 0.1 or more off
   */
  public record Agreement(
      String name, int shiftDays, double correlation, double difference, double sameSide) {
    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%s | shift %d days, correlation %.2f, mean difference %.3f, same side %.0f%%",
          name,
          shiftDays,
          correlation,
          difference,
          100 * sameSide);
    }
  }

  private Agencies() {}

  public static List<Agreement> compare(Path data) throws IOException {
    return List.of(
        best(
            "Germany",
            ours(data, "germany/COVID-19-Faelle_7-Tage-Inzidenz_Deutschland.csv"),
            theirs(data, "germany/Nowcast_R_aktuell.csv", 7)),
        best(
            "Netherlands",
            ours(data, "netherlands/jhu_confirmed_netherlands.csv"),
            theirs(data, "netherlands/rivm_reproductiegetal.csv", 2)),
        best(
            "Denmark",
            ours(data, "awkward/denmark_Test_pos_over_time.csv"),
            theirs(data, "awkward/denmark_Rt_cases_2023_01_17.csv", 1)),
        best("Portugal", ours(data, "portugal/data.csv"), theirs(data, "portugal/rt.csv", 1)),
        best(
            "Japan",
            ours(data, "japan/mhlw_newly_confirmed_cases_daily.csv", "--region=ALL"),
            theirs(data, "japan/toyokeizai_effective_reproduction_number.csv", 1)));
  }

  private static Map<LocalDate, Double> ours(Path data, String file, String... flags) {
    List<Object> command = new ArrayList<>(List.of("estimate", data.resolve(file)));
    command.addAll(List.of(flags));
    command.add("--to=" + TO.plusMonths(1));
    Map<LocalDate, Double> r = new TreeMap<>();
    for (var row : Cli.run(command.toArray()).rows()) {
      LocalDate date = LocalDate.parse(row.get("date"));
      if (!date.isBefore(FROM) && !date.isAfter(TO)) {
        r.put(date, Double.valueOf(row.get("q50")));
      }
    }
    return r;
  }

  private static Map<LocalDate, Double> theirs(Path data, String file, int column)
      throws IOException {
    Map<LocalDate, Double> r = new TreeMap<>();
    List<String> lines = Files.readAllLines(data.resolve(file));
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(line.contains(";") ? ";" : ",");
      if (cells.length > column && !cells[column].isBlank()) {
        r.put(
            LocalDate.parse(cells[0].replace('/', '-'), DateTimeFormatter.ofPattern("u-M-d")),
            Double.valueOf(cells[column].replace(',', '.')));
      }
    }
    return r;
  }

  private static Agreement best(
      String name, Map<LocalDate, Double> ours, Map<LocalDate, Double> theirs) {
    return IntStream.rangeClosed(0, LONGEST_SHIFT)
        .mapToObj(shift -> at(name, shift, ours, theirs))
        .max(Comparator.comparingDouble(Agreement::correlation))
        .orElseThrow();
  }

  private static Agreement at(
      String name, int shift, Map<LocalDate, Double> ours, Map<LocalDate, Double> theirs) {
    List<LocalDate> dates =
        ours.keySet().stream().filter(date -> theirs.containsKey(date.plusDays(shift))).toList();
    double[] x = dates.stream().mapToDouble(ours::get).toArray();
    double[] y = dates.stream().mapToDouble(date -> theirs.get(date.plusDays(shift))).toArray();
    double covariance = Vectors.dot(Vectors.anomalies(x), y) / (x.length - 1);
    return new Agreement(
        name,
        shift,
        covariance / Math.sqrt(Vectors.variance(x) * Vectors.variance(y)),
        IntStream.range(0, x.length).mapToDouble(i -> Math.abs(x[i] - y[i])).sum() / x.length,
        IntStream.range(0, x.length)
            .filter(i -> Math.abs(y[i] - 1) > 0.0999)
            .mapToDouble(i -> (x[i] > 1) == (y[i] > 1) ? 1 : 0)
            .average()
            .orElseThrow());
  }
}

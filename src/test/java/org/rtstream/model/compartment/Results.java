package org.rtstream.model.compartment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Reproduction;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Scratch;

/** The files that a command wrote with {@code --out}, for tests of the compartment models. */
public final class Results {
  private final Path folder;
  private final String messages;
  private final Map<String, List<Map<String, String>>> tables = new TreeMap<>();

  private Results(Path folder, String messages) {
    this.folder = folder;
    this.messages = messages;
  }

  /** Runs a command that must succeed. */
  public static Results of(Object... args) {
    Path folder = Scratch.folder();
    Cli run = Cli.run(Stream.concat(Stream.of(args), Stream.of("--out", folder)).toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return new Results(folder, run.err());
  }

  /** A copy of a worked example, in which each of the given texts is replaced by the next. */
  public static Path example(String name, String... edits) {
    String text = read(Path.of("docs", "examples", name + ".yaml"));
    for (int i = 0; i < edits.length; i += 2) {
      assertThat(text).contains(edits[i]);
      text = text.replace(edits[i], edits[i + 1]);
    }
    return Scratch.file(name + ".yaml", text);
  }

  public static List<Map<String, String>> table(Path file) {
    return Cli.parse(read(file));
  }

  /** A column by date, without its empty cells. */
  public static NavigableMap<LocalDate, Double> curve(
      Stream<Map<String, String>> rows, String column) {
    NavigableMap<LocalDate, Double> curve = new TreeMap<>();
    rows.filter(row -> !row.getOrDefault(column, "").isEmpty())
        .forEach(row -> curve.put(LocalDate.parse(row.get("date")), number(row, column)));
    return curve;
  }

  public static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.getOrDefault(column, ""));
  }

  /** All that can be read off a day's R, whose exceedance is a function and has no equality. */
  public static List<Object> digits(@Nullable Reproduction day) {
    return day == null
        ? List.of()
        : List.of(
            day.r(),
            day.growthRate(),
            day.probabilityAboveOne(),
            day.exceedance().applyAsDouble(day.r().q75()));
  }

  /** Prints a figure of docs/published-results.md, and returns it. */
  public static double show(String what, double figure) {
    System.out.printf(Locale.ROOT, "%s | %.4g%n", what, figure);
    return figure;
  }

  public Path file(String name) {
    return folder.resolve(name);
  }

  public String messages() {
    return messages;
  }

  public List<Map<String, String>> rows(String name) {
    return tables.computeIfAbsent(name, unused -> table(file(name)));
  }

  public NavigableMap<LocalDate, Double> r(String column) {
    return curve(rows("r.csv").stream(), column);
  }

  public NavigableMap<LocalDate, Double> state(String name) {
    return curve(where("states.csv", "name", name).filter(r -> "all".equals(r.get("age"))), "mean");
  }

  public NavigableMap<LocalDate, Double> forecast(String scenario, String signal, String column) {
    return curve(
        where("forecast.csv", "signal", signal).filter(row -> scenario.equals(row.get("scenario"))),
        column);
  }

  public double posterior(String name) {
    return where("parameters.csv", "name", name)
        .filter(row -> "posterior".equals(row.get("stage")))
        .mapToDouble(row -> number(row, "mean"))
        .findFirst()
        .orElseThrow();
  }

  private Stream<Map<String, String>> where(String name, String column, String value) {
    return rows(name).stream().filter(row -> value.equals(row.get(column)));
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.rtstream.settings.InputException;

/** Fills each layout of {@code agency-layouts.txt} with made-up counts, and reads them back. */
class AgencyLayoutsTest {
  private static final int STEPS = 45;
  private static final LocalDate FIRST_SUNDAY = LocalDate.of(2021, 2, 7);
  private static final List<String> REGIONS = List.of("Avon", "Brenta", "Cher");
  private static final Pattern PLACEHOLDER = Pattern.compile("<([^<>]+)>");
  private static final Map<String, String> LETTERS =
      Map.of(
          "cases", "c",
          "cases_total", "C",
          "deaths", "x",
          "deaths_total", "X",
          "admissions", "a",
          "admissions_total", "A",
          "recovered_total", "G",
          "hospitalized", "h",
          "icu", "u",
          "active", "v");

  @TestFactory
  Stream<DynamicTest> layouts() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("agency-layouts.txt")) {
      String text = new String(Objects.requireNonNull(in).readAllBytes(), UTF_8);
      return Arrays.stream(text.split("\n\n"))
          .skip(1)
          .map(block -> block.lines().toList())
          .map(lines -> DynamicTest.dynamicTest(lines.get(0), () -> check(lines)));
    }
  }

  private static void check(List<String> lines) {
    List<String> body = lines.subList(1, lines.size() - 1);
    String[] verdict = lines.get(lines.size() - 1).substring("=> ".length()).split(" --");
    String[] options = Arrays.copyOfRange(verdict, 1, verdict.length);
    String whole = String.join("\n", body);
    int step = whole.contains("<week") ? 7 : 1;
    List<String> regions = whole.contains("<r>") ? REGIONS : List.of("all");
    String text = fill(body, regions, step);
    if (verdict[0].startsWith("asks ")) {
      assertThatThrownBy(() -> Read.of(text, options))
          .as(lines.get(0))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(verdict[0].substring("asks ".length()));
      return;
    }
    Map<String, Double> truth = new TreeMap<>();
    for (String signal : verdict[0].split(" ")) {
      for (int region = 0; region < regions.size(); region++) {
        for (int t = 0; t < STEPS; t++) {
          LocalDate date = FIRST_SUNDAY.plusDays(t * step - (whole.contains("<week-mmwr") ? 1 : 0));
          double value = count(Objects.requireNonNull(LETTERS.get(signal)), region, t);
          truth.put(Read.key(regions.get(region), date, signal), value);
        }
      }
    }
    Read read = Read.of(text.getBytes(UTF_8), "feed", options);
    assertThat(read.cells().equals(truth))
        .as(
            "%s: %s, first %s",
            lines.get(0), read.report(), read.observations().stream().findFirst())
        .isTrue();
  }

  /** Repeats the lines that have placeholders, for each date and region. */
  private static String fill(List<String> body, List<String> regions, int step) {
    List<String> rows = body.stream().filter(line -> PLACEHOLDER.matcher(line).find()).toList();
    List<String> lines = new ArrayList<>(body.subList(0, body.indexOf(rows.get(0))));
    int end = lines.size() + rows.size();
    for (int t = 0; t < STEPS; t++) {
      for (int region = 0; region < regions.size(); region++) {
        for (String row : rows) {
          StringBuilder line = new StringBuilder();
          Matcher matcher = PLACEHOLDER.matcher(row);
          while (matcher.find()) {
            matcher.appendReplacement(line, cell(matcher.group(1), region, t, step));
          }
          lines.add(matcher.appendTail(line).toString());
        }
      }
    }
    lines.addAll(body.subList(end, body.size()));
    return String.join("\n", lines).replace("\\t", "\t").replace(",\n]", "\n]");
  }

  private static String cell(String name, int region, int t, int step) {
    LocalDate date = FIRST_SUNDAY.plusDays((long) t * step);
    String[] parts = name.split(" ", 2);
    return switch (parts[0]) {
      case "r" -> REGIONS.get(region);
      case "code" -> String.valueOf(11 + region);
      case "row" -> String.valueOf(t + 1);
      case "d" -> format(date, parts.length > 1 ? parts[1] : "yyyy-MM-dd");
      case "later" -> date.plusDays(1).toString();
      case "ms" -> String.valueOf(date.toEpochDay() * 86_400_000);
      case "week", "week-mmwr" -> String.format(Locale.ROOT, "%02d", 5 + t);
      case "monday" -> date.minusDays(6).toString();
      case "saturday" -> date.minusDays(1).toString();
      case "f" -> String.valueOf(count("c", region, t) / 8.0 + 0.0625);
      case "c1" -> String.valueOf(count("c", region, t) - count("u", region, t));
      case "c2" -> String.valueOf(count("u", region, t));
      default -> String.valueOf(count(name, region, t));
    };
  }

  private static String format(LocalDate date, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(date);
  }

  /** A noisy wave for each small letter, and its running total for the capital. */
  private static int count(String letter, int region, int t) {
    if (Character.isUpperCase(letter.charAt(0))) {
      String daily = letter.toLowerCase(Locale.ROOT);
      return IntStream.rangeClosed(0, t).map(day -> count(daily, region, day)).sum();
    }
    double size = "xu".contains(letter) ? 15 : "ah".contains(letter) ? 70 : 400;
    size *= letter.equals("v") ? 10 : 1;
    double mean = size * (1 + region) * (1 + 0.5 * Math.sin(t / 6.0));
    Random random = new Random(letter.hashCode() * 1_000_003L + region * 7919L + t * 104_729L);
    return (int) Math.max(0, mean + Math.sqrt(mean) * random.nextGaussian());
  }
}

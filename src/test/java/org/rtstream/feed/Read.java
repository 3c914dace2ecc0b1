package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What the reader made of a feed. */
record Read(List<Observation> observations, ReadReport report) {
  /** Reads text, with options written as {@code name=value}. */
  static Read of(String text, String... options) {
    return of(text.getBytes(UTF_8), "feed", options);
  }

  static Read of(byte[] bytes, String name, String... options) {
    FeedOptions all = FeedOptions.defaults().withToday(LocalDate.of(2026, 12, 1));
    for (String option : options) {
      String[] pair = option.split("=", 2);
      all = all.with(pair[0], pair[1]);
    }
    List<Observation> observations = new ArrayList<>();
    ReadReport report =
        FeedReader.read(new ByteArrayInputStream(bytes), name, all, observations::add);
    return new Read(observations, report);
  }

  /** Every value by region, date and signal, once no row is known to be bad. */
  Map<String, Double> cells() {
    assertThat(report.rejected()).isEmpty();
    Map<String, Double> cells = new TreeMap<>();
    for (Observation value : observations) {
      String age = value.age().equals(Observation.ALL_AGES) ? "" : " aged " + value.age();
      String stamp = value.reportedOn() == null ? "" : " as of " + value.reportedOn();
      String key = key(value.series().toString(), value.date(), value.signal()) + age + stamp;
      assertThat(cells.put(key, value.value())).as("a second value of " + key).isNull();
    }
    return cells;
  }

  static String key(String region, LocalDate date, String signal) {
    return region + " " + date + " " + signal;
  }

  List<Double> values(String signal) {
    return observations.stream()
        .filter(value -> value.signal().equals(signal))
        .map(Observation::value)
        .toList();
  }

  List<String> dates() {
    return observations.stream().map(value -> value.date().toString()).distinct().toList();
  }

  String warnings() {
    return String.join("\n", report.warnings());
  }
}

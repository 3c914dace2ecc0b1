package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.rtstream.settings.Section;
import org.rtstream.testing.StoredCounts;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.tools.Csv;

class ExportsTest {
  private static final FeedOptions MAPPED =
      FeedOptions.from(
              Section.of(Map.of("columns", Map.of("cases_total", "cases"), "disease", "rsv")))
          .withExtraSignals(Configuration.defaults().extraSignals());

  private static List<Observation> read(String text, FeedOptions options) {
    List<Observation> read = new ArrayList<>();
    FeedReader.read(new ByteArrayInputStream(text.getBytes(UTF_8)), "export", options, read::add);
    return read;
  }

  @Test
  void anyStoredCounts_comeBackFromJsonAndFromCsv_whateverTheSettingsMap() {
    for (long seed = 0; seed < 40; seed++) {
      List<Observation> stored = Messages.inRows(StoredCounts.of(seed));
      StringJoiner json = new StringJoiner(",\n", "[", "]\n");
      Messages.write(stored, (series, message) -> json.add(message));
      List<String> columns =
          Exports.columns(stored.stream().map(Observation::signal).distinct().toList());
      StringBuilder csv = new StringBuilder(Csv.line(columns));
      Exports.rows(stored, columns).forEach(row -> Csv.append(csv, row));

      for (String export :
          List.of(
              json.toString(), csv.toString(), "\uFEFF" + csv.toString().replace("\n", "\r\n"))) {
        List<Observation> read = read(export, MAPPED);
        assertThat(read).as("seed %d", seed).hasSameSizeAs(stored);
        assertThat(Set.copyOf(read)).as("seed %d", seed).isEqualTo(Set.copyOf(stored));
      }
    }
  }

  @Test
  void anAgencysFileWithTheSameHeader_isStillInterpreted() {
    String csv =
        "region,disease,date,age,days,reported_on,cases\nA,,13.03.2024,,,,5\nA,,14.03.2024,,,,3\n";

    assertThat(read(csv, FeedOptions.defaults())).map(Observation::value).containsExactly(5.0, 3.0);
  }
}

package org.rtstream.stream.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.testing.Api;
import org.rtstream.tracking.Alert;

class AlertMessageTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ABOVE | 0.95 | 1.3 | Infections in Avon are growing          | above 1 with a probability of 95%.
          ABOVE | 0.8  | 1.1 | Infections in Avon are likely growing   | above 1 with a probability of 80%.
          BELOW | 0.2  | 0.9 | Infections in Avon are likely declining | below 1 with a probability of 80%.
          BELOW | 0.7  | 1.1 | The alert for Avon has ended            | above 1 with a probability of 70%.
          ABOVE | 0.3  | 0.9 | The alert for Avon stands               | above 1 with a probability of 30%.
          """)
  void sentence_neverContradictsItsR(
      Alert.State state, double probability, double r, String opening, String ending) {
    Alert alert =
        new Alert(new SeriesKey("Avon", ""), LocalDate.of(2024, 3, 1), state, probability, r);
    byte[] body = AlertMessage.of(ResultRecords.alert(alert), name -> name, null).body();
    assertThat(Api.json(new String(body, UTF_8)).path("text").asText())
        .startsWith(opening + ", as of 2024-03-01")
        .endsWith(ending);
  }
}

package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MessageFramingTest {
  private static final String PLAIN = "{\"region\":\"A\",\"date\":\"2024-03-01\",\"cases\":12}";
  private static final String REGISTRY = "\0\0\0\0\7";

  private static List<Observation> parse(String record) {
    return new Messages(Set.of()).parse(record.getBytes(ISO_8859_1), LocalDate.of(2024, 4, 1));
  }

  @Test
  void jsonFromARegistrySerializerOrFromConnect_isRead() {
    String byDayNumber = PLAIN.replace("\"2024-03-01\"", "19783");
    String schema =
        """
        {"type":"struct","fields":[{"type":"int32","name":"org.apache.kafka.connect.data.Date","field":"date"}]}\
        """;

    assertThat(parse(REGISTRY + PLAIN)).isEqualTo(parse(PLAIN));
    assertThat(parse(REGISTRY + byDayNumber)).isEqualTo(parse(PLAIN));
    assertThat(parse("{\"schema\":" + schema + ",\"payload\":" + byDayNumber + "}"))
        .isEqualTo(parse(PLAIN));
    assertThat(parse("{ \"payload\":" + PLAIN + ",\"schema\":null}")).isEqualTo(parse(PLAIN));
    assertThatThrownBy(() -> parse(byDayNumber)).hasMessageContaining("a real date");
    assertThatThrownBy(() -> parse("{\"schema\":null,\"payload\":null}"))
        .hasMessageContaining("payload");
  }

  @Test
  void avroAndProtobuf_areRejectedByName() {
    assertThatThrownBy(() -> parse(REGISTRY + "\nDE-BY\30")).hasMessageContaining("Avro");
    assertThatThrownBy(() -> parse(REGISTRY + "\0\n\5DE-BY")).hasMessageContaining("Protobuf");
    assertThatThrownBy(() -> parse("Obj\1\4\24avro.codec")).hasMessageContaining("Avro");
  }

  @Test
  void publicationBeforeTheDate_isRejected_unlessTheWeekWasStillRunning() {
    String early = PLAIN.replace("}", ",\"reported_on\":\"2024-02-27\"}");

    assertThatThrownBy(() -> parse(early)).hasMessageContaining("is before the date");
    assertThat(parse(early.replace("}", ",\"days\":7}"))).hasSize(1);
    assertThat(new Messages(Set.of()).parseRestored(early.getBytes(UTF_8))).hasSize(1);
  }
}

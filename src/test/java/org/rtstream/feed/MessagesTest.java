package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;

class MessagesTest {
  private static final LocalDate TODAY = LocalDate.of(2024, 3, 10);

  private static List<Observation> parse(String message) {
    return new Messages(Set.of()).parse(message.getBytes(UTF_8), TODAY);
  }

  @Test
  void parse_readsEveryField() {
    SeriesKey series = new SeriesKey("9", "rsv");
    LocalDate date = LocalDate.of(2024, 3, 1);
    assertThat(
            parse(
                """
                {"region": 9, "disease": " rsv", "date": "2024-03-01", "age": "80+", "days": 7,
                 "reported_on": "2024-03-10", "cases": 12, "deaths": null}\
                """))
        .containsExactly(
            new Observation(series, "80+", date, "cases", 12, 7, TODAY),
            new Observation(series, "80+", date, "deaths", Double.NaN, 7, TODAY));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'region':'A','date':                                 | not valid JSON
          [{'region':'A','date':'2024-03-01','cases':1}]        | one JSON object
          {'region':'A','date':'2024-03-01','cases':1} {}       | more follows
          {'date':'2024-03-01','cases':1}                       | region is missing
          {'region':'A','cases':1}                              | date is missing
          {'region':'A','date':'2024-03-01'}                    | no count
          {'region':'A','date':'2023-02-29','cases':1}          | a real date
          {'region':'A','date':'2024-+3-01','cases':1}          | a real date
          {'region':'A','date':'2024-03-12','cases':1}          | in the future
          {'region':'A','date':'0224-03-01','cases':1}          | is before
          {'region':'A','date':'2024-03-01','casse':1}          | did you mean "cases"
          {'region':'A','date':'2024-03-01','cases':'many'}     | cases is "many"
          {'region':'A','date':'2024-03-01','cases':[[1]]}      | nested
          {'region':'A','date':'2024-03-01','cases':1e999}      | at most
          {'region':'A','date':'2024-03-01','cases':1,'cases':2} | twice
          {'region':'A','date':'2024-03-01','days':0,'cases':1} | whole number
          {'region':'A\\nB','date':'2024-03-01','cases':1}      | control character
          """)
  void parse_namesTheFault(String message, String reason) {
    assertThatThrownBy(() -> parse(message.replace('\'', '"')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @Property(tries = 200, seed = "1")
  void write_isReadBack(@ForAll long seed) {
    Random random = new Random(seed);
    List<Observation> sent = new ArrayList<>();
    for (int i = 0; i < 20; i++) {
      sent.add(
          new Observation(
              new SeriesKey(
                  random.nextInt(4) > 0 ? "東京 \"x\\" : "B", random.nextInt(4) > 0 ? "" : "rsv"),
              random.nextInt(4) > 0 ? Observation.ALL_AGES : "0-4",
              TODAY.minusDays(random.nextInt(2)),
              Signal.fieldNames().get(random.nextInt(4)),
              random.nextInt(5) == 0 ? Double.NaN : random.nextInt(-50, 5000) / 3.0,
              random.nextInt(4) > 0 ? 0 : 7,
              random.nextInt(4) > 0 ? null : TODAY));
    }
    List<Observation> read = new ArrayList<>();
    Messages.write(sent, (series, message) -> read.addAll(parse(message)));
    assertThat(read).isEqualTo(sent);
  }
}

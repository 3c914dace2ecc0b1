package org.rtstream.tracking;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;

/** Signals that are no counts, from messages through the store to what a model is given. */
class MeasuredTracksTest {
  private static final LocalDate TODAY = LocalDate.of(2024, 6, 1);
  private static final SeriesKey SERIES = new SeriesKey("Avon", "");

  @Test
  void wastewater_isConcentrationTimesFlow_andAMissingFlowIsTheMedian() {
    Track track =
        counts(
                "1 'wastewater':10,'flow':2",
                "2 'wastewater':20,'flow':9",
                "3 'wastewater':30,'flow':3",
                "4 'wastewater':40")
            .track("wastewater");
    assertThat(track.values()).containsExactly(new double[] {20, 180, 90, 120}, within(1e-9));
    assertThat(track.intervals().upper()).containsExactly(track.intervals().lower());
  }

  @Test
  void nonDetects_areCensoredAtTheirLimit() {
    Track track =
        counts(
                "1 'wastewater':0",
                "2 'wastewater':80",
                "3 'wastewater':0",
                "4 'wastewater':'<500'",
                "5 'wastewater':25,'below_lod':true,'lod':50,'flow':1",
                "6 'wastewater':30,'lod':60")
            .track("wastewater");
    assertThat(track.values()[0]).isNaN();
    assertThat(Arrays.copyOfRange(track.intervals().upper(), 1, 6))
        .containsExactly(new double[] {80, 80, 500, 50, 60}, within(1e-9));
    assertThat(Arrays.copyOfRange(track.intervals().lower(), 2, 6)).containsOnly(0);
  }

  @Test
  void aLowestValueThatKeepsComing_isAStandIn() {
    Track track =
        counts(
                "1 'wastewater':500",
                "2 'wastewater':900",
                "3 'wastewater':500",
                "4 'wastewater':500,'flow':1")
            .track("wastewater");
    assertThat(track.intervals().lower()[3]).isZero();
    assertThat(track.intervals().upper()[3]).isCloseTo(500, within(1e-9));
  }

  @Test
  void targetsAreAveraged_butSitesAndLaboratoriesAreKeptApart() {
    Counts counts =
        counts(
            "1 'site':'North','target':'N1','wastewater':4",
            "1 'site':'North','target':'N2','wastewater':9",
            "1 'site':'South','wastewater':7,'cases':3",
            "2 'site':'South','lab':'B','wastewater':70");
    assertThat(counts.tracks().stream().map(track -> track.signal() + " " + track.age()))
        .containsExactly(
            "cases all",
            "wastewater North",
            "wastewater South",
            "wastewater South (B)",
            "wastewater all");
    assertThat(counts.track("wastewater", "North").values()[0]).isCloseTo(6, within(1e-9));
  }

  @Test
  void percentages_coverTheirWeekAndTheirRounding() {
    Track track =
        counts(
                "1 'ed_visits_percent':0.12",
                "8 'ed_visits_percent':0",
                "15 'ed_visits_percent':0.3")
            .track("ed_visits_percent");
    assertThat(track.spans()[7]).isEqualTo(7);
    assertThat(track.intervals().upper()[7]).isCloseTo(0.005, within(1e-12));
    assertThat(track.intervals().lower()[14]).isCloseTo(0.295, within(1e-12));
  }

  @Test
  void positives_withoutEnoughTests_areNoObservation() {
    Track track =
        counts(
                "1 'positives':2,'tests':9",
                "2 'positives':0,'tests':0",
                "3 'positives':4",
                "4 'positives':5",
                "4 'tests':3")
            .track("positives");
    assertThat(IntStream.range(0, 4).filter(track::reported)).containsExactly(0);
    assertThat(track.tests()[0]).isEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'ili_percent':100.5|ili_percent is 100.5; it must be a percentage",
        "'ili_rate':-1|ili_rate is -1",
        "'wastewater':5,'flow':-2|flow is -2",
        "'positives':8,'tests':7|positives is 8, which is more than the 7 tests",
        "'wastewater':5,'below_lod':'maybe'|below_lod is",
        "'wastewater':5,'age':'0-4'|wastewater has no age",
        "'cases':5,'site':'North'|belong to wastewater",
        "'wastewater':5,'target':'RSV A'|names a pathogen"
      })
  void impossibleValues_areRejectedByName(String fields, String reason) {
    assertThatThrownBy(() -> parse("1 " + fields)).hasMessageContaining(reason);
  }

  @Test
  void messages_areWrittenAsTheyWereRead() {
    List<Observation> sent =
        parse("1 'site':'North','lab':'A','target':'N1','wastewater':5.6e22,'flow':3,'cases':4");
    List<Observation> again = new ArrayList<>();
    Messages.write(
        sent,
        (series, text) -> again.addAll(new Messages(Set.of()).parse(text.getBytes(UTF_8), TODAY)));
    assertThat(again).isEqualTo(sent).hasSize(3);
  }

  /** Each message is a day of March and its fields. */
  private static Counts counts(String... messages) {
    History history = new History(SERIES);
    Arrays.stream(messages).forEach(message -> parse(message).forEach(history::put));
    return Preparation.counts(
        Configuration.defaults().settingsFor(SERIES), History.fromBytes(SERIES, history.toBytes()));
  }

  private static List<Observation> parse(String message) {
    String[] parts = message.split(" ", 2);
    String json =
        "{'region':'Avon','date':'"
            + LocalDate.of(2024, 3, Integer.parseInt(parts[0]))
            + "',"
            + parts[1]
            + "}";
    return new Messages(Set.of()).parse(json.replace('\'', '"').getBytes(UTF_8), TODAY);
  }
}

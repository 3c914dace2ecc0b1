package org.rtstream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.rtstream.model.Diseases;
import org.rtstream.settings.Section;
import org.rtstream.signal.Pathogen;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;

/** Layouts that invite a misreading, each as {@code check} reports it. */
class MisreadsTest {
  /** A row gives the file, its flags, the status, and what must be said and must not, by "&". */
  @ParameterizedTest(name = "{0} {1}")
  @CsvFileSource(
      resources = "misreads.csv",
      delimiter = '|',
      quoteCharacter = '`',
      numLinesToSkip = 1)
  void file(String file, @Nullable String flags, int status, String said) {
    List<Object> words = new ArrayList<>(List.of("check", Needs.shared(file)));
    words.addAll(flags == null ? List.of() : List.of(flags.split(" ")));
    Cli check = Cli.run(words.toArray());
    assertThat(check.status()).as(check.err()).isEqualTo(status);
    for (String text : said.split(" & ")) {
      if (text.startsWith("!")) {
        assertThat(check.out() + check.err()).doesNotContain(text.substring(1));
      } else {
        assertThat(check.out() + check.err()).contains(text);
      }
    }
  }

  @Test
  void weeksAsPackedDates_areDatedByTheirEnd() {
    String text = "WeekBeginning,WeekEnding,admissions\n20240101,20240107,5\n20240108,20240114,3";
    assertThat(Read.of(text).dates()).containsExactly("2024-01-07", "2024-01-14");
    assertThat(Read.of("Wochenbeginn;Fälle\n01.01.2024;5\n08.01.2024;3\n15.01.2024;4").dates())
        .containsExactly("2024-01-07", "2024-01-14", "2024-01-21");
  }

  @Test
  void subtypesOfInfluenza_areInfluenza() {
    assertThat(List.of("A(H3N2)", "A(H1N1)pdm09", "B/Victoria"))
        .allMatch(label -> Pathogen.namedIn(label) == Pathogen.INFLUENZA);
  }

  @Test
  void measuresInCapitals_areNoRegions() {
    FormsTest.refuses(
        "COUNTRY,DATE,SPEC_PROCESSED_NB,INF_A,INF_B,INF_ALL,RSV\nNorway,2024-01-07,90,5,2,7,1",
        "Name the counts with --column cases=HEADER");
  }

  @Test
  void consultationIncidence_isARate_andAsksForItsDisease() {
    Read read = Read.of("Kalenderwoche,ARE_Konsultationsinzidenz\n2024-W01,950\n2024-W02,1200");
    assertThat(read.values("ili_rate")).containsExactly(950.0, 1200.0);
    assertThat(read.warnings()).contains("--disease influenza");
  }

  @Test
  void regionWithOnlyUnreadLabels_isNamed() {
    String text =
        "date,country,indicator,value\n"
            + "2024-01-07,Avon,ILI rate,5.5\n"
            + "2024-01-07,Avon,ARI rate,50.5\n"
            + "2024-01-07,Cher,ARI rate,70.5";
    Read read = Read.of(text);
    assertThat(read.values("ili_rate")).containsExactly(5.5);
    assertThat(read.report().how()).contains("not read: \"ARI rate\"");
    assertThat(read.warnings()).contains("\"Cher\"", "--column 'ili_rate=ARI rate'");
    assertThat(Read.of(text, "column=ili_rate=ARI rate").values("ili_rate"))
        .containsExactly(50.5, 70.5);
  }

  @Test
  void weeklyValuesThatOnlyRise_areATotalOnceCountsWouldHaveFallen() {
    int[] total =
        IntStream.range(0, 30).map(week -> 5000 + 90 * week + week * week % 7 * 9).toArray();
    assertThat(Read.of(weekly("Hospitalisations", total)).values("admissions_total")).hasSize(30);
    int[] wave = {20, 23, 31, 36, 52, 61, 90, 131, 160, 240, 290, 410, 480, 610, 660, 740, 760};
    FormsTest.refuses(weekly("Hospitalisations", wave), "--column admissions_new=");
    FormsTest.refuses(
        weekly("Total Influenza Admissions", wave), "as a running total it rises by 740");
    assertThat(Read.of(weekly("new admissions", wave)).values("admissions")).hasSize(17);
    assertThat(Read.of(weekly("icu", wave)).values("icu")).hasSize(17);
  }

  @Test
  void agesAndSexesInOneColumn_areNotAddedTogether() {
    String text =
        "date,age,cases\n"
            + "2021-03-01,0-59,5\n"
            + "2021-03-01,60+,2\n"
            + "2021-03-01,Male,3\n"
            + "2021-03-01,Female,4";
    assertThat(Read.of(text).values("cases")).containsExactly(5.0, 2.0);
  }

  @Test
  void columnsOfPathogens_areDiseasesAndNoRegions() {
    assertThat(Read.of("date,Measles,Mumps\n2021-03-01,5,2").cells())
        .containsOnlyKeys("all (Measles) 2021-03-01 cases", "all (Mumps) 2021-03-01 cases");
    assertThat(Read.of("date,flu_cases,rsv_cases,flu_deaths\n2021-03-01,5,2,1").cells())
        .containsOnlyKeys(
            "all (influenza) 2021-03-01 cases",
            "all (influenza) 2021-03-01 deaths",
            "all (rsv) 2021-03-01 cases");
  }

  @Test
  void oneDiseaseInAHeader_doesNotRenameASeriesThatMayBeStored() {
    Read read = Read.of("date,flu_cases\n2021-03-01,5");
    assertThat(read.cells()).containsOnlyKeys("all 2021-03-01 cases");
    assertThat(read.warnings()).contains("--disease influenza");
  }

  @Test
  void presets_areThoseThatPathogensClaim() {
    for (Pathogen pathogen : Pathogen.values()) {
      List<String> warnings = new ArrayList<>();
      Diseases.read(Section.of("", Map.of()), pathogen.label() + " B", warnings);
      assertThat(warnings.isEmpty()).as(pathogen.label()).isEqualTo(pathogen.hasPreset());
    }
    assertThat(Pathogen.namedIn("Haemophilus influenza")).isNull();
  }

  @Test
  void hubverseTargetData_areKnownAsOfTheirRelease() {
    String text =
        "as_of,target,target_end_date,location,location_name,observation\n"
            + "2025-02-12,wk inc covid hosp,2025-02-08,01,Avon,90\n"
            + "2025-02-12,wk inc covid prop ed visits,2025-02-08,01,Avon,0.0123";
    assertThat(Read.of(text, "column=ed_visits_percent=wk inc covid prop ed visits").cells())
        .isEqualTo(
            Map.of(
                "Avon 2025-02-08 admissions as of 2025-02-12",
                90.0,
                "Avon 2025-02-08 ed_visits_percent as of 2025-02-12",
                1.23));
  }

  @Test
  void rowsOfALabelThatIsNotRead_needNoExplanation() {
    String text =
        "date,region,target,kind,value\n"
            + "2025-02-08,A,wk inc covid hosp,,90\n"
            + "2025-02-08,A,rate change,up,1\n"
            + "2025-02-08,A,rate change,down,0\n"
            + "2025-02-15,A,wk inc covid hosp,,70\n"
            + "2025-02-15,A,rate change,up,0\n"
            + "2025-02-15,A,rate change,down,1";
    assertThat(Read.of(text).values("admissions")).containsExactly(90.0, 70.0);
  }

  @Test
  void unevenReports_holdTheirGapOnlyIfTheirSizesSaySo() {
    int[] steps = {2, 1, 3, 2, 1, 3, 4, 1, 2, 5, 1, 3};
    assertThat(lastSpan(steps, true, Map.of())).isEqualTo(3);
    assertThat(lastSpan(steps, false, Map.of())).isEqualTo(1);
    assertThat(lastSpan(steps, true, Map.of("absent-days", "missing"))).isEqualTo(1);
  }

  private static int lastSpan(int[] steps, boolean sums, Map<String, ?> settings) {
    History history = new History(new SeriesKey("all", ""));
    Random random = new Random(1);
    LocalDate date = LocalDate.of(2021, 3, 1);
    for (int step : steps) {
      date = date.plusDays(step);
      history.put(
          Observation.of(
              history.series(), date, "cases", (sums ? step : 1) * (90 + random.nextInt(20))));
    }
    int[] spans =
        Preparation.counts(Configuration.of(settings).settingsFor(history.series()), history)
            .track("cases")
            .spans();
    return spans[spans.length - 1];
  }

  static String weekly(String header, int... values) {
    return IntStream.range(0, values.length)
        .mapToObj(week -> LocalDate.of(2024, 1, 6).plusWeeks(week) + "," + values[week])
        .collect(Collectors.joining("\n", "date," + header + "\n", ""));
  }
}

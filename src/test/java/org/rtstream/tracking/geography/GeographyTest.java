package org.rtstream.tracking.geography;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Run;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Histories;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.Configuration;

class GeographyTest {
  private static final String LAND =
      """
      region,name,parent,population,holidays
      land,The Land,,,DE-BY
      01,North,land,1000,
      02,South,land,"2,500",2024-03-01..2024-03-03
      """;
  private static final Path FEED =
      Scratch.file("feed.csv", Feeds.HEADER + rows("01") + rows("02") + rows("isle"));

  @Test
  void gaps_areFilledFromChildrenAndAncestors() {
    Geography geography = read(LAND);
    assertThat(geography.children("land")).containsExactly("01", "02");
    assertThat(geography.region("land").population()).isEqualTo(3500);
    assertThat(geography.region("01").holidays()).containsExactly("DE-BY");
    assertThat(geography.region("02").holidays()).containsExactly("2024-03-01..2024-03-03");
    assertThat(geography.region("isle").population()).isNaN();
  }

  @Test
  void spreadsheetAndGeoJson_giveTheSameRegions() {
    Geography sheet =
        read("Districts\n\nRegion;Parent;Population\n01;land;1.000\n02;land;2.500\nland;NA;\n");
    Geography shapes =
        read(
            """
            {"type": "FeatureCollection", "features": [
              {"id": "01", "properties": {"parent": "land", "population": 1000.0}, "geometry": null},
              {"properties": {"region": "02", "parent": "land", "population": 2500},
               "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [0, 1], [0, 0]]]}}]}
            """);
    assertThat(shapes.region("01")).isEqualTo(sheet.region("01"));
    assertThat(shapes.region("land")).isEqualTo(sheet.region("land"));
    assertThat(shapes.region("02").shape()).contains("[1,0]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          region,parent/01,a/a,b/b,a              | a cycle: a in b in a
          region,parent/01,land/02,land/01,land   | "01" is listed twice
          region,parent/land,/01,land/02,lnad     | parent "lnad" of "02" is unknown; did you mean "land"?
          region,parent/land,/01,Land/02,Land     | parent "Land" of "01" is unknown
          region,population/01,many/02,5          | line 2 (01): the population is "many"
          region,population/01,1,000/02,5         | line 2 has more cells
          region,holidays/01,DE-XX/02,DE          | line 2 (01): holidays has "DE-XX"
          region,populaton/01,5/02,5              | did you mean "population"?
          code,parent/01,land/02,land             | needs a column "region"
          """)
  void fault_isRefusedByName(String file, String message) {
    Cli run =
        Cli.run("estimate", FEED, "--geography", Scratch.file("g.csv", file.replace('/', '\n')));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }

  @Test
  void estimate_addsTheParent_andLetsAStrangerRunAlone() throws Exception {
    Path settings =
        Files.writeString(Scratch.file("g.csv", LAND).resolveSibling("s.yaml"), "geography: g.csv");
    Cli all = Cli.run("estimate", FEED, "--config", settings);
    assertThat(all.rows().stream().map(row -> row.get("region")).distinct())
        .containsExactly("01", "02", "isle", "land");
    assertThat(all.err()).contains("the geography lacks isle, which runs alone");
    assertThat(only(all, "isle")).isEqualTo(only(Cli.run("estimate", FEED), "isle"));
    for (var asked : Map.of("north", "01", "land", "land").entrySet()) {
      Cli one = Cli.run("estimate", FEED, "--config", settings, "--region", asked.getKey());
      assertThat(one.rows()).isEqualTo(only(all, asked.getValue()));
      assertThat(one.err()).doesNotContain("has no region");
    }
  }

  @Test
  void feedWithCodesAndNames_isReadByThoseThatTheGeographyLists() {
    String rows =
        rows("01").replace("01,2", "01,North,2") + rows("02").replace("02,2", "02,South,2");
    Path feed = Scratch.file("feed.csv", "location,location_name,date,cases\n" + rows);
    Cli run = Cli.run("estimate", feed, "--geography", Scratch.file("g.csv", LAND));
    assertThat(run.rows().stream().map(row -> row.get("region")).distinct())
        .containsExactly("01", "02", "land");
  }

  @Test
  void populationAndHolidays_reachTheModel_andTheId() {
    SeriesKey north = new SeriesKey("01", "");
    var settings =
        Configuration.of(Map.of("geography", read(LAND), "holidays", "2024-02-02"))
            .settingsFor(north);
    Run run = settings.run(north);
    assertThat(run.population()).isEqualTo(1000);
    assertThat(settings.parent().run(new SeriesKey("land", "")).population()).isEqualTo(3500);
    // Epiphany is a holiday in Bavaria, but not in all Germany.
    assertThat(
            Histories.START
                .datesUntil(LocalDate.of(2024, 3, 1))
                .filter(run.holidays())
                .map(String::valueOf))
        .containsExactly("2024-01-01", "2024-01-06", "2024-02-02");
    var grown = Map.of("geography", read(LAND.replace("2,500", "2,600")), "holidays", "2024-02-02");
    assertThat(Configuration.of(grown).settingsFor(north).id()).isNotEqualTo(settings.id());
  }

  @ParameterizedTest
  @ValueSource(strings = {"sir", "sitr", "seir-age", "seir-asymptomatic", "seir-detection"})
  void population_standsInForACompartmentModelsOwn(String model) {
    SeriesKey south = new SeriesKey("02", "");
    Configuration plain = Configuration.of(Map.of("model", model)).with(read(LAND));
    Configuration stated =
        Configuration.of(Map.of("model", model, model, Map.of("population", 2500)))
            .with(read(LAND));
    Configuration other =
        Configuration.of(Map.of("model", model, model, Map.of("population", 9000)))
            .with(read(LAND));
    assertThat(plain.settingsFor(south).sharedId())
        .isEqualTo(stated.settingsFor(south).sharedId())
        .isNotEqualTo(other.settingsFor(south).sharedId());
  }

  @Test
  void holidayOnAWeekend_alsoCountsOnTheDayObserved() {
    Holidays us = new Holidays(List.of("us"));
    assertThat(
            LocalDate.of(2021, 12, 20)
                .datesUntil(LocalDate.of(2022, 1, 5))
                .filter(us)
                .map(String::valueOf))
        .containsExactly("2021-12-24", "2021-12-25", "2021-12-31", "2022-01-01");
  }

  private static List<Map<String, String>> only(Cli run, String region) {
    return run.rows().stream().filter(row -> row.get("region").equals(region)).toList();
  }

  private static String rows(String region) {
    return Feeds.rows(region, Histories.START, 0, 30, Feeds::growing);
  }

  private static Geography read(String text) {
    return GeographyReader.read(text.getBytes(StandardCharsets.UTF_8), "test");
  }
}

package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.feed.FormsTest.refuses;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How rows and columns become series. A bar stands for a line break. */
class LayoutsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,region,cases|2021-03-01,Avon,7|2021-03-01,Cher,9|2021-03-02,Avon,4|2021-03-02,Cher,5",
        "region,2021-03-01,2021-03-02|Avon,7,4|Cher,9,5",
        "region,X2021.03.01,X2021.03.02|Avon,7,4|Cher,9,5",
        "region,cases_2021-03-01,cases_2021-03-02|Avon,7,4|Cher,9,5",
        "region,20210301,20210302|Avon,7,4|Cher,9,5",
        "region,indicator,2021-03-01,2021-03-02|Avon,cases,7,4|Cher,cases,9,5|Avon,tests,70,40",
        "date, \"region\", \"cases\"|2021-03-01, \"Avon\", 7|2021-03-01, \"Cher\", 9|"
            + "2021-03-02, \"Avon\", 4|2021-03-02, \"Cher\", 5",
        "date,cases_Avon,cases_Cher|2021-03-01,7,9|2021-03-02,4,5",
        "date,region,metric,value|2021-03-01,Avon,cases,7|2021-03-01,Cher,cases,9|"
            + "2021-03-02,Avon,cases,4|2021-03-02,Cher,cases,5|2021-03-02,Cher,tests,50",
        "year,month,day,region,cases|2021,3,1,Avon,7|2021,3,1,Cher,9|2021,3,2,Avon,4|2021,3,2,Cher,5",
        "year,month,day,region,cases|2021,March,1,Avon,7|2021,March,1,Cher,9|2021,March,2,Avon,4|"
            + "2021,March,2,Cher,5",
        "date,region,sex,cases|2021-03-01,Avon,f,3|2021-03-01,Avon,m,4|2021-03-01,Avon,Total,7|"
            + "2021-03-01,Cher,f,9|2021-03-02,Avon,f,1|2021-03-02,Avon,m,3|2021-03-02,Cher,f,5"
      })
  void oneFeed_inManyLayouts(String text) {
    assertThat(read(text).cells())
        .isEqualTo(
            Map.of(
                "Avon 2021-03-01 cases", 7.0,
                "Avon 2021-03-02 cases", 4.0,
                "Cher 2021-03-01 cases", 9.0,
                "Cher 2021-03-02 cases", 5.0));
  }

  @Test
  void twoStrangeHeaders_areRegionsOnlyIfTheSignalIsGiven() {
    String text = "date,Avon,Cher\n2021-03-01,7,9";
    refuses(text, "--signal cases");
    assertThat(Read.of(text, "signal=cases").cells()).containsEntry("Cher 2021-03-01 cases", 9.0);
  }

  @Test
  void headersWithSignalAndDate_giveEachSignal() {
    Read read =
        read("county,Cases 3/13/21,Cases 3/14/21,Deaths 3/13/21,Deaths 3/14/21|Avon,7,4,2,1");
    assertThat(read.values("cases")).containsExactly(7.0, 4.0);
    assertThat(read.values("deaths")).containsExactly(2.0, 1.0);
  }

  @Test
  void serialsAcross_areDates() {
    assertThat(read("region,44256,44257,44258|Avon,7,4,6").dates()).startsWith("2021-03-01");
  }

  @Test
  void regionsSpelledAlike_arePointedOut() {
    assertThat(read("date,region,cases|2021-03-01,Avon,7|2021-03-02,AVON,4").warnings())
        .contains("spelled in two ways");
    assertThat(read("date,region,cases|2021-03-01,Z1-12,7|2021-03-02,Z11-2,4").warnings())
        .doesNotContain("spelled in two ways");
  }

  @Test
  void headerOfTwoRows_namesRegionAndSignal() {
    assertThat(read(",Avon,,Cher,|date,cases,deaths,cases,deaths|2021-03-01,7,1,9,2").cells())
        .hasSize(4)
        .containsEntry("Avon 2021-03-01 deaths", 1.0)
        .containsEntry("Cher 2021-03-01 cases", 9.0);
  }

  @Test
  void lineList_countsRowsAndFillsZeros() {
    Read read = read("id,onset date,age,sex|1,2021-03-01,34,f|2,2021-03-03,71,m|3,2021-03-03,8,f");
    assertThat(read.values("cases")).containsExactly(1.0, 0.0, 2.0);
  }

  @Test
  void lineList_withNonCases_needsTheLabelsThatCount() {
    String text =
        "id,date,result\n1,2021-03-01,positive\n2,2021-03-01,negative\n3,2021-03-02,negative\n"
            + "4,2021-03-03,positive\n5,2021-03-03,probable";
    refuses(text, "--column signal=result");
    assertThat(
            Read.of(text, "column=signal=result", "column=cases=positive+probable").values("cases"))
        .containsExactly(1.0, 0.0, 2.0);
    assertThat(Read.of(text, "column=cases=rows").values("cases")).containsExactly(2.0, 1.0, 2.0);
  }

  @Test
  void lineList_withCoordinates() {
    assertThat(read("row_id,date,latitude|1,2021-03-01,43.6|2,2021-03-01,44.1").values("cases"))
        .containsExactly(2.0);
  }

  @Test
  void totalAndUnknown_besideAgesOrSexes_areNoRegions() {
    assertThat(read("date,Male,Female,Unknown|2021-03-01,5,4,1").cells())
        .isEqualTo(Map.of("all 2021-03-01 cases", 10.0));
    assertThat(read("date,Male,Female,Total|2021-03-01,5,4,10").cells())
        .isEqualTo(Map.of("all 2021-03-01 cases", 10.0));
    assertThat(read("date,0-59,60+,Total|2021-03-01,5,4,10").cells())
        .hasSize(3)
        .containsEntry("all 2021-03-01 cases", 10.0);
  }

  @Test
  void lineList_ofDatesAlone() {
    assertThat(read("date|2021-03-01|2021-03-03|2021-03-03").values("cases"))
        .containsExactly(1.0, 0.0, 2.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,d0,d1,d2|2021-03-01,10,5,1|2021-03-02,12,4,",
        "date,d0,d1,d2|2021-03-01,10,15,16|2021-03-02,12,16,",
        "date,delay,cases|2021-03-01,0,10|2021-03-01,1,5|2021-03-01,2,1|2021-03-02,0,12|2021-03-02,1,4",
        "reference_date,report_date,confirm|2021-03-01,2021-03-01,10|2021-03-01,2021-03-02,15|"
            + "2021-03-01,2021-03-03,16|2021-03-02,2021-03-02,12|2021-03-02,2021-03-03,16",
        "date,2021-03-01,2021-03-02,2021-03-03|2021-03-01,10,15,16|2021-03-02,,12,16"
      })
  void triangles_giveWhatWasKnownOnEachDay(String text) {
    assertThat(read(text).cells())
        .isEqualTo(
            Map.of(
                "all 2021-03-01 cases as of 2021-03-01", 10.0,
                "all 2021-03-01 cases as of 2021-03-02", 15.0,
                "all 2021-03-01 cases as of 2021-03-03", 16.0,
                "all 2021-03-02 cases as of 2021-03-02", 12.0,
                "all 2021-03-02 cases as of 2021-03-03", 16.0));
  }

  @Test
  void localAndImported_addUpToCases() {
    Read read = read("dates,local,imported|2021-03-01,5,2|2021-03-02,3,0");
    assertThat(read.values("cases")).containsExactly(7.0, 3.0);
    assertThat(read.values("imported_cases")).containsExactly(2.0, 0.0);
  }

  @Test
  void ages_areKeptAndTheirTotalIsAll() {
    assertThat(read("date,age,cases|2021-03-01,0-59,5|2021-03-01,60+,2|2021-03-01,00+,7").cells())
        .containsEntry("all 2021-03-01 cases", 7.0)
        .containsEntry("all 2021-03-01 cases aged 60+", 2.0);
  }

  @Test
  void ages_thatOverlap_areNotCountedTwice() {
    Read read =
        read(
            "date,age,cases|2021-03-01,0-59,5|2021-03-01,60-79,2|2021-03-01,80+,1|2021-03-01,60+,3");
    assertThat(read.values("cases")).containsExactlyInAnyOrder(5.0, 2.0, 1.0);
  }

  @Test
  void repeats_countOnceOrAreNamed() {
    assertThat(read("date,cases|2021-03-01,5|2021-03-01,5").values("cases")).containsExactly(5.0);
    assertThat(read("date,cases|2021-03-01,5|2021-03-02,4|2021-03-01,6").report().rejected())
        .containsExactly(
            new ReadReport.Rejection(
                2, "line 4 repeats 2021-03-01 with another value of \"cases\""));
  }

  @Test
  void badRows_areListedByLine() {
    Read read =
        read(
            "date,cases|2021-03-01,5|2021-02-30,4|2021-03-03,many|2021-03-04,1,234|2121-03-05,2|"
                + "2021-03-06,3");
    assertThat(read.values("cases")).containsExactly(5.0, 3.0);
    assertThat(read.report().rejected().stream().map(ReadReport.Rejection::line))
        .containsExactly(3L, 4L, 5L, 6L);
  }

  @Test
  void columnInDoubt_listsTheCandidates() {
    String text = "date,pcr_positives,antigen_positives\n2021-03-01,5,2\n2021-03-02,3,1";
    refuses(text, "\"pcr_positives\", \"antigen_positives\"");
    assertThat(Read.of(text, "column=cases=pcr_positives+antigen_positives").values("cases"))
        .containsExactly(7.0, 4.0);
  }

  @Test
  void alternatives_takeTheFirstColumnThatHasAValue() {
    String text = "date,old,PCR+\n2021-03-01,5,\n2021-03-02,3,2\n2021-03-03,,4\n2021-03-04,,";
    assertThat(Read.of(text, "column=cases=old|PCR+").values("cases"))
        .containsExactly(5.0, 3.0, 4.0);
  }

  @Test
  void oneSignalPerFile_isToldByNameOrOption() {
    byte[] bytes = "date,value\n2021-03-01,5".getBytes(UTF_8);
    assertThat(Read.of(bytes, "data/deaths.csv").values("deaths")).containsExactly(5.0);
    assertThat(Read.of(bytes, "deaths.csv", "signal=icu").values("icu")).containsExactly(5.0);
  }

  @Test
  void options_selectRegionsAndDates() {
    String text = "region,2021-03-01,2021-03-02,2021-03-03|Avon,7,4,6|Cher,9,5,8";
    assertThat(read(text, "region=cher", "from=2021-03-02", "to=2021-03-02").cells())
        .isEqualTo(Map.of("Cher 2021-03-02 cases", 5.0));
  }

  private static Read read(String text, String... options) {
    return Read.of(text.replace('|', '\n'), options);
  }
}

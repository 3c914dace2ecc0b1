package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.settings.InputException;

/** Spellings of dates and numbers, encodings and shapes of JSON. */
class FormsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2021-03-14",
        "2021/3/14",
        "2021.03.14",
        "14.03.2021",
        "14.3.21",
        "14/03/2021",
        "3/14/21",
        "14-Mar-21",
        "14MAR2021",
        "March 14th, 2021",
        "Sun, 14 Mar 2021 00:00:00 GMT",
        "Sun Mar 14 00:00:00 CET 2021",
        "14. März 2021",
        "14 de marzo de 2021",
        "2021年3月14日",
        "令和3年3月14日",
        "2021-03-14T23:59:59+09:00",
        "2021-03-14T00:00:00.000Z",
        "2021/03/14 00:00:00+00",
        "14MAR2021:00:00:00",
        "3/14/2021 5:00 PM",
        "20210314",
        "44269",
        "44269.75",
        "1615680000",
        "1615680000000",
        "2021-03-08 - 2021-03-14",
        "2021-W10",
        "2021W10"
      })
  void dates_inAnySpelling(String text) {
    assertThat(Read.of("date\tcases\n" + text + "\t5\n").dates()).containsExactly("2021-03-14");
  }

  @Test
  void dates_orderComesFromTheWholeColumn() {
    assertThat(Read.of("date,cases\n12/03/2021,5\n13/03/2021,4\n14/03/2021,6").dates())
        .startsWith("2021-03-12");
    assertThat(Read.of("date,cases\n03/12/2021,5\n03/13/2021,4\n03/14/2021,6").dates())
        .startsWith("2021-03-12");
  }

  @Test
  void dates_inDoubt_askForTheOrder() {
    String text = "date,cases\n01/02/2021,5\n02/02/2021,4\n03/02/2021,6";
    refuses(text, "--date-order dmy");
    assertThat(Read.of(text, "date-order=mdy").dates()).startsWith("2021-01-02");
  }

  @Test
  void dates_inBothOrders_areRefused() {
    refuses("date,cases\n13/02/2021,5\n02/14/2021,4", "write them in one way");
  }

  @Test
  void weeks_endOnSundayOrSaturday() {
    String text = "year,week,cases\n2021,1,5\n2021,2,4";
    assertThat(Read.of(text, "weeks=iso").dates()).containsExactly("2021-01-10", "2021-01-17");
    assertThat(Read.of(text, "weeks=mmwr").dates()).containsExactly("2021-01-09", "2021-01-16");
    assertThat(Read.of(text).warnings()).contains("--weeks");
    assertThat(Read.of(text).observations()).allMatch(value -> value.days() == 7);
  }

  @Test
  void weeks_aWeek53ShowsTheCalendar() {
    assertThat(Read.of("year,week,cases\n2014,52,5\n2014,53,4").dates()).endsWith("2015-01-03");
    assertThat(Read.of("year,week,cases\n2015,52,5\n2015,53,4").dates()).endsWith("2016-01-03");
  }

  @Test
  void numbersThatStartAgain_needTheirYear() {
    refuses("week,cases\n51,5\n52,4\n1,6\n2,3", "add a column of calendar years");
    refuses("day,cases\n30,5\n31,4\n1,6\n2,3", "start again at 1");
    refuses("month,cases\n2021-03,5\n2021-04,4", "daily or weekly counts");
  }

  @Test
  void dayNumbers_startOnTheStatedDay() {
    assertThat(Read.of("day,cases\n1,5\n3,4", "day-one=1918-09-01").dates())
        .containsExactly("1918-09-01", "1918-09-03");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        ";|1.234|987",
        ";|1.234,0|987,0",
        ";|1234,00|987,00",
        ";|1 234|987",
        ";|1'234|987",
        ",|\"1,234\"|987",
        ",|\"1,234.0\"|987.0",
        ",|1.234e3|9.87E+02",
        ",|１２３４|９８７"
      })
  void numbers_inAnySpelling(String separator, String large, String small) {
    String text = "date|cases\n2021-03-01|" + large + "\n2021-03-02|" + small;
    assertThat(Read.of(text.replace("|", separator)).values("cases"))
        .containsExactly(1234.0, 987.0);
  }

  @Test
  void numbers_inDoubt_askForTheMark() {
    String text = "date;cases\n2021-03-01;1,234\n2021-03-02;1,130";
    refuses(text, "--decimal");
    assertThat(Read.of(text, "decimal=point").values("cases")).containsExactly(1234.0, 1130.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", "n/a", "-", "–", ".", "X", "*", "<5", "< 10", "1-4", "NaN"})
  void missingAndWithheldValues_areNeverZero(String cell) {
    assertThat(Read.of("date,cases\n2021-03-01,7\n2021-03-02," + cell + "\n2021-03-03,0").cells())
        .isEqualTo(Map.of("all 2021-03-01 cases", 7.0, "all 2021-03-03 cases", 0.0));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,Zürich",
    "UTF-16,東京都",
    "UTF-16LE,Zürich",
    "UTF-16BE,Zürich",
    "windows-1252,Île-de-France",
    "Shift_JIS,東京都"
  })
  void encodings_areToldFromTheBytes(String encoding, String region) {
    byte[] bytes =
        ("date,region,cases\n2021-03-01," + region + ",7\n").getBytes(Charset.forName(encoding));
    assertThat(Read.of(bytes, "feed").cells()).containsOnlyKeys(region + " 2021-03-01 cases");
  }

  @Test
  void encodings_ofOtherScripts_mustBeNamed() {
    byte[] bytes =
        "date,region,cases\n2021-03-01,Москва,7\n".getBytes(Charset.forName("windows-1251"));
    assertThatThrownBy(() -> Read.of(bytes, "feed")).hasMessageContaining("--encoding");
    assertThat(Read.of(bytes, "feed", "encoding=windows-1251").cells())
        .containsOnlyKeys("Москва 2021-03-01 cases");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{'date':'2021-03-01','region':'A','cases':7},{'cases':'4','region':'A','date':'2021-03-02'}]",
        "{'date':'2021-03-01','region':'A','cases':7}\n"
            + "{'date':'2021-03-02','region':'A','cases':4}",
        "{'region':'A','n':2,'data':[{'date':'2021-03-01','cases':7},{'date':'2021-03-02','cases':4}]}",
        "{'region':'A','date':['2021-03-01','2021-03-02'],'cases':[7,4]}",
        "[['date','region','cases'],['2021-03-01','A',7],['2021-03-02','A',4]]",
        "{'columns':['date','region','cases'],'data':[['2021-03-01','A',7],['2021-03-02','A',4]]}",
        "{'date':{'0':'2021-03-01','1':'2021-03-02'},'region':{'0':'A','1':'A'},'cases':{'0':7,'1':4}}",
        "{'2021-03-01':{'region':'A','cases':7},'2021-03-02':{'region':'A','cases':4}}",
        "{'country':'A','timeline':{'cases':{'2021-03-01':7,'2021-03-02':4}}}"
      })
  void json_inAnyShape(String json) {
    assertThat(Read.of(json.replace('\'', '"')).cells())
        .isEqualTo(Map.of("A 2021-03-01 cases", 7.0, "A 2021-03-02 cases", 4.0));
  }

  @Test
  void json_nullWithdraws() {
    assertThat(Read.of("{\"region\":\"A\",\"date\":\"2021-03-01\",\"cases\":null}").observations())
        .singleElement()
        .matches(Observation::withdrawn);
  }

  @Test
  void whatIsNoTable_isNamed() {
    refuses("", "empty");
    refuses("<!DOCTYPE html><html></html>", "web page");
    refuses("[{\"date\":\"2021-03-01\",\"cases\":7}", "not valid JSON");
    refuses("date,cases\n2021-03-01,\"7\n2021-03-02,4\n2021-03-03,5\n", "not closed");
    byte[] packed = FeedWriter.gzip("date,cases\n2021-03-01,7\n".getBytes(UTF_8));
    assertThatThrownBy(() -> Read.of(Arrays.copyOf(packed, packed.length - 12), "feed"))
        .hasMessageContaining("cut short");
  }

  static void refuses(String text, String words) {
    assertThatThrownBy(() -> Read.of(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }
}

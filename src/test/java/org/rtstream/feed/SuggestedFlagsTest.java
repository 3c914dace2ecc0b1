package org.rtstream.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Needs;

/** Pastes every flag that a message suggests, as a user would. */
class SuggestedFlagsTest {
  private static final Pattern FLAG = Pattern.compile("(--[a-z-]+) ('[^']*'|[^\\s,;]*[^\\s,;.])");
  private static final Pattern NO_VALUE =
      Pattern.compile("HEADER|LABEL|NAME|DATE|^(settles|accepts)$");

  @TempDir Path folder;

  /** A feed, and what is reported once the first suggestion is followed. A bar is a line break. */
  static Stream<Arguments> feeds() {
    return Stream.of(
        Arguments.of(
            "date,cases|01/02/2021,5|02/02/2021,4|03/02/2021,6", "from 2021-02-01 to 2021-02-03"),
        Arguments.of("date;cases|2021-03-01;1,234|2021-03-02;1,130", "sum 2364"),
        Arguments.of("SE,casos|202412,5|202413,4", "from 2024-03-23"),
        Arguments.of("year,week,cases|2021,1,5|2021,2,4", "from 2021-01-10"),
        Arguments.of(
            "onset,specimen,cases|2021-03-01,2021-03-03,5|2021-03-02,2021-03-04,4",
            "from 2021-03-03"),
        Arguments.of(
            "opened,closed,cases|2021-03-01,2021-03-03,5|2021-03-02,2021-03-04,4",
            "from 2021-03-01"),
        Arguments.of("date,pcr positives,antigen positives|2021-03-01,5,2|2021-03-02,3,1", "sum 8"),
        Arguments.of("date,Avon,Cher|2021-03-01,7,9", "series: 2"),
        Arguments.of(
            "date,ward,cases|2021-03-01,A,7|2021-03-01,B,9|2021-03-02,A,1|2021-03-02,B,2",
            "sum 19"),
        Arguments.of(
            "date,region,type,lab,cases|2021-03-01,A,x,p,1|2021-03-01,A,x,q,2|2021-03-01,A,y,p,4|2021-03-01,A,y,q,8",
            "sum 15"),
        Arguments.of(
            "date,province,region,cases|2021-03-01,A,U,1|2021-03-01,B,U,2|2021-03-01,C,L,4",
            "series: 1"),
        Arguments.of(
            "date,cases,copies per day|2021-03-01,5,1e12|2021-03-02,4,2e12",
            "wastewater: 2 samples"),
        Arguments.of(
            "date,cases,ILI %|2021-03-01,5,2.5%|2021-03-02,4,1.5%", "ili_percent: 2 reports"),
        Arguments.of("date,positives,tests|2021-03-01,5,50|2021-03-02,4,60", "sum 9 of 110 tests"),
        Arguments.of("date,value|2021-03-01,0.02|2021-03-08,0.03", "highest 3 on"),
        Arguments.of(
            "date,ward,wastewater|2021-03-01,A,7|2021-03-01,B,9|2021-03-02,A,1|2021-03-02,B,2",
            "series: 2"),
        Arguments.of(
            "date,weekly cases|2021-03-04,70|2021-03-05,64|2021-03-06,68|2021-03-07,61", "sum 68;"),
        Arguments.of(
            "date,cumulative cases|2021-03-01,9|2021-03-02,2|2021-03-03,8|2021-03-04,1", "sum 20"),
        Arguments.of(
            MisreadsTest.weekly("Hospitalisations", 200, 215, 290, 540, 800, 1250), "sum 3295"));
  }

  @ParameterizedTest
  @MethodSource("feeds")
  void firstSuggestion_givesTheRightResult_andEveryOtherIsAccepted(String text, String expected)
      throws IOException {
    Path file = Files.writeString(folder.resolve("feed.csv"), text.replace('|', '\n'));
    List<Cli> results = pasteEach(file);
    assertThat(results).isNotEmpty();
    assertThat(results.get(0).out()).contains(expected);
  }

  @Test
  void everySuggestionForAnAwkwardFile_isAccepted() throws IOException {
    int pasted = 0;
    try (Stream<Path> files = Files.list(Needs.shared("cases/feeds"))) {
      for (Path file : files.filter(path -> !path.toString().endsWith(".md")).toList()) {
        pasted += pasteEach(file).size();
      }
    }
    assertThat(pasted).isGreaterThan(10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--weeks iso",
        "--date-order dmy",
        "--day-one 2021-01-01",
        "--decimal comma",
        "--sheet one",
        "--signal deaths",
        "--column site=other",
        "--column flow=other",
        "--column cases=absent"
      })
  void flagWithoutEffect_isPointedOut(String flag) throws IOException {
    Path file = Files.writeString(folder.resolve("feed.csv"), "date,cases,other\n2021-03-01,5,3");
    String[] words = flag.split(" ");
    assertThat(Cli.run("check", file, words[0], words[1]).out()).contains(flag + " has no effect");
  }

  @Test
  void amongSeveralFiles_aFlagNeedsAnEffectInOne() throws IOException {
    Path cases = Files.writeString(folder.resolve("a.csv"), "date,cases\n2021-03-01,5");
    Path loads = Files.writeString(folder.resolve("b.csv"), "date,x,y\n2021-03-01,5,6");
    assertThat(Cli.run("check", cases, loads, "--column", "wastewater=y", "--weeks", "iso").out())
        .contains("cases: 1 report", "wastewater: 1 sample", "--weeks iso has no effect")
        .doesNotContain("=y has no effect");
  }

  @Test
  void columnGivenTwice_isRefused() {
    assertThatThrownBy(() -> Read.of("", "column=cases=a", "column=cases=b"))
        .hasMessageContaining("given twice");
  }

  private static List<Cli> pasteEach(Path file) {
    Cli first = Cli.run("check", file);
    List<Cli> results = new ArrayList<>();
    for (MatchResult flag : FLAG.matcher(first.out() + first.err()).results().toList()) {
      if (!NO_VALUE.matcher(flag.group(2)).find()) {
        Cli again = Cli.run("check", file, flag.group(1), flag.group(2).replace("'", ""));
        assertThat(again.status()).as("%s %s: %s", file, flag.group(), again.err()).isZero();
        assertThat(again.out())
            .as("%s %s", file, flag.group())
            .doesNotContain("has no effect", flag.group());
        results.add(again);
      }
    }
    return results;
  }
}

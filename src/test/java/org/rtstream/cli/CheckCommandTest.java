package org.rtstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rtstream.testing.Cli;

/** What the commands say of a feed: how it was read, what is odd in it, and why it is refused. */
class CheckCommandTest {
  private static final LocalDate MONDAY = LocalDate.of(2021, 3, 1);

  @TempDir Path folder = Path.of("");

  @Test
  void steadyCounts_haveNothingOdd() throws IOException {
    Path file = feed("cases", 60, day -> 100);
    assertThat(Cli.run("check", file).out())
        .contains(
            "sum 6000; highest 100 on 2021-03-01\n\nin short\n  series: 1 (all)\n",
            "signal cases, each value covers one day",
            "timings: generation time mean 3.6")
        .endsWith("left unread: no column\n");
    assertThat(Cli.run("estimate", file).err()).doesNotContain("odd", "warning");
  }

  @Test
  void gaps_areFound() throws IOException {
    assertThat(check("cases", 40, day -> day >= 10 && day < 13 ? "" : 100))
        .contains("3 days without a report, from 2021-03-11");
  }

  @Test
  void weeklyRhythm_isFound() throws IOException {
    assertThat(check("cases", 56, day -> day % 7 == 6 ? 40 : day % 7 == 1 ? 160 : 100))
        .contains("from 40% of the mean on Sundays to 160% on Tuesdays");
  }

  @Test
  void stalledSignal_isFound() throws IOException {
    assertThat(check("cases", 50, day -> day < 30 ? 100 : 0))
        .contains("nothing new after 2021-03-30");
  }

  @Test
  void backlog_isNamedByEveryCommand() throws IOException {
    Path file = feed("cases", 40, day -> day == 30 ? 18_000 : 300);
    String finding = "1 likely backlog, 18000 on 2021-03-31";
    assertThat(Cli.run("check", file).out()).contains(finding);
    assertThat(Cli.run("estimate", file).err()).contains(finding);
    assertThat(Cli.run("forecast", file).err()).contains(finding);
  }

  @Test
  void excludedDate_isNoLongerOdd() throws IOException {
    Path file = feed("cases", 40, day -> day == 30 ? 18_000 : 300);
    Path config = Files.writeString(folder.resolve("c.yaml"), "exclude: [2021-03-31]");
    assertThat(Cli.run("check", file, "--config", config).out())
        .contains("sum 11700")
        .doesNotContain("backlog");
  }

  @Test
  void fallingTotal_isAcceptedAndFlagged() throws IOException {
    int[] totals = {100, 130, 125, 160, 190, 230, 255, 290, 320, 345};
    assertThat(check("cases_total", totals.length, day -> totals[day]))
        .contains("1 downward correction, -5 on 2021-03-03");
  }

  @Test
  void countsUnderATotalsName_areRefused() throws IOException {
    int[] counts = {9, 4, 7, 3, 8, 5};
    assertRefused(
        Cli.run("estimate", feed("cases_total", counts.length, day -> counts[day])),
        "does not look like a running total");
  }

  @Test
  void totalUnderADailyName_isCaught() throws IOException {
    assertThat(check("cases", 40, day -> 500 + 100 * day + day * day % 7 * 9))
        .contains("read as a running total");
    assertRefused(
        Cli.run("estimate", feed("new_cases", 40, day -> 100 * (day + 1))),
        "--column cases_total=new_cases");
  }

  @Test
  void doublingCounts_areNoTotal() throws IOException {
    assertThat(check("cases", 30, day -> Math.round(2 * Math.pow(2, day / 3.0))))
        .contains("highest 1625 on 2021-03-30");
  }

  @Test
  void rates_bringAWarning() throws IOException {
    Cli run = Cli.run("estimate", feed("cases", 30, day -> 3.5 + day % 4 * 0.7));
    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("look like rates", "intervals");
  }

  @Test
  void headerAlone_isAnError() throws IOException {
    assertRefused(Cli.run("estimate", feed("cases", 0, day -> 0)), "a header but no rows");
  }

  @Test
  void threeRows_sayHowManyDaysAreNeeded() throws IOException {
    Cli run = Cli.run("estimate", feed("cases", 3, day -> 20 - day));
    assertThat(run.rows()).hasSize(3).allMatch(row -> "not estimated".equals(row.get("trend")));
    assertThat(run.err()).containsPattern("\\d+ days of counts are needed");
  }

  @Test
  void rowWithoutADate_stopsUnlessSkipped() throws IOException {
    Path file = feed("cases", 30, day -> 100);
    Files.writeString(file, Files.readString(file) + ",100\n");
    assertRefused(Cli.run("estimate", file), "line 32: it has no date");
    assertThat(Cli.run("check", file).status()).isEqualTo(2);
    assertThat(Cli.run("estimate", file, "--skip-bad-rows").rows()).hasSize(30);
  }

  @Test
  void mappingInTheSettings_needsNoFlagAndYieldsToOne() throws IOException {
    Path file = folder.resolve("odd.csv");
    Files.writeString(file, "wann,wo,k1,k2\n01/02/2021,Avon,7,3\n02/02/2021,Avon,4,2\n");
    Path config =
        Files.writeString(
            folder.resolve("c.yaml"),
            "feed:\n  columns: {date: wann, region: wo, cases: k1}\n  date-order: dmy\n");
    assertThat(Cli.run("check", file, "--config", config).out())
        .contains("region Avon", "to 2021-02-02; sum 11");
    assertThat(Cli.run("check", file, "--config", config, "--column", "cases=k2").out())
        .contains("sum 5");
  }

  @Test
  void misspeltFeedSetting_suggestsTheRightOne() throws IOException {
    Path config = Files.writeString(folder.resolve("c.yaml"), "feed: {date-oder: dmy}");
    assertRefused(Cli.run("check", feed("cases", 3, day -> 1), "--config", config), "date-order");
  }

  @Test
  void filesOfOneSignalEach_areMergedAndOverlapsAreNamed() throws IOException {
    Path cases = feed("cases", 20, day -> 100);
    assertThat(Cli.run("check", cases, feed("deaths", 20, day -> 2)).out())
        .contains("sum 2000", "sum 40")
        .doesNotContain("warning");
    assertThat(Cli.run("estimate", cases, feed("new_cases", 20, day -> 7)).err())
        .contains("the later file wins");
  }

  private String check(String header, int days, IntFunction<Object> value) throws IOException {
    Cli run = Cli.run("check", feed(header, days, value));
    assertThat(run.status()).as(run.err()).isZero();
    return run.out();
  }

  private Path feed(String header, int days, IntFunction<Object> value) throws IOException {
    StringBuilder text = new StringBuilder("date," + header + "\n");
    for (int day = 0; day < days; day++) {
      text.append(MONDAY.plusDays(day)).append(',').append(value.apply(day)).append('\n');
    }
    return Files.writeString(folder.resolve(header + ".csv"), text);
  }

  private static void assertRefused(Cli run, String words) {
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(words);
  }
}

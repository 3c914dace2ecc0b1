package org.rtstream.tracking.hierarchy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.rtstream.testing.Histories.START;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Track;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;

class ChildrenSumTest {
  private static final SeriesKey PARENT = new SeriesKey("parent", "");
  private static final int DAYS = 70;

  @Test
  void completeChildren_addUpExactly_inAnyOrder() {
    Random random = new Random(1);
    double[] truth = new double[DAYS];
    List<History> children = new ArrayList<>();
    for (int i = 0; i < 9; i++) {
      int[] counts = random.ints(DAYS, 0, 1 + i * i * 10).toArray();
      IntStream.range(0, DAYS).forEach(day -> truth[day] += counts[day]);
      children.add(child("c" + i, "cases", day -> counts[day], day -> true));
    }
    History sum = sum(children.toArray(History[]::new));
    assertThat(cases(sum).values()).containsExactly(truth);
    Collections.shuffle(children, random);
    assertThat(sum(children.toArray(History[]::new)).toBytes()).isEqualTo(sum.toBytes());
  }

  @Test
  void childrenThatJoinLateSkipDaysOrLag_neverBendTheSum() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      History[] children = new History[6];
      double size = 0;
      for (int i = 0; i < children.length; i++) {
        double part = 100 + random.nextInt(900);
        int from = i < 3 ? 0 : random.nextInt(30);
        int to = DAYS - random.nextInt(10);
        children[i] =
            child(
                "c" + i,
                "cases",
                day -> Math.rint(part * wave(day)),
                day -> day >= from && day < to && random.nextInt(9) > 0);
        size += part;
      }
      List<Observation> sum = sum(children).observations();
      assertThat(sum).hasSizeGreaterThan(DAYS - 15);
      for (Observation one : sum) {
        assertThat(one.value())
            .isCloseTo(
                size * wave((int) (one.date().toEpochDay() - START.toEpochDay())),
                withinPercentage(1));
      }
    }
  }

  @Test
  void aDayThatFewHaveReported_isLeftOut() {
    History sum =
        sum(
            child("big", "cases", day -> 900, day -> day < 60),
            child("small", "cases", day -> 100, day -> true));
    assertThat(sum.lastDate()).isEqualTo(START.plusDays(59));
  }

  @Test
  void runningTotalsWithGaps_addToDailyCounts() {
    History totals = child("a", "cases_total", day -> 5000 + 10 * day, day -> day % 7 != 5);
    Track track = cases(sum(totals, child("b", "cases", day -> 30, day -> true)));
    assertThat(track.values()).containsOnly(40);
    Track both = cases(sum(totals, child("b", "cases_total", day -> 700 + 30 * day, day -> true)));
    assertThat(both.totals()[DAYS - 1]).isEqualTo(5700 + 40 * (DAYS - 1));
  }

  @Test
  void weeklyChildren_giveWeeks_evenOnDifferentWeekdays() {
    History[] children = new History[4];
    for (int i = 0; i < 3; i++) {
      int weekday = 2 * i;
      children[i] = child("c" + i, "cases", day -> 700, day -> day % 7 == weekday);
    }
    children[3] = child("daily", "cases", day -> 10, day -> true);
    List<Observation> sum = sum(children).observations();
    assertThat(sum)
        .allSatisfy(
            one -> assertThat(one.value() / one.days()).isCloseTo(310, withinPercentage(1)));
    assertThat(sum(children[0], children[3]).observations().subList(1, 10))
        .allMatch(one -> one.days() == 7 && one.value() == 770);
  }

  @Test
  void vintages_areSummedAsPublished_soTheParentLearnsItsTruncation() {
    History[] children = {new History(new SeriesKey("a", "")), new History(new SeriesKey("b", ""))};
    for (int day = 0; day < DAYS; day++) {
      for (int delay = 0; delay < 3 && day + delay < DAYS; delay++) {
        for (int i = 0; i < 2; i++) {
          double soFar = (i + 1) * new int[] {50, 80, 100}[delay];
          children[i].put(
              new Observation(
                  children[i].series(),
                  "all",
                  START.plusDays(day),
                  "cases",
                  soFar,
                  0,
                  START.plusDays(day + delay)));
        }
      }
    }
    Track track = cases(sum(children));
    assertThat(track.values()).endsWith(300, 240, 150);
    assertThat(track.values()[DAYS - 1] / track.shares()[DAYS - 1])
        .isCloseTo(300, withinPercentage(1));
    int then = History.epochDay(START) + 40;
    assertThat(sum(children).asOf(then).observations())
        .isEqualTo(sum(children[0].asOf(then), children[1].asOf(then)).observations());
  }

  @Test
  void whereAbsentDaysAreZeros_aLongSilenceIsNotFilledIn() {
    var children =
        List.of(
            child("a", "cases", day -> 10, day -> true),
            child("b", "cases", day -> 5, day -> day < 20));
    History sum = ChildrenSum.of(Configuration.of(Map.of("absent-days", "zero")), PARENT, children);
    assertThat(cases(sum).values()).startsWith(15, 15).endsWith(10, 10);
  }

  @Test
  void parent_isKeptByCopies_andCutByAsOf() {
    History linked =
        child("a", "cases", day -> 1, day -> true)
            .withParent(child("p", "cases", day -> 9, day -> day > 4));
    assertThat(linked.copy().parent().observations()).hasSize(DAYS - 5);
    assertThat(linked.asOf(History.epochDay(START) + 9).parent().observations()).hasSize(5);
    assertThat(linked.asOf(History.epochDay(START) + 2).parent()).isNull();
  }

  private static double wave(int day) {
    return Math.exp(Math.sin(day / 12.0));
  }

  private static History child(
      String region, String signal, IntToDoubleFunction value, IntPredicate reported) {
    History history = new History(new SeriesKey(region, ""));
    IntStream.range(0, DAYS)
        .filter(reported)
        .forEach(
            day ->
                history.put(
                    Observation.of(
                        history.series(), START.plusDays(day), signal, value.applyAsDouble(day))));
    return history;
  }

  private static History sum(History... children) {
    return ChildrenSum.of(Configuration.defaults(), PARENT, List.of(children));
  }

  private static Track cases(History history) {
    return Preparation.counts(Configuration.defaults().settingsFor(PARENT), history).track("cases");
  }
}

package org.rtstream.stream.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.store.StoreNames;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.testing.Feeds;
import org.rtstream.tracking.Analyst;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Span;
import org.rtstream.tracking.geography.GeographyReader;
import org.rtstream.tracking.hierarchy.Hierarchy;

/** Parents and children in the real topology, against the command's way of linking them. */
class HierarchyTest {
  private static final int DAYS = 80;
  private static final LocalDate ZERO = DrivenFilter.TODAY.minusDays(DAYS);
  private static final List<String> FED = List.of("a1", "a2", "a3", "b1", "b2", "B", "alone");

  private final Map<SeriesKey, History> fed = new HashMap<>();

  private static DrivenFilter filter() {
    String file = "region,parent\nX,\nA,X\nB,X\na1,A\na2,A\na3,A\nb1,B\nb2,B\n";
    return new DrivenFilter(
        Map.of("geography", GeographyReader.read(file.getBytes(UTF_8), "geography.csv")), 1);
  }

  private void send(DrivenFilter filter, String region, int day, Integer cases) {
    SeriesKey key = new SeriesKey(region, "");
    filter.send(Feeds.message(region, ZERO.plusDays(day), cases));
    fed.computeIfAbsent(key, History::new)
        .put(Observation.of(key, ZERO.plusDays(day), "cases", cases == null ? Double.NaN : cases));
  }

  private void delete(DrivenFilter filter, String region) {
    filter.send(RecordKeys.series(new SeriesKey(region, "")), null, filter.now());
    fed.remove(new SeriesKey(region, ""));
  }

  private void assertEqualsTheCommand(DrivenFilter filter) {
    List<History> linked = Hierarchy.link(filter.configuration(), fed.values());
    assertThat(filter.view().all().stream().map(SeriesView::key))
        .containsExactlyElementsOf(linked.stream().map(History::series).toList());
    for (History history : linked) {
      SeriesView series = filter.view().get(history.series());
      assertThat(series.status().pending()).isFalse();
      assertThat(filter.estimates(history.series().region()))
          .as("%s", history.series())
          .isEqualTo(
              Analyst.estimate(filter.configuration(), history).stream()
                  .map(Estimate::cells)
                  .toList());
      History usable = Span.usable(history);
      assertThat(series.usableHistory().toBytes()).isEqualTo(usable.toBytes());
      assertThat(bytes(series.usableHistory().parent())).isEqualTo(bytes(usable.parent()));
    }
  }

  private static byte[] bytes(History history) {
    return history == null ? null : history.toBytes();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void anyOrderOfArrival_givesTheCommandsDigits(long seed) {
    Random random = new Random(seed);
    try (DrivenFilter filter = filter()) {
      for (int step = 0; step < 24; step++) {
        String region = FED.get(random.nextInt(FED.size()));
        int kind = random.nextInt(8);
        int from = random.nextInt(DAYS - 20);
        if (kind == 0) {
          delete(filter, region);
        }
        for (int day = from; kind > 0 && day < Math.min(DAYS, from + 40); day++) {
          send(filter, region, day, kind == 1 ? null : Feeds.waves(day) / 10 + random.nextInt(9));
        }
        filter.pass(random.nextInt(2));
        if (step % 8 == 7) {
          filter.pass(8);
          assertEqualsTheCommand(filter);
        }
      }
      FED.forEach(region -> delete(filter, region));
      filter.pass(8);
      assertThat(filter.view().everyTrace()).isEmpty();
      try (var left = filter.store(StoreNames.HIERARCHY).all()) {
        assertThat(left.hasNext()).isFalse();
      }
    }
  }

  @Test
  void oneCount_refitsItsFamilyAlone_andASumIsAnnouncedButNotStored() {
    try (DrivenFilter filter = filter()) {
      for (String region : List.of("a1", "a2", "a3", "b1", "b2")) {
        IntStream.range(0, DAYS).forEach(day -> send(filter, region, day, Feeds.growing(day)));
      }
      filter.pass(10);
      SeriesKey parent = new SeriesKey("A", "");
      assertThat(filter.view().alerts(parent)).singleElement().asString().contains("above");
      assertThat(filter.view().get(parent).history().isEmpty()).isTrue();
      assertThat(filter.view().get(parent).forecast()).isNotEmpty();

      long before = filter.fits();
      send(filter, "a1", DAYS - 1, 7000);
      filter.pass(3);
      assertEqualsTheCommand(filter);
      // a1 before and after its parent, its two siblings, A before and after X, X and B.
      assertThat(filter.fits() - before).isBetween(6L, 8L);

      before = filter.fits();
      IntStream.range(0, 20).forEach(day -> send(filter, "a" + (1 + day % 3), day, 9));
      filter.pass(3);
      assertEqualsTheCommand(filter);
      assertThat(filter.fits() - before).as("twenty counts").isLessThanOrEqualTo(10);
    }
  }
}

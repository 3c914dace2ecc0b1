package org.rtstream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.rtstream.settings.InputException;

/** A random feed, written in a random layout and form, is read back with no option. */
class RoundTripTest {
  private static final List<String> PLACES =
      List.of("Zürich", "New York", "Korea, South", "DE-BY", "São Paulo", "Côte d'Ivoire");

  @Property(tries = 500, seed = "1", shrinking = ShrinkingMode.OFF)
  void anyFormAndLayout_givesTheSameValues(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Feed feed = new Feed(random);
    FeedWriter writer = new FeedWriter(random);
    byte[] bytes = writer.write(feed.table(writer));
    assertThat(Read.of(bytes, "feed").cells()).isEqualTo(feed.truth());
  }

  @Property(tries = 500, seed = "2", shrinking = ShrinkingMode.OFF)
  void damagedBytes_areReadOrRefusedButNeverCrash(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    FeedWriter writer = new FeedWriter(random);
    byte[] bytes = writer.write(new Feed(random).table(writer));
    for (int i = random.nextInt(6); i >= 0; i--) {
      bytes[random.nextInt(Math.min(bytes.length, random.nextBoolean() ? 80 : bytes.length))] =
          (byte) writer.pick(",", "\"", "\n", "0", "9", "-", "{", "]", " ", "e").charAt(0);
    }
    byte[] damaged =
        random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
    try {
      Read read = Read.of(damaged, "feed");
      assertThat(read.report().observations()).isEqualTo(read.observations().size());
    } catch (InputException refusal) {
      assertThat(refusal).hasMessageStartingWith("feed: ");
    }
  }

  @Property(tries = 500, seed = "3", shrinking = ShrinkingMode.OFF)
  void growingCounts_areNotTakenForTotals(@ForAll long seed) {
    Random random = new Random(seed);
    double start = Math.pow(10, 1 + 3 * random.nextDouble());
    int days = 20 + random.nextInt(130);
    double growth = Math.min(0.2, 10.0 / days) * random.nextDouble();
    StringBuilder text = new StringBuilder("date,cases\n");
    for (int day = 0; day < days; day++) {
      double mean = start * Math.exp(growth * day);
      long count = Math.max(0, Math.round(mean + Math.sqrt(mean) * random.nextGaussian()));
      text.append(LocalDate.of(2021, 1, 1).plusDays(day)).append(',').append(count).append('\n');
    }
    assertThat(Read.of(text.toString()).values("cases"))
        .as("%s from %s over %s", growth, start, days)
        .hasSize(days);
  }

  @Property(tries = 500, seed = "4", shrinking = ShrinkingMode.OFF)
  void totalsUnderADailyName_areNeverTakenInSilence(@ForAll long seed) {
    Random random = new Random(seed);
    int[] counts = wave(random, 20 + random.nextInt(130));
    StringBuilder text = new StringBuilder("date,cases\n");
    long total = random.nextBoolean() ? 0 : random.nextInt(100_000);
    for (int day = 0; day < counts.length; day++) {
      total += counts[day];
      text.append(LocalDate.of(2021, 1, 1).plusDays(day)).append(',').append(total).append('\n');
    }
    try {
      assertThat(Read.of(text.toString()).warnings()).contains("running total");
    } catch (InputException refusal) {
      assertThat(refusal).hasMessageContaining("running total");
    }
  }

  private static int[] wave(Random random, int days) {
    double size = Math.pow(10, 1 + 3 * random.nextDouble());
    double phase = 6 * random.nextDouble();
    int[] counts = new int[days];
    Arrays.setAll(
        counts,
        day -> (int) (size * Math.exp(Math.sin(phase + day / 15.0) + 0.2 * random.nextGaussian())));
    return counts;
  }

  /** Cases in three regions, some of them not reported. */
  private static final class Feed {
    private final Random random;
    private final List<String> regions = new ArrayList<>(PLACES);
    private final List<int[]> counts = new ArrayList<>();
    private final LocalDate first;
    private final int days;

    Feed(Random random) {
      this.random = random;
      // Three weeks always hold a day above 12, which shows the order of day and month.
      days = 21 + random.nextInt(30);
      first = LocalDate.of(2019, 1, 1).plusDays(random.nextInt(1800));
      Collections.shuffle(regions, random);
      regions.subList(3, regions.size()).clear();
      for (int region = 0; region < regions.size(); region++) {
        int[] wave = wave(random, days);
        wave[random.nextInt(days)] = -1;
        counts.add(wave);
      }
    }

    Map<String, Double> truth() {
      Map<String, Double> truth = new TreeMap<>();
      for (int region = 0; region < regions.size(); region++) {
        for (int day = 0; day < days; day++) {
          double count = counts.get(region)[day];
          if (count >= 0) {
            truth.put(Read.key(regions.get(region), first.plusDays(day), "cases"), count);
          }
        }
      }
      return truth;
    }

    List<List<Object>> table(FeedWriter writer) {
      String date = cased(writer.pick("date", "Date", "Datum", "report_date", "fecha"));
      String place = cased(writer.pick("region", "State", "location", "Bundesland"));
      String cases = cased(writer.pick("cases", "New cases", "confirm", "Fälle", "casos_nuevos"));
      String missing = writer.pick("", "NA", "-", "<5");
      return switch (random.nextInt(5)) {
        case 0 -> wideByDate(place, missing);
        case 1 -> wideByRegion(date, missing);
        case 2 -> rows(List.of(date, place, "value", "indicator"), cases, missing);
        default -> rows(List.of(date, place, cases, "note"), "", missing);
      };
    }

    private List<List<Object>> rows(List<Object> header, String label, String missing) {
      List<List<Object>> rows = new ArrayList<>(List.of(header));
      for (int day = 0; day < days; day++) {
        for (int region = 0; region < regions.size(); region++) {
          rows.add(
              List.of(first.plusDays(day), regions.get(region), cell(region, day, missing), label));
        }
      }
      List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3));
      Collections.shuffle(order, random);
      return rows.stream().map(row -> order.stream().map(row::get).toList()).toList();
    }

    private List<List<Object>> wideByDate(String place, String missing) {
      List<List<Object>> rows = new ArrayList<>();
      for (int region = -1; region < regions.size(); region++) {
        List<Object> row = new ArrayList<>(List.of(region < 0 ? place : regions.get(region)));
        for (int day = 0; day < days; day++) {
          row.add(region < 0 ? first.plusDays(day) : cell(region, day, missing));
        }
        rows.add(row);
      }
      return rows;
    }

    private List<List<Object>> wideByRegion(String date, String missing) {
      List<List<Object>> rows = new ArrayList<>();
      for (int day = -1; day < days; day++) {
        List<Object> row = new ArrayList<>(List.of(day < 0 ? date : first.plusDays(day)));
        for (int region = 0; region < regions.size(); region++) {
          row.add(day < 0 ? regions.get(region) : cell(region, day, missing));
        }
        rows.add(row);
      }
      return rows;
    }

    private Object cell(int region, int day, String missing) {
      return counts.get(region)[day] < 0 ? missing : (Object) counts.get(region)[day];
    }

    private String cased(String header) {
      return random.nextInt(4) == 0 ? header.toUpperCase(Locale.ROOT) : header;
    }
  }
}

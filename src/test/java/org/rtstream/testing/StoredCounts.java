package org.rtstream.testing;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Observation;
import org.rtstream.feed.Sample;
import org.rtstream.feed.SeriesKey;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;

/** Makes up anything that a daemon may hold, with all that would mislead a reader of files. */
public final class StoredCounts {
  private static final List<String> NAMES =
      List.of(
          "=1+1",
          "'=quoted",
          "-",
          "-1x",
          "@home",
          "Île \"de\", France;",
          "東京",
          "007",
          "all",
          "Total",
          "NA",
          "a\\b%20",
          "🦠",
          "2024-03-01");
  private static final List<String> AGES =
      List.of("all", "0-4", "5-14", "0-14", "80+", "unknown", "+");
  private static final LocalDate ZERO = LocalDate.of(2023, 1, 1);

  private StoredCounts() {}

  /** Some series, whose regions all end in the seed. No count is there twice. */
  public static List<Observation> of(long seed) {
    Random random = new Random(seed);
    List<String> fields = new ArrayList<>(Signal.fieldNames());
    fields.addAll(Configuration.defaults().extraSignals());
    Map<SeriesKey, History> all = new TreeMap<>();
    for (String field : fields) {
      SeriesKey series =
          new SeriesKey(
              pick(random, NAMES.subList((int) (seed % 4) * 3, (int) (seed % 4) * 3 + 5)) + seed,
              random.nextInt(3) > 0 ? "" : pick(random, NAMES));
      History history = all.computeIfAbsent(series, History::new);
      for (int column = random.nextInt(3); column >= 0; column--) {
        String group =
            Signal.ofField(field) == Signal.WASTEWATER
                ? new Sample(
                        pick(random, NAMES),
                        random.nextBoolean() ? "" : pick(random, NAMES),
                        random.nextBoolean() ? "" : "N1")
                    .group()
                : pick(random, AGES);
        fill(history, field, group, random);
      }
    }
    return all.values().stream().flatMap(history -> history.observations().stream()).toList();
  }

  private static void fill(History history, String field, String group, Random random) {
    int step = random.nextBoolean() ? 1 : 7;
    boolean rising = random.nextBoolean();
    boolean revised = random.nextInt(3) == 0;
    for (int i = 0; i < 12; i++) {
      // Now and then a mistyped year, which may be further off than a new count may be.
      LocalDate date =
          ZERO.plusDays((long) i * step)
              .minusYears(random.nextInt(150) == 0 ? 1 + random.nextInt(99) : 0);
      for (int release = 0; release < (revised ? 3 : 1); release++) {
        double value =
            rising
                ? 5 * i + release
                : random.nextInt(4) == 0 ? random.nextDouble() / 1e4 : random.nextInt(90) - 9;
        // Release 0.1.0 also took a day of publication before the date.
        LocalDate published = release == 0 ? null : date.plusDays(random.nextInt(30) - 10);
        if (Limits.valueFault(field, value) == null) {
          history.put(
              new Observation(
                  history.series(),
                  group,
                  date,
                  field,
                  value,
                  random.nextInt(4) == 0 ? step : 0,
                  published));
        }
      }
    }
  }

  private static String pick(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}

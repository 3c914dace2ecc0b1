package org.rtstream.cli.daemon;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.geography.Geography;
import org.rtstream.tracking.geography.GeographyReader;
import org.rtstream.tracking.tools.FeedSimulator;

/** The demo's made-up island, and the epidemics of its districts. */
final class Demoland {
  private static final String FILE = "demoland.geojson";

  /** The district that also samples its sewers, twice a week at each site. */
  private static final String SAMPLED = "Coldwater";

  private static final List<String> SITES = List.of("Harbour works", "Mill Lane works");
  private static final double COPIES_PER_CASE = 4e4;
  private static final double SAMPLE_LOG_SD = 0.3;

  private Demoland() {}

  static Geography geography() throws IOException {
    try (InputStream in = requireNonNull(Demoland.class.getResourceAsStream(FILE))) {
      return GeographyReader.read(in.readAllBytes(), FILE);
    }
  }

  /** An epidemic for each region that has no others inside it. */
  static Map<SeriesKey, FeedSimulator.Twin> epidemics(
      Configuration configuration, LocalDate start, int days) {
    Map<SeriesKey, FeedSimulator.Twin> twins = new TreeMap<>();
    for (String region : configuration.geography().ids()) {
      if (configuration.geography().children(region).isEmpty()) {
        SeriesKey series = new SeriesKey(region, "");
        Settings settings = configuration.settingsFor(series);
        FeedSimulator.Twin twin = FeedSimulator.simulate(settings, series, start, days);
        boolean sampled = region.equals(SAMPLED) && settings.model().equals("renewal");
        twins.put(series, sampled ? withWastewater(twin) : twin);
      }
    }
    return twins;
  }

  /**
   * Shedding lags infection about as reports do, so samples follow the week's cases around them.
   */
  private static FeedSimulator.Twin withWastewater(FeedSimulator.Twin twin) {
    List<Observation> cases =
        twin.observations().stream()
            .filter(one -> one.signal().equals(Signal.CASES.label()))
            .toList();
    List<Observation> all = new ArrayList<>();
    Random random = new Random(1);
    for (int day = 3; day + 3 < cases.size(); day += day % 7 == 3 ? 3 : 4) {
      double mean =
          cases.subList(day - 3, day + 4).stream().mapToDouble(Observation::value).sum() / 7;
      for (String site : SITES) {
        double load =
            Math.rint(COPIES_PER_CASE * mean * Math.exp(SAMPLE_LOG_SD * random.nextGaussian()));
        all.add(
            new Observation(
                cases.get(day).series(),
                site,
                cases.get(day).date(),
                Signal.WASTEWATER.label(),
                load,
                0,
                null));
      }
    }
    all.addAll(twin.observations());
    all.sort(Comparator.comparing(Observation::date));
    return new FeedSimulator.Twin(all, twin.r());
  }
}

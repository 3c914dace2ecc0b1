package org.rtstream.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;
import org.rtstream.settings.Spelling;
import org.rtstream.signal.Pathogen;
import org.rtstream.signal.Signal;

/** The disease presets, and the settings that replace their values. All figures are in days. */
public final class Diseases {
  public static final String GENERATION_TIME = "generation-time";

  private static final String DEFAULT = "covid-19";
  private static final Range DAYS = Range.aboveZeroUpTo(100);

  /** Where no generation time is published, the serial interval stands in. */
  private record Preset(
      double generationMean,
      double generationSd,
      String generationSource,
      double incubationMean,
      double incubationSd,
      String incubationSource) {}

  private static final Map<String, Preset> PRESETS =
      Map.of(
          DEFAULT,
          new Preset(3.6, 3.1, "Ganyani 2020", 5.5, 2.4, "Lauer 2020"),
          "covid-19-delta",
          new Preset(3.8, 2.2, "Park 2023", 4.1, 2.4, "Park 2023"),
          "covid-19-omicron",
          new Preset(3.0, 1.5, "Park 2023", 4.2, 2.7, "Park 2023"),
          "influenza",
          new Preset(2.8, 1.3, "Lessler 2009", 1.5, 0.7, "Lessler 2009"),
          "rsv",
          new Preset(7.5, 2.1, "Vink 2014", 4.5, 1.0, "Lessler 2009"),
          "measles",
          new Preset(11.7, 2.0, "Vink 2014", 12.8, 2.7, "Lessler 2009"),
          "mpox",
          new Preset(8.5, 5.0, "Madewell 2022", 9.1, 5.8, "Guzzetta 2022"),
          "ebola",
          new Preset(
              14.2, 9.6, "WHO Ebola Response Team 2015", 10.3, 8.2, "WHO Ebola Response Team 2015"),
          "sars",
          new Preset(8.4, 3.8, "EpiEstim's SARS2003", 4.8, 3.1, "Lessler 2009"));

  /** From infection to the shedding of a genome copy into the sewer. */
  private record Shedding(double mean, double sd, String source) {}

  /** For SARS-CoV-2, published means run from 4 to 13 days; 7 agreed best with R from cases. */
  private static final Map<Pathogen, Shedding> SHEDDING =
      Map.of(
          Pathogen.COVID_19,
              new Shedding(7, 5, "shedding fitted to Swiss, Scottish and New Zealand series"),
          Pathogen.INFLUENZA, new Shedding(2.5, 0.85, "shedding from Lison et al."),
          Pathogen.RSV, new Shedding(6.7, 2.3, "shedding from Lison et al."));

  private static final Map<String, String> ALIASES =
      Map.of(
          "covid",
          DEFAULT,
          "covid19",
          DEFAULT,
          "sars-cov-2",
          DEFAULT,
          "delta",
          "covid-19-delta",
          "omicron",
          "covid-19-omicron",
          "flu",
          "influenza",
          "influenza-a",
          "influenza",
          "monkeypox",
          "mpox",
          "sars-2003",
          "sars");

  /**
   * The signals that have a delay, the counts by length and then the others: settings_id hashes
   * them in this order.
   */
  private static final List<Signal> DELAYED =
      Arrays.stream(Signal.values())
          .filter(signal -> signal.onsetDelay() != null)
          .sorted(
              Comparator.comparing((Signal signal) -> !signal.isCount())
                  .thenComparingDouble(signal -> onsetDelay(signal).meanDays()))
          .toList();

  private Diseases() {}

  /** The preset's own name for any of its spellings; other names in lower case. */
  public static String canonical(String name) {
    String plain = name.strip().toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-');
    return ALIASES.getOrDefault(plain, plain);
  }

  /** The same, but a subtype such as {@code Influenza B} gives its pathogen's preset. */
  public static String presetName(String name) {
    Pathogen pathogen = Pathogen.namedIn(name);
    return PRESETS.containsKey(canonical(name)) || pathogen == null
        ? canonical(name)
        : pathogen.label();
  }

  /**
   * Reads {@code disease}, {@code generation-time} and {@code delays}.
   *
   * @param seriesDisease the feed's own name for the disease, which beats the setting; or empty
   */
  public static Timing read(Section settings, String seriesDisease, List<String> warnings) {
    String given = canonical(settings.text("disease", ""));
    if (!given.isEmpty() && !PRESETS.containsKey(given) && !settings.has(GENERATION_TIME)) {
      settings.reject(
          "disease",
          "is \""
              + given
              + "\", which has no preset, so it needs a generation time; "
              + Spelling.hint(given, PRESETS.keySet()));
    }
    String own = presetName(seriesDisease);
    String name = PRESETS.containsKey(own) ? own : PRESETS.containsKey(given) ? given : DEFAULT;
    if (!own.isEmpty() && !own.equals(name) && !settings.has(GENERATION_TIME)) {
      warnings.add(
          "warning: \""
              + seriesDisease
              + "\" has no preset, so the values of "
              + name
              + " are used; set diseases."
              + seriesDisease
              + "."
              + GENERATION_TIME);
    }
    Preset preset = Objects.requireNonNull(PRESETS.get(name));
    String origin = "default for " + name + ": ";
    Map<String, String> origins = new LinkedHashMap<>();
    Delay generation = delay(settings, GENERATION_TIME, 1, warnings);
    if (generation == null) {
      generation = Delay.gamma(preset.generationMean(), preset.generationSd(), 1);
      origins.put(GENERATION_TIME, origin + preset.generationSource());
    }
    Map<String, Delay> delays = new LinkedHashMap<>();
    for (Signal signal : DELAYED) {
      Signal.OnsetDelay wait = onsetDelay(signal);
      Delay delay = delay(settings.section("delays"), signal.label(), 0, warnings);
      Shedding shedding = signal == Signal.WASTEWATER ? shedding(name) : null;
      if (delay == null && shedding != null) {
        delay = Delay.gamma(shedding.mean(), shedding.sd(), 0);
        origins.put(signal.label(), origin + shedding.source());
      } else if (delay == null) {
        delay =
            Delay.gamma(
                preset.incubationMean() + wait.meanDays(),
                Math.hypot(preset.incubationSd(), wait.sdDays()),
                0);
        origins.put(
            signal.label(),
            origin
                + "incubation from "
                + preset.incubationSource()
                + ", plus an assumed "
                + Range.plain(wait.meanDays())
                + " days");
      }
      delays.put(signal.label(), delay);
    }
    return new Timing(generation, delays, origins);
  }

  private static @Nullable Shedding shedding(String preset) {
    Pathogen pathogen = Pathogen.namedIn(preset);
    return pathogen == null ? null : SHEDDING.get(pathogen);
  }

  private static Signal.OnsetDelay onsetDelay(Signal signal) {
    return Objects.requireNonNull(signal.onsetDelay());
  }

  /**
   * Reads {@code [MEAN, SD]}, {@code {mean, sd}} or {@code {probabilities}}; null if absent or
   * wrong.
   */
  private static @Nullable Delay delay(
      Section settings, String key, int firstDay, List<String> warnings) {
    Object raw = settings.raw(key);
    if (raw == null) {
      return null;
    }
    if (raw instanceof Map && settings.section(key).has("probabilities")) {
      return probabilities(settings.section(key), key, firstDay, warnings);
    }
    // A delay may be 0, as for counts by date of infection; a generation time may not.
    Range range = firstDay == 0 ? Range.between(0, DAYS.high()) : DAYS;
    double[] pair;
    if (raw instanceof Map) {
      Section moments = settings.section(key);
      pair = new double[] {moments.number("mean", 1, range), moments.number("sd", 1, range)};
      pair = moments.has("mean") && moments.has("sd") ? pair : new double[0];
    } else {
      pair = settings.numbers(key, new double[0], Range.ANY);
    }
    if (pair.length != 2) {
      settings.reject(key, "is " + raw + "; it needs a mean and an sd in days, such as 5,2.5");
      return null;
    }
    Section moments = settings.derived(key, Map.of("mean", pair[0], "sd", pair[1]));
    double mean = moments.number("mean", 1, range);
    double sd = moments.number("sd", 1, range);
    return Delay.gamma(mean, sd, firstDay);
  }

  private static @Nullable Delay probabilities(
      Section section, String name, int firstDay, List<String> warnings) {
    double[] weights = section.numbers("probabilities", new double[0], Range.NON_NEGATIVE);
    double sum = Arrays.stream(weights).sum();
    if (weights.length > 365 || Arrays.stream(weights).skip(firstDay).sum() <= 0) {
      section.reject(
          "probabilities",
          "must list days 0, 1, 2… (at most 365), with some weight from day " + firstDay + " on");
      return null;
    }
    if (Math.abs(sum - 1) > 0.02) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "warning: the probabilities of %s sum to %.3f, and were scaled to sum to 1",
              name,
              sum));
    }
    if (firstDay == 1 && weights[0] > 0) {
      warnings.add(
          "warning: the generation time's weight on day 0 was dropped, as nobody infects on the day"
              + " of their own infection");
      weights[0] = 0;
    }
    return Delay.of(weights);
  }
}

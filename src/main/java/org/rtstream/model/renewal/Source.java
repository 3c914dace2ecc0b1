package org.rtstream.model.renewal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.model.Delay;
import org.rtstream.model.Timing;
import org.rtstream.model.Track;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;
import org.rtstream.settings.Spelling;

/**
 * A signal that the model can read.
 *
 * @param kernel the weight of the infections of 0, 1, 2… days ago; it sums to 1
 * @param typicalShare a rough count per reported case. It only sets how large the role of chance is
 *     when there are no cases to go by
 * @param drift the daily standard deviation of its log share, where there are several signals
 */
record Source(String name, double[] kernel, double typicalShare, double drift, String description) {
  static final List<String> NAMES =
      List.of("cases", "admissions", "hospitalized", "icu", "deaths", "active");

  private static final double FAST_DRIFT = 0.02;
  private static final double SLOW_DRIFT = 0.003;

  /** The chosen signals, in the order in which they may set the scale of infections. */
  static List<Source> read(Section settings, Timing timing) {
    List<String> chosen = settings.texts("signals");
    for (String name : chosen) {
      if (!NAMES.contains(name)) {
        settings.reject("signals", "has \"" + name + "\"; " + Spelling.hint(name, NAMES));
      }
    }
    Section stays = settings.section("stay-days");
    List<Source> all = new ArrayList<>();
    all.add(events("cases", timing, 1, FAST_DRIFT));
    all.add(events("admissions", timing, 0.1, SLOW_DRIFT));
    all.add(level("hospitalized", timing, stays, 10, 1));
    all.add(level("icu", timing, stays, 12, 0.2));
    all.add(events("deaths", timing, 0.02, SLOW_DRIFT));
    all.add(level("active", timing, stays, 14, 14));
    return all.stream().filter(source -> chosen.isEmpty() || chosen.contains(source.name)).toList();
  }

  boolean isLevel() {
    return Track.isLevel(name);
  }

  double meanDelayDays() {
    double mean = 0;
    for (int age = 0; age < kernel.length; age++) {
      mean += age * kernel[age];
    }
    return mean;
  }

  double sdDays() {
    return Delay.of(kernel).sdDays();
  }

  /**
   * The weight of each age of infection in a report that weighs today, yesterday and so on thus.
   */
  double[] kernel(double[] dayWeights) {
    double[] sum = new double[kernel.length + dayWeights.length - 1];
    for (int age = 0; age < dayWeights.length; age++) {
      for (int k = 0; dayWeights[age] > 0 && k < kernel.length; k++) {
        sum[age + k] += dayWeights[age] * kernel[k];
      }
    }
    return sum;
  }

  private static Source events(String name, Timing timing, double typicalShare, double drift) {
    return new Source(
        name, timing.delay(name).probabilities(), typicalShare, drift, timing.describe(name));
  }

  /** Those in a state entered it on some earlier day, and have not left. */
  private static Source level(
      String name, Timing timing, Section stays, double usualStay, double typicalShare) {
    double stay = stays.number(name, usualStay, Range.between(1, 60));
    double[] leaving = Delay.gamma(stay, 0.6 * stay, 1).probabilities();
    double[] entering = timing.delay(name).probabilities();
    double[] kernel = new double[entering.length + leaving.length];
    double staying = 1;
    int length = 0;
    for (int since = 0; since < leaving.length && staying > 0.02; since++) {
      staying -= leaving[since];
      for (int age = 0; age < entering.length; age++) {
        kernel[since + age] += staying * entering[age];
      }
      length = since + entering.length;
    }
    String description =
        timing.describe(name)
            + ", then a stay of "
            + Range.plain(stay)
            + " days"
            + (stays.has(name) ? "" : " (default)");
    return new Source(
        name,
        Delay.of(Arrays.copyOf(kernel, length)).probabilities(),
        typicalShare,
        FAST_DRIFT,
        description);
  }
}

package org.rtstream.model.renewal.observation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Delay;
import org.rtstream.model.Timing;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;
import org.rtstream.settings.Spelling;
import org.rtstream.signal.Signal;

/**
 * How a signal follows from infections.
 *
 * @param kernel the weight of the infections of 0, 1, 2… days ago; it sums to 1
 * @param stayDays the mean stay in the state that a prevalence counts; otherwise 0
 */
public record SignalModel(
    Signal signal,
    Traits traits,
    double[] kernel,
    double meanDelayDays,
    int reachDays,
    double stayDays,
    String description) {

  /**
   * What the model assumes of a signal. The sizes are rough, and set by hand from COVID-19.
   *
   * @param typicalAscertainment reports for each unit of infections. Without cases to go by, it
   *     sets how large demographic noise is, and how fast susceptibles deplete
   * @param drift the least daily standard deviation of its log ascertainment, beside other signals
   * @param usualStayDays the default of {@code stay-days}
   */
  public record Traits(
      Likelihood likelihood, double typicalAscertainment, double drift, double usualStayDays) {}

  private static final Likelihood COUNT = new NegativeBinomialLikelihood();
  private static final Likelihood POSITIVITY = new BetaBinomialLikelihood();

  /** Shedding changes with variants, immunity and rain, faster than who seeks care does. */
  private static final double SHEDDING_DRIFT = 0.04;

  private static final double SHARE_DRIFT = 0.015;

  /**
   * Other illnesses, and who gets tested, move these whatever the epidemic does. From our trials.
   */
  private static final double LOOSE_DRIFT = 0.1;

  /** Testing, and who is kept in hospital, change within weeks. */
  private static final double FAST_DRIFT = 0.03;

  /** The severity of a disease changes only with variants and vaccines. */
  private static final double SLOW_DRIFT = 0.015;

  /** Admissions for each reported case. */
  private static final double ADMISSIONS_PER_CASE = 0.015;

  /** The standard deviation of a stay, relative to its mean. */
  private static final double STAY_VARIATION = 0.6;

  /** Null for a signal that this model does not read. A new signal is a line here. */
  private static @Nullable Traits traits(Signal signal) {
    return switch (signal) {
      case CASES -> new Traits(COUNT, 1, FAST_DRIFT, 0);
      case ADMISSIONS -> new Traits(COUNT, ADMISSIONS_PER_CASE, SLOW_DRIFT, 0);
      case HOSPITALIZED -> new Traits(COUNT, 1, FAST_DRIFT, 10);
      case ICU -> new Traits(COUNT, 0.2, FAST_DRIFT, 12);
      case DEATHS -> new Traits(COUNT, 0.02, SLOW_DRIFT, 0);
      case ACTIVE -> new Traits(COUNT, 14, FAST_DRIFT, 14);
      case WASTEWATER -> new Traits(StudentTLikelihood.OF_LOG, 1, SHEDDING_DRIFT, 0);
      case ED_VISITS_PERCENT -> new Traits(StudentTLikelihood.OF_LOG_ODDS, 1, SHARE_DRIFT, 0);
      case ILI_PERCENT -> new Traits(StudentTLikelihood.OF_LOG_ODDS, 1, LOOSE_DRIFT, 0);
      case ILI_RATE -> new Traits(StudentTLikelihood.OF_LOG, 1, LOOSE_DRIFT, 0);
      case POSITIVES -> new Traits(POSITIVITY, 1, LOOSE_DRIFT, 0);
      case RECOVERED, IMPORTED_CASES -> null;
    };
  }

  /** The chosen signals, in the order in which they may set the scale of infections. */
  public static List<SignalModel> read(Section settings, Timing timing) {
    Section stays = settings.section("stay-days");
    List<SignalModel> all = new ArrayList<>();
    for (Signal signal : Signal.values()) {
      Traits traits = traits(signal);
      if (traits != null) {
        all.add(of(signal, traits, timing, stays));
      }
    }
    List<String> names = all.stream().map(SignalModel::name).toList();
    List<String> chosen = settings.texts("signals");
    for (String name : chosen) {
      if (!names.contains(name)) {
        settings.reject("signals", "has \"" + name + "\"; " + Spelling.hint(name, names));
      }
    }
    return all.stream().filter(model -> chosen.isEmpty() || chosen.contains(model.name())).toList();
  }

  private static SignalModel of(Signal signal, Traits traits, Timing timing, Section stays) {
    String name = signal.label();
    Delay delay = timing.delay(name);
    String description = timing.describe(name);
    double stay = 0;
    if (signal.kind() == Signal.Kind.PREVALENCE) {
      stay = stays.number(name, traits.usualStayDays(), Range.between(1, 60));
      delay = whileStaying(delay, stay);
      description +=
          ", then a stay of " + Range.plain(stay) + " days" + (stays.has(name) ? "" : " (default)");
    }
    return new SignalModel(
        signal,
        traits,
        delay.probabilities(),
        delay.meanDays(),
        delay.quantileDays(Delay.MOST) + 1,
        stay,
        description);
  }

  /** Those in a state entered it on some earlier day, and have not left. */
  private static Delay whileStaying(Delay toEntry, double stayDays) {
    double[] leaving = Delay.gamma(stayDays, STAY_VARIATION * stayDays, 1).probabilities();
    double[] entering = toEntry.probabilities();
    double[] kernel = new double[entering.length + leaving.length];
    double staying = 1;
    int length = 0;
    for (int since = 0; since < leaving.length && staying > 1 - Delay.MOST; since++) {
      staying -= leaving[since];
      for (int age = 0; age < entering.length; age++) {
        kernel[since + age] += staying * entering[age];
      }
      length = since + entering.length;
    }
    return Delay.of(Arrays.copyOf(kernel, length));
  }

  public String name() {
    return signal.label();
  }

  public Likelihood likelihood() {
    return traits.likelihood();
  }

  public double typicalAscertainment() {
    return traits.typicalAscertainment();
  }

  double drift() {
    return traits.drift();
  }

  /** Whether it counts new events, which may be held back and caught up. */
  public boolean isIncidence() {
    return signal.kind() == Signal.Kind.INCIDENCE;
  }

  public boolean isCount() {
    return signal.isCount();
  }

  /** Whether it is a part of all visits, consultations or tests. */
  boolean isShare() {
    return !isCount() && signal.kind() != Signal.Kind.CONCENTRATION;
  }

  public boolean isPrevalence() {
    return signal.kind() == Signal.Kind.PREVALENCE;
  }

  /** The delayed mean infections so many days ago, before ascertainment. */
  public double expected(double[] incidence, int daysAgo) {
    double sum = 0;
    for (int age = 0; age < kernel.length; age++) {
      sum += kernel[age] * incidence[age + daysAgo];
    }
    return sum;
  }

  /** The kernel of a report that weighs today, yesterday and so on thus. */
  double[] kernel(double[] dayWeights) {
    double[] sum = new double[kernel.length + dayWeights.length - 1];
    for (int age = 0; age < dayWeights.length; age++) {
      for (int k = 0; k < kernel.length; k++) {
        sum[age + k] += dayWeights[age] * kernel[k];
      }
    }
    return sum;
  }
}

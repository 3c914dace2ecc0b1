package org.rtstream.model.renewal;

import java.util.List;
import org.rtstream.model.Delay;
import org.rtstream.model.Timing;
import org.rtstream.model.renewal.bank.BankSettings;
import org.rtstream.model.renewal.latent.GenerationTime;
import org.rtstream.model.renewal.latent.LatentSettings;
import org.rtstream.model.renewal.observation.SignalFeed;
import org.rtstream.model.renewal.observation.SignalModel;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The model's settings, and what follows from them.
 *
 * @param windowDays the length of the smoother's window
 */
record RenewalSettings(BankSettings bank, int windowDays, int smootherSteps) {
  /** The daily standard deviation of log R, for a generation time of five days or more. */
  private static final double USUAL_VOLATILITY = 0.04;

  /** The daily standard deviation that is added to log infections. From the scoreboards. */
  private static final double ADDITIVE_INFLATION = 0.02;

  /** A change in R has mostly shown after the delay and so many generations. */
  private static final double SETTLING_GENERATIONS = 1.2;

  static RenewalSettings read(Section settings, Timing timing) {
    GenerationTime generation = new GenerationTime(timing.generation());
    List<SignalModel> signals = SignalModel.read(settings, timing);

    // A day's R has shown in the cases after the delay and three generations, and in most deaths.
    Delay cases = timing.delay("cases");
    Delay deaths = timing.delay("deaths");
    double lag =
        Math.max(
            cases.meanDays() + 2 * cases.sdDays() + 3 * generation.meanDays(),
            deaths.meanDays() + deaths.sdDays());
    int lagDays = (int) Math.max(28, Math.round(lag));
    int measuredReach =
        signals.stream()
            .filter(model -> !model.isCount())
            .mapToInt(model -> model.kernel().length + SignalFeed.LONGEST_MEASUREMENT_DAYS + 1)
            .max()
            .orElse(0);
    int longestKernel =
        signals.stream()
            .filter(SignalModel::isCount)
            .mapToInt(model -> model.kernel().length)
            .reduce(generation.probabilities().length, Math::max);
    LatentSettings latent =
        new LatentSettings(
            generation,
            settings.number(
                "volatility",
                USUAL_VOLATILITY * Math.min(1, generation.meanDays() / 5),
                Range.between(0.001, 0.5)),
            settings.number("additive-inflation", ADDITIVE_INFLATION, Range.between(0, 0.5)),
            lagDays,
            Math.max(measuredReach, longestKernel + SignalFeed.LONGEST_SPAN_DAYS + 1));
    return new RenewalSettings(
        new BankSettings(
            latent,
            signals,
            !settings.texts("signals").isEmpty(),
            (int)
                Math.min(
                    lagDays,
                    Math.round(
                        cases.meanDays()
                            + cases.sdDays()
                            + SETTLING_GENERATIONS * generation.meanDays())),
            settings.number("generation-time-doubt", 0.04, Range.between(0, 0.5))),
        settings.integer(
            "window-days", Math.max(120, 4 * lagDays), 3 * lagDays, Math.max(730, 4 * lagDays)),
        settings.integer("smoother-steps", 2, 1, 64));
  }

  LatentSettings latent() {
    return bank.latent();
  }

  List<SignalModel> signals() {
    return bank.signals();
  }

  boolean signalsChosen() {
    return bank.signalsChosen();
  }

  int lagDays() {
    return latent().lagDays();
  }
}

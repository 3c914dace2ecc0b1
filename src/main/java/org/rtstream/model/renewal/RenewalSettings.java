package org.rtstream.model.renewal;

import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Delay;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Timing;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The model's settings, and what follows from them.
 *
 * @param volatility the daily standard deviation of log R: the additive inflation
 * @param generationDoubt the relative standard deviation of the mean generation time
 * @param lagDays how far back an update revises R
 * @param settledDays after how many days the cases have mostly shown a change in R
 */
record RenewalSettings(
    Generation generation,
    List<Source> sources,
    double volatility,
    double generationDoubt,
    int lagDays,
    int settledDays,
    int windowDays,
    int smootherSteps) {

  static RenewalSettings read(Section settings, Timing timing) {
    Generation generation = new Generation(timing.generation());
    List<Source> sources = Source.read(settings, timing);

    // A day's R has shown in the cases after the delay and three generations, and in most deaths.
    Delay cases = timing.delay("cases");
    Delay deaths = timing.delay("deaths");
    double lag =
        Math.max(
            cases.meanDays() + 2 * cases.sdDays() + 3 * generation.meanDays(),
            deaths.meanDays() + deaths.sdDays());
    int lagDays = (int) Math.max(28, Math.round(lag));
    return new RenewalSettings(
        generation,
        sources,
        settings.number(
            "volatility",
            Drift.USUAL_VOLATILITY * Math.min(1, generation.meanDays() / 5),
            Range.between(0.001, 0.5)),
        settings.number("generation-time-doubt", 0.04, Range.between(0, 0.5)),
        lagDays,
        (int)
            Math.min(
                lagDays - HeavyTails.WEEK,
                Math.round(cases.meanDays() + cases.sdDays() + 1.2 * generation.meanDays())),
        settings.integer(
            "window-days", Math.max(120, 4 * lagDays), 3 * lagDays, Math.max(730, 4 * lagDays)),
        settings.integer("smoother-steps", 6, 1, 64));
  }

  /**
   * Active cases repeat the cases with a vaguer delay, so by default they only stand in for them.
   */
  boolean joinsOthers(Source source) {
    return !source.name().equals("active") || sources.size() < Source.NAMES.size();
  }

  /**
   * R from the ensemble's log R. The counts fix only the growth rate, and a member whose generation
   * time is a few percent longer has a log R as many percent larger. Averaging over each member's
   * own generation time therefore adds this variance, without the sampling noise of drawing them.
   */
  Reproduction reproduction(double[] logR, int daysAgo) {
    double logMean = Vectors.mean(logR);
    double sd =
        HeavyTails.allowance((double) daysAgo / settledDays)
            * Math.sqrt(Vectors.variance(logR) + Math.pow(generationDoubt * logMean, 2));
    return Reproduction.logNormal(logMean, sd, generation.growthRate(logMean));
  }
}

package org.rtstream.model.renewal.observation;

import java.time.LocalDate;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Track;
import org.rtstream.model.renewal.ensemble.PseudoObservation;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.signal.Signal;

/**
 * One signal as one region reports it, with what has been learned of its habits. All hypotheses
 * share it, so that none can excuse its misses by believing in more noise.
 */
public final class SignalFeed {
  /** The longest period that one report may cover: two months. */
  public static final int LONGEST_SPAN_DAYS = 62;

  /** A measurement over a longer period is compared with its last two weeks. */
  public static final int LONGEST_MEASUREMENT_DAYS = 14;

  /**
   * The infections a day that a first measurement stands for: so many that chance plays no part.
   */
  private static final double NOMINAL_INFECTIONS = 1e6;

  /** A signal without a report for so many days no longer holds the others to its scale. */
  private static final int LAPSED_DAYS = 28;

  /** Under this completeness, a right-truncated count says nothing. */
  private static final double LEAST_COMPLETENESS = 0.03;

  /** The prior probability of an outlier. The scoreboard's messy feeds have about as many. */
  private static final double OUTLIER_PROBABILITY = 0.013;

  /**
   * The prior probability that held counts never come, or that silent days are in the next report.
   */
  private static final double UNUSUAL_READING = 0.05;

  /** Zeros end an epidemic abruptly only where so many counts were due. */
  private static final double MANY_COUNTS = 50;

  /** A day off does not only delay reports: fewer people are tested. A variance of the log. */
  private static final double DAY_OFF_VARIANCE = 0.25;

  /** So many days after a holiday may catch up with it. */
  private static final int CATCH_UP_DAYS = 2;

  /** The drift of ascertainment is averaged over so many days. */
  private static final double DRIFT_DAYS = 14;

  /** That drift is taken to go on, times this: the updates show only part of it. From Italy. */
  private static final double TREND_GAIN = 2;

  /** And it widens the daily step of ascertainment, times this. */
  private static final double DRIFT_GAIN = 3;

  /** The probability of a noisy day, on which overdispersion is greater. From the scoreboards. */
  private static final double NOISY_PROBABILITY = 0.16;

  /** By this factor, on top of the doubt about it. */
  private static final double NOISY_FACTOR = 3.5;

  /** From about this expected count on, waiting is preferred, by the square of their ratio. */
  private static final double CAUTIOUS_COUNT = 10;

  /** But by no greater odds than these. */
  private static final double MOST_CAUTION = 300;

  private final SignalModel model;
  private final String age;
  private final Predicate<LocalDate> holidays;
  private final WeekdayEffects weekdays;
  private final BatchedReporting batching;
  private final Overdispersion overdispersion;

  /** What one of the model's infections is in the unit of a measurement; 1 for a count. */
  private double unit = 1;

  private int silentDays;
  private int lastSpanDays = 1;
  private double residual;
  private double residualVariance = Double.POSITIVE_INFINITY;

  /** By how much a day the reports have of late moved the log ascertainment. */
  private double drift;

  public SignalFeed(SignalModel model, String age, Predicate<LocalDate> holidays) {
    this(
        model,
        age,
        holidays,
        new WeekdayEffects(model.isPrevalence() || model.signal() == Signal.WASTEWATER ? 0.1 : 1),
        new BatchedReporting(),
        new Overdispersion());
  }

  private SignalFeed(
      SignalModel model,
      String age,
      Predicate<LocalDate> holidays,
      WeekdayEffects weekdays,
      BatchedReporting batching,
      Overdispersion overdispersion) {
    this.model = model;
    this.age = age;
    this.holidays = holidays;
    this.weekdays = weekdays;
    this.batching = batching;
    this.overdispersion = overdispersion;
  }

  /**
   * Takes the unit of a signal that is no count from its first report, so that units do not matter.
   */
  public SignalFeed startingWith(Counts counts, Track track, int day) {
    if (!model.isCount()) {
      Report first = report(counts, track, day);
      unit = Math.exp(model.likelihood().linked(first)) / first.cover().length / NOMINAL_INFECTIONS;
    }
    return this;
  }

  public double unit() {
    return unit;
  }

  public boolean hasLapsed() {
    return silentDays > LAPSED_DAYS;
  }

  public SignalModel model() {
    return model;
  }

  public @Nullable Track track(Counts counts) {
    return counts.track(model.name(), age);
  }

  public WeekdayEffects weekdays() {
    return weekdays;
  }

  public Overdispersion overdispersion() {
    return overdispersion;
  }

  /** How many days of infections an ensemble must hold for the next report. */
  public int reachDays(SignalState state) {
    return model.reachDays() + Math.max(lastSpanDays, state.heldDays() + 1) - 1;
  }

  /**
   * How reporting moves on a day. Beside other signals its ascertainment drifts, and the faster the
   * more it has had to: so a signal that stops following the others loses its weight. Only a
   * count's drift is taken to go on: carrying on that of a measurement made forecasts worse.
   */
  public SignalState.Step step(long epochDay, boolean first, boolean alone) {
    return new SignalState.Step(
        model,
        alone ? 0 : Math.hypot(model.drift(), DRIFT_GAIN * drift),
        !first,
        isHoliday(epochDay) && !isHoliday(epochDay - 1),
        alone || !model.isCount() ? 0 : TREND_GAIN * drift);
  }

  /** Takes in by how much the day's reports moved the log ascertainment. */
  public void learnDrift(double change) {
    drift += (change - drift) / DRIFT_DAYS;
  }

  /** Why a day's value cannot be used; {@code NONE} if it can. */
  public ReportFlag objection(Counts counts, Track track, int day) {
    if (Imports.local(counts, track, day) < 0) {
      return ReportFlag.CORRECTION;
    }
    if (track.shares()[day] < LEAST_COMPLETENESS) {
      return ReportFlag.INCOMPLETE;
    }
    return spanDays(track, day) > LONGEST_SPAN_DAYS ? ReportFlag.LONG_GAP : ReportFlag.NONE;
  }

  /** A day's value as it stands. */
  public Report report(Counts counts, Track track, int day) {
    int span = Math.min(LONGEST_SPAN_DAYS, spanDays(track, day));
    double[] cover = Report.whole(span, Math.max(1e-3, track.shares()[day]));
    double background =
        model.signal().hasBackground()
            ? Background.of(track, day)
                * (span == 1 ? weekdays.factor(counts.date(day).toEpochDay()) : 1)
            : 0;
    return new Report(Imports.local(counts, track, day), cover, track, day, background);
  }

  /** Ends a day, on which there was or was not a value. */
  public void endDay(boolean reported) {
    silentDays = reported ? 0 : silentDays + 1;
  }

  /** The operator of a report with this cover on an epoch day. */
  public ObservationOperator operator(double[] cover, long epochDay) {
    double[] weights = new double[cover.length];
    double total = 0;
    double onHolidays = 0;
    for (int age = 0; age < cover.length; age++) {
      weights[age] = cover[age] * weekdays.factor(epochDay - age);
      total += weights[age];
      onHolidays += isHoliday(epochDay - age) ? weights[age] : 0;
    }
    boolean unsettled = false;
    for (int age = 0; age <= CATCH_UP_DAYS; age++) {
      unsettled |= isHoliday(epochDay - age);
    }
    double errorVariance =
        weekdays.variance(weights, epochDay)
            + (unsettled ? DAY_OFF_VARIANCE / 2 / cover.length : 0);
    double[] kernel = model.kernel(weights);
    Vectors.scale(kernel, unit);
    return new ObservationOperator(
        weights,
        kernel,
        SignalState.transientWeight(cover.length),
        onHolidays / total,
        errorVariance);
  }

  /**
   * What one hypothesis makes of a report.
   *
   * @param own the report by itself
   * @param best the likeliest reading that takes it in today
   * @param logEvidence the log probability of the report under all readings
   * @param held whether it is likelier still to have been held back
   */
  public record Verdict(
      Interpretation own, Interpretation best, double logEvidence, boolean held) {}

  /**
   * Weighs the readings of a report: by itself, with the counts that were held back before it, with
   * the days that had no report, or as held back itself.
   *
   * @param alone whether no other signal could show that an epidemic goes on behind zeros
   * @param predict gives the hypothesis's η for an operator
   */
  public Verdict weigh(
      Report report,
      ObservationOperator operator,
      long epochDay,
      SignalState state,
      boolean alone,
      Function<ObservationOperator, Variable> predict) {
    if (!model.isIncidence()) {
      Interpretation only = interpret(report, operator, predict, 0, 1);
      return new Verdict(only, only, only.posterior().logEvidence(), false);
    }
    boolean waits = state.heldDays() > 0;
    double pHeld =
        state.heldDays() < BatchedReporting.LONGEST_WAIT_DAYS
            ? batching.probability(epochDay, waits || isHoliday(epochDay))
            : 0;
    Interpretation own =
        interpret(report, operator, predict, 0, (1 - pHeld) * (waits ? UNUSUAL_READING : 1));
    Interpretation best = own;
    double logEvidence = own.posterior().logEvidence();
    Report all = state.withHeld(report);

    boolean afterGap =
        silentDays >= report.cover().length && silentDays < BatchedReporting.LONGEST_WAIT_DAYS;
    for (int reading = waits ? 0 : 1; reading < (afterGap ? 2 : 1); reading++) {
      Report sum =
          reading == 0 ? all : all.with(0, Report.whole(silentDays + 1, report.cover()[0]));

      Interpretation other =
          interpret(
              sum,
              operator(sum.cover(), epochDay),
              predict,
              DAY_OFF_VARIANCE * unusualFraction(all, report, epochDay),
              (1 - pHeld) * (reading == 0 ? 1 : UNUSUAL_READING));
      logEvidence = logSum(logEvidence, other.posterior().logEvidence());
      if (alone && showsExtinction(other)) {
        return new Verdict(own, other, other.posterior().logEvidence(), false);
      }
      best = other.posterior().logEvidence() > best.posterior().logEvidence() ? other : best;
    }

    double expected = Math.exp(own.predicted().mean());
    double held = pHeld * BatchedReporting.likelihood(report.value(), expected);

    // Waiting in vain only costs a day, while a large count that is misread spoils the habits.
    double caution =
        Math.min(MOST_CAUTION, 1 + expected * expected / (CAUTIOUS_COUNT * CAUTIOUS_COUNT));
    return held == 0
        ? new Verdict(own, best, logEvidence, false)
        : new Verdict(
            own, best, logSum(logEvidence, Math.log(held)), Math.log(held * caution) > logEvidence);
  }

  /** Zeros for as long as counts are ever held back are no fault of reporting. */
  private static boolean showsExtinction(Report report, double eta) {
    return report.value() == 0
        && report.cover().length >= BatchedReporting.LONGEST_WAIT_DAYS
        && eta > Math.log(MANY_COUNTS);
  }

  public static boolean showsExtinction(Interpretation reading) {
    return showsExtinction(reading.report(), reading.predicted().mean());
  }

  /** Whether a verdict had to resort to an outlier, or to a day that is not usually held back. */
  public boolean unexplained(Verdict verdict, long epochDay) {
    return verdict.held() ? batching.habit(epochDay) < 0.5 : verdict.best().outlier() > 0.5;
  }

  /**
   * What the fit left of the previous report.
   *
   * @param variance of that report's error; infinite if it was not taken at face value
   */
  public record Residual(int daysAgo, double value, double variance) {}

  public Residual previous() {
    return new Residual(silentDays + 1, residual, residualVariance);
  }

  /** Holds a report back, with those before it. */
  public static void hold(Report report, SignalState state) {
    Report all = state.withHeld(report);
    state.hold(all.value(), all.cover());
  }

  /** The part of a sum's days that were held back against the feed's habit. */
  private double unusualFraction(Report all, Report own, long epochDay) {
    double days = 0;
    for (int age = own.cover().length; age < all.cover().length; age++) {
      days += Math.max(0, 1 - 2 * batching.habit(epochDay - age));
    }
    return days / all.cover().length;
  }

  /**
   * The posterior of η on a usual day, on a noisy day, and under an outlier.
   *
   * @param prior the probability of this reading
   */
  public Interpretation interpret(
      Report report,
      ObservationOperator operator,
      Function<ObservationOperator, Variable> predict,
      double extraVariance,
      double prior) {
    Variable predicted = predict.apply(operator);
    double mean = predicted.mean();
    double variance = Math.max(1e-12, predicted.variance());
    Likelihood likelihood = model.likelihood();
    double typical = overdispersion.typical() / report.noiseDays();
    double error = errorVariance(report, operator) + extraVariance;
    Likelihood.Posterior narrow =
        likelihood.update(
            report,
            mean,
            variance,
            typical / Math.pow(overdispersion.spread(), 2 * NOISY_PROBABILITY) + error);
    Likelihood.Posterior wide =
        likelihood.update(
            report, mean, variance, typical * overdispersion.spread() * NOISY_FACTOR + error);
    double logOutlier =
        showsExtinction(report, mean)
            ? Double.NEGATIVE_INFINITY
            : likelihood.logOutlier(report, mean);
    double top = Math.max(logOutlier, Math.max(narrow.logEvidence(), wide.logEvidence()));
    double a =
        (1 - OUTLIER_PROBABILITY) * (1 - NOISY_PROBABILITY) * Math.exp(narrow.logEvidence() - top);
    double b = (1 - OUTLIER_PROBABILITY) * NOISY_PROBABILITY * Math.exp(wide.logEvidence() - top);
    double outlier = OUTLIER_PROBABILITY * Math.exp(logOutlier - top);
    double total = a + b + outlier;
    double moveA = narrow.mean() - mean;
    double moveB = wide.mean() - mean;
    double move = (a * moveA + b * moveB) / total;
    double square =
        (a * (narrow.variance() + moveA * moveA)
                + b * (wide.variance() + moveB * moveB)
                + outlier * variance)
            / total;
    return new Interpretation(
        report,
        operator,
        predicted,
        variance,
        new Likelihood.Posterior(mean + move, square - move * move, top + Math.log(total * prior)),
        outlier / total);
  }

  /** The variance of a report's log about η, apart from that of its sample. */
  public double noiseVariance(Report report, ObservationOperator operator) {
    return overdispersion.typical() / report.noiseDays() + errorVariance(report, operator);
  }

  private static double errorVariance(Report report, ObservationOperator operator) {
    return operator.errorVariance() + report.track().shareVariances()[report.day()];
  }

  /** Learns the feed's habits from what the leading hypothesis made of a report. */
  public void learn(Verdict verdict, long epochDay) {
    Interpretation own = verdict.own();
    lastSpanDays = own.report().cover().length;
    if (model.isIncidence() && lastSpanDays == 1) {
      batching.learn(
          own.report().value(),
          Math.exp(own.predicted().mean()),
          noiseVariance(own.report(), own.operator()) + Math.min(0.3, own.predictedVariance()),
          epochDay);
    }
    residualVariance = Double.POSITIVE_INFINITY;
    if (verdict.held()) {
      return;
    }
    Interpretation best = verdict.best();
    Report report = best.report();
    Likelihood likelihood = model.likelihood();
    double mean = best.predicted().mean();
    double error = errorVariance(report, best.operator());
    double logOutlier = Math.log(OUTLIER_PROBABILITY) + likelihood.logOutlier(report, mean);
    int days = report.noiseDays();
    overdispersion.learn(
        candidate ->
            logSum(
                logOutlier,
                likelihood
                    .update(report, mean, best.predictedVariance(), candidate / days + error)
                    .logEvidence()));
    PseudoObservation seen = best.pseudoObservation();
    if (best.outlier() < 0.5) {
      residual = likelihood.linked(report) - best.posterior().mean();
      residualVariance =
          noiseVariance(report, best.operator())
              + likelihood.samplingVariance(report, mean)
              + best.posterior().variance();
    }
    weekdays.learn(
        best.operator().dayWeights(),
        epochDay,
        seen.value() - mean,
        Math.max(seen.variance(), best.operator().errorVariance()) + best.predictedVariance());
  }

  private int spanDays(Track track, int day) {
    if (!model.isCount()) {
      return Math.min(LONGEST_MEASUREMENT_DAYS, track.spans()[day]);
    }
    return model.isPrevalence() ? 1 : track.spans()[day];
  }

  private boolean isHoliday(long epochDay) {
    return model.isIncidence() && holidays.test(LocalDate.ofEpochDay(epochDay));
  }

  private static double logSum(double a, double b) {
    double gap = Math.abs(a - b);
    return Math.max(a, b) + (gap < 20 ? Math.log(1 + Math.exp(-gap)) : 0);
  }

  public void write(StateWriter out) {
    out.text(model.name()).text(age);
    weekdays.write(out);
    batching.write(out);
    out.array(overdispersion.scores())
        .numbers(silentDays, lastSpanDays, drift, residual, residualVariance, unit);
  }

  public static SignalFeed read(
      List<SignalModel> models, Predicate<LocalDate> holidays, StateReader in) {
    String name = in.text();
    SignalFeed feed =
        new SignalFeed(
            models.stream().filter(model -> model.name().equals(name)).findFirst().orElseThrow(),
            in.text(),
            holidays,
            WeekdayEffects.read(in),
            BatchedReporting.read(in),
            new Overdispersion(in.array()));
    feed.silentDays = in.integer();
    feed.lastSpanDays = in.integer();
    feed.drift = in.number();
    feed.residual = in.number();
    feed.residualVariance = in.number();
    feed.unit = in.number();
    return feed;
  }
}

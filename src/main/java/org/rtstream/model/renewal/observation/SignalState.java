package org.rtstream.model.renewal.observation;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.ensemble.RankOneUpdate;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.model.renewal.latent.LatentState;

/** One signal's part of one ensemble, in logs, and the counts that it takes to be held back. */
public final class SignalState {
  /** The fraction of a passing change in reporting that is left after a day. From our trials. */
  private static final double TRANSIENT_PERSISTENCE = 0.75;

  /** The prior of a holiday's log effect: a fifth fewer reports, but perhaps half or none. */
  private static final double HOLIDAY_MEAN = -0.25;

  /** Its standard deviation. */
  private static final double HOLIDAY_SD = 0.3;

  /**
   * The prior of the elasticity, less 1. When cases surge, they grow milder and more are found, so
   * other signals follow them less than in proportion.
   */
  private static final double ELASTICITY_MEAN = -0.15;

  /** Its standard deviation. From Italy and Europe's deaths. */
  private static final double ELASTICITY_SD = 0.3;

  /** The elasticity returns to its prior in about so many days: a variant's reign. */
  private static final double ELASTICITY_DAYS = 120;

  /** The daily standard deviation of a log prevalence, as beds are opened and closed. */
  private static final double PREVALENCE_DRIFT = 0.015;

  /**
   * The same prior for a syndrome, which may follow the disease closely or hardly at all. From our
   * trials.
   */
  private static final double SYNDROMIC_ELASTICITY_MEAN = -0.7;

  private static final double SYNDROMIC_ELASTICITY_SD = 0.3;

  /**
   * A measurement of the disease itself is expected to follow it in proportion, to within this
   * standard deviation of the elasticity. From our trials.
   */
  private static final double MEASURED_ELASTICITY_SD = 0.15;

  /**
   * The daily standard deviation of the log of a share's denominator: all visits or all tests rise
   * and fall for days on end, for reasons other than the disease. From our trials.
   */
  private static final double DENOMINATOR_SD = 0.08;

  private final Variable ascertainment;
  private final Variable transientEffect;
  private final Variable elasticity;
  private final Variable holiday;
  private double[] heldCover = {};
  private double heldCount;

  private SignalState(Variable... variables) {
    ascertainment = variables[0];
    transientEffect = variables[1];
    elasticity = variables[2];
    holiday = variables[3];
  }

  /** That of the signal that sets the scale of infections. */
  public static SignalState first(SignalModel model, int members) {
    return new SignalState(
        Variable.exactly(Math.log(model.typicalAscertainment()), members),
        Variable.exactly(0, members),
        Variable.exactly(0, members),
        Variable.exactly(0, members));
  }

  /** That of a later signal, whose ascertainment is known only to a factor of e. */
  public static SignalState joining(
      SignalModel model, double logAscertainment, int members, ProcessNoise noise) {
    return new SignalState(
        noise.normal(logAscertainment, 1, members),
        Variable.exactly(0, members),
        noise.normal(elasticityMean(model), elasticitySd(model), members),
        Variable.exactly(0, members));
  }

  /**
   * How a signal's reporting moves on one day.
   *
   * @param drift the daily standard deviation of the log ascertainment
   * @param elastic whether it may follow infections out of proportion
   */
  public record Step(
      SignalModel model, double drift, boolean elastic, boolean holidaysBegin, double trend) {}

  /** Moves on by a day, after the latent state. */
  public void advance(Step step, double transientSd, LatentState latent, ProcessNoise noise) {
    SignalModel model = step.model();
    if (model.isPrevalence()) {
      // Today's patients are mostly yesterday's, so their chance number changes only by turnover.
      double present = model.expected(latent.incidence(), 0) * Math.exp(ascertainment.mean());
      transientEffect.relax(1 - 0.5 / model.stayDays(), 0);
      double variance =
          1 / (model.stayDays() * (present + 5)) + PREVALENCE_DRIFT * PREVALENCE_DRIFT;
      noise.perturb(transientEffect, Math.sqrt(variance), ProcessNoise.Timescale.FEW_DAYS);
    } else {
      transientEffect.relax(TRANSIENT_PERSISTENCE, 0);
      double sd = model.isShare() ? Math.hypot(transientSd, DENOMINATOR_SD) : transientSd;
      noise.perturb(transientEffect, sd, ProcessNoise.Timescale.FEW_DAYS);
    }
    noise.perturb(ascertainment, step.drift(), ProcessNoise.Timescale.WEEKLY);
    ascertainment.shift(step.trend());
    if (step.elastic()) {
      double[] incidence = latent.incidence();
      ascertainment.add(
          Math.log(model.expected(incidence, 0) / model.expected(incidence, 1)), elasticity);
      if (!model.isCount()) {
        // A signal that follows infections less than in proportion also says less of their growth.
        double[] yesterday = new double[model.kernel().length + 1];
        System.arraycopy(model.kernel(), 0, yesterday, 1, model.kernel().length);
        double shortfall = Math.max(-1, Math.min(0, elasticity.mean()));
        ascertainment.addAnomalies(shortfall, latent.logConvolution(model.kernel(), 0));
        ascertainment.addAnomalies(-shortfall, latent.logConvolution(yesterday, 0));
      }
      elasticity.relax(1 - 1 / ELASTICITY_DAYS, elasticityMean(model));
      noise.perturb(
          elasticity,
          elasticitySd(model) * Math.sqrt(2 / ELASTICITY_DAYS),
          ProcessNoise.Timescale.WEEKLY);
    }
    if (step.holidaysBegin()) {
      holiday.relax(0, HOLIDAY_MEAN);
      noise.perturb(holiday, HOLIDAY_SD);
    }
    if (heldCover.length > 0) {
      double[] older = new double[heldCover.length + 1];
      System.arraycopy(heldCover, 0, older, 1, heldCover.length);
      hold(heldCount, older.length > SignalFeed.LONGEST_SPAN_DAYS ? new double[0] : older);
    }
  }

  private static double elasticityMean(SignalModel model) {
    if (model.isCount()) {
      return ELASTICITY_MEAN;
    }
    return model.signal().hasBackground() ? SYNDROMIC_ELASTICITY_MEAN : 0;
  }

  private static double elasticitySd(SignalModel model) {
    if (model.isCount()) {
      return ELASTICITY_SD;
    }
    return model.signal().hasBackground() ? SYNDROMIC_ELASTICITY_SD : MEASURED_ELASTICITY_SD;
  }

  /** The standard deviation of the transient's mean over so many days, relative to one day's. */
  static double transientWeight(int days) {
    double rho = TRANSIENT_PERSISTENCE;
    return days == 1
        ? 1
        : Math.sqrt(days * (1 - rho * rho) - 2 * rho * (1 - Math.pow(rho, days)))
            / (days * (1 - rho));
  }

  void addEffects(Variable eta, double transientWeight, double holidayFraction) {
    eta.add(1, ascertainment);
    eta.add(transientWeight, transientEffect);
    eta.add(holidayFraction, holiday);
  }

  public Variable ascertainment() {
    return ascertainment;
  }

  public Variable transientEffect() {
    return transientEffect;
  }

  /** How many days back the held counts reach; 0 if there are none. */
  public int heldDays() {
    return heldCover.length;
  }

  /** A report together with the counts that were held back before it. */
  Report withHeld(Report report) {
    return heldCover.length == 0 ? report : report.with(heldCount, heldCover);
  }

  /** With an empty cover, nothing is held any more. */
  public void hold(double count, double[] cover) {
    heldCount = count;
    heldCover = cover;
  }

  public void apply(RankOneUpdate update) {
    update.applyTo(ascertainment, transientEffect, elasticity, holiday);
  }

  /** Those that change so slowly that chance correlations with them would last. */
  public void addLeadingVariables(List<Variable> variables) {
    Collections.addAll(variables, ascertainment, elasticity);
  }

  public SignalState map(Function<Variable, Variable> change) {
    SignalState copy =
        new SignalState(
            change.apply(ascertainment),
            change.apply(transientEffect),
            change.apply(elasticity),
            change.apply(holiday));
    copy.hold(heldCount, heldCover);
    return copy;
  }

  public void write(StateWriter out) {
    out.variables(ascertainment, transientEffect, elasticity, holiday)
        .numbers(heldCount)
        .array(heldCover);
  }

  public static SignalState read(StateReader in) {
    SignalState state = new SignalState(in.variables());
    state.hold(in.number(), in.array());
    return state;
  }
}

package org.rtstream.model.renewal.latent;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.ensemble.RankOneUpdate;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;
import org.rtstream.model.renewal.ensemble.Variable;

/** How R moves: an ensemble of recent values of log R, today's first, and of what drives it. */
final class TransmissionState {
  /** The fraction of the slope of log R that is left after a day: a trend lasts three weeks. */
  private static final double SLOPE_PERSISTENCE = 0.945;

  /** No disease has an R beyond exp(±4); the bound keeps a lost hypothesis finite. */
  private static final double LARGEST_LOG_R = 4;

  /** A high R moves more: the gain in volatility from a log R of 0 to one of 1. From our trials. */
  private static final double VOLATILITY_WHEN_HIGH = 0.2;

  /** The generation time, in days, for which the regimes' volatilities were chosen. */
  private static final double USUAL_GENERATION_DAYS = 5;

  /**
   * The prior standard deviation of how fast susceptibles deplete, relative to the nominal rate.
   */
  private static final double DEPLETION_SD = 0.4;

  /** Immunity lasts so many days, so only incidence above that period's mean depletes. */
  private static final double IMMUNITY_DAYS = 180;

  /** The largest fraction of a population that is taken to be infected in a day. */
  private static final double MOST_INFECTED = 0.03;

  /**
   * In forecasts people respond: within a generation, a positive log R falls by this times its
   * square. From the hubs.
   */
  private static final double RESPONSE_TO_GROWTH = 0.35;

  /** And a negative one rises, as they relax. */
  private static final double RESPONSE_TO_DECLINE = 0.8;

  /** They also respond to incidence, by so many times what depletion does. From the hubs. */
  private static final double RESPONSE_TO_INCIDENCE = 3;

  /** A region's usual share of its parent's infections is the mean over so many days. */
  private static final double USUAL_SHARE_DAYS = 100;

  private final LatentSettings settings;
  private final Variable[] logR;
  private final Variable slope;
  private final Variable depletion;
  private double usualIncidence;
  private double usualLogShare;
  private double shareDays;

  private TransmissionState(LatentSettings settings, Variable[] logR, Variable... drivers) {
    this.settings = settings;
    this.logR = logR;
    slope = drivers[0];
    depletion = drivers[1];
  }

  /** With this log R on all recent days, at so many infections a day. */
  static TransmissionState steady(
      LatentSettings settings, Variable r, double incidence, ProcessNoise noise) {
    Variable[] logR = new Variable[settings.lagDays() + 1];
    Arrays.setAll(logR, age -> r.copy());
    TransmissionState steady =
        new TransmissionState(
            settings,
            logR,
            Variable.exactly(0, r.members()),
            noise.normal(1, DEPLETION_SD, r.members()));
    steady.usualIncidence = incidence;
    return steady;
  }

  Variable logR(int daysAgo) {
    return logR[daysAgo];
  }

  Variable slope() {
    return slope;
  }

  /** The daily standard deviation of log R. */
  double volatility(Regime regime) {
    return regime.volatility() * unit(regime);
  }

  private double unit(Regime regime) {
    double faster = Math.max(0, USUAL_GENERATION_DAYS / settings.generation().meanDays() - 1);
    return settings.volatility() * (1 + regime.abruptness() * faster);
  }

  /** Moves on by a day, while the infections are still yesterday's. */
  void advance(Regime regime, Forcing forcing, LatentState infections, ProcessNoise noise) {
    Regime.Coupling coupling = regime.coupling();
    ParentDay parent = forcing.parent();
    Variable r;
    if (coupling != null && parent != null) {
      r = follow(coupling, parent, infections);
    } else {
      r = walk(regime, noise);
      deplete(r, forcing, infections);
    }
    double high = Math.max(0, Math.min(1, r.mean()));
    noise.perturb(
        r, volatility(regime) * (1 + VOLATILITY_WHEN_HIGH * high), ProcessNoise.Timescale.DAILY);
    r.shift(Math.max(-LARGEST_LOG_R, Math.min(LARGEST_LOG_R, r.mean())) - r.mean());
    System.arraycopy(logR, 0, logR, 1, logR.length - 1);
    logR[0] = r;
  }

  /** Today's log R, before noise, of a region that follows no other. */
  private Variable walk(Regime regime, ProcessNoise noise) {
    Regime.Reversion reversion = regime.reversion();
    Variable r = logR[0].copy();
    double distance = r.mean() * r.mean() / (reversion.reach() * reversion.reach());
    double fade = Math.exp(-distance * distance);
    slope.relax(SLOPE_PERSISTENCE, 0);
    slope.add(-reversion.spring() * fade, r);
    slope.shift(reversion.spring() * fade * reversion.rest());
    noise.perturb(slope, regime.slopeVolatility() * unit(regime), ProcessNoise.Timescale.WEEKLY);
    r.relax(1 - reversion.rate() * fade, reversion.rest());
    r.add(1, slope);
    return r;
  }

  /** A forecast, which keeps no past, depletes member by member in {@link #respond} instead. */
  private void deplete(Variable r, Forcing forcing, LatentState infections) {
    if (forcing.population() > 0 && logR.length > 2) {
      double infected = fraction(infections.incidence()[0], forcing);
      r.add(fraction(usualIncidence, forcing) - infected, depletion);
      r.addAnomalies(-infected * Math.max(0, depletion.mean()), infections.logInfections(0));
    }
  }

  /** Today's log R, before noise, of one that follows its parent and shares its revisions. */
  private Variable follow(Regime.Coupling coupling, ParentDay parent, LatentState infections) {
    for (int age = 0; age + 1 < Math.min(logR.length, parent.logRRevision().length); age++) {
      logR[age].shift(parent.logRRevision()[age + 1]);
    }
    Variable r = logR[0].copy();
    r.relax(coupling.persistence(), parent.logR()[1]);
    r.shift(parent.logR()[0] - parent.logR()[1]);
    slope.relax(SLOPE_PERSISTENCE, 0);
    if (shareDays > 0) {
      // The same date: the parent's ages count from today, and the region's from yesterday.
      r.add(-coupling.pull(), infections.logInfections(2));
      r.shift(coupling.pull() * (parent.logInfections()[3] + usualLogShare));
    }
    return r;
  }

  /** Ends a day, with its mean infections by age. */
  void learn(double[] incidence, Forcing forcing) {
    usualIncidence += (incidence[0] - usualIncidence) / IMMUNITY_DAYS;
    ParentDay parent = forcing.parent();
    if (parent != null) {
      double logShare =
          Math.log(incidence[LatentState.KNOWN_AGE])
              - parent.logInfections()[LatentState.KNOWN_AGE];
      shareDays = Math.min(USUAL_SHARE_DAYS, shareDays + 1);
      usualLogShare += (logShare - usualLogShare) / shareDays;
    }
  }

  /**
   * A day of the feedback that ends waves. It acts on each member by itself, since a forecast's
   * members lie too far apart for a linear step, and it keeps the fastest from exploding.
   */
  void respond(Forcing forcing, boolean depletes, Variable logInfections) {
    double generation = settings.generation().meanDays();
    double[] r = logR[0].anomalies();
    for (int i = 0; i < r.length; i++) {
      double value = logR[0].member(i);
      double response = (value > 0 ? RESPONSE_TO_GROWTH : -RESPONSE_TO_DECLINE) * value;
      r[i] -= value * Math.min(0.5, response / generation);
      if (depletes && forcing.population() > 0) {
        double excess =
            fraction(Math.exp(logInfections.member(i)), forcing)
                - fraction(usualIncidence, forcing);
        r[i] -= RESPONSE_TO_INCIDENCE * Math.max(0, depletion.member(i)) * excess;
      }
    }
    logR[0] = logR[0].centred();
  }

  private static double fraction(double infections, Forcing forcing) {
    return Math.min(MOST_INFECTED, infections / forcing.population());
  }

  /** Adds {@code amplitude} times a pattern by age to log R. */
  void revise(Variable amplitude, double[] pattern) {
    for (int age = 0; age < Math.min(pattern.length, logR.length); age++) {
      logR[age].add(pattern[age], amplitude);
    }
  }

  void apply(RankOneUpdate update) {
    update.applyTo(logR);
    update.applyTo(slope, depletion);
  }

  void addLeadingVariables(List<Variable> variables, boolean depletes) {
    variables.add(logR[0]);
    variables.add(slope);
    if (depletes) {
      variables.add(depletion);
    }
  }

  /** With each variable changed, and with its past or only yesterday. */
  TransmissionState map(boolean withPast, Function<Variable, Variable> change) {
    Variable[] kept = new Variable[withPast ? logR.length : 2];
    Arrays.setAll(kept, age -> change.apply(logR[age]));
    TransmissionState copy =
        new TransmissionState(settings, kept, change.apply(slope), change.apply(depletion));
    copy.usualIncidence = usualIncidence;
    copy.usualLogShare = usualLogShare;
    copy.shareDays = shareDays;
    return copy;
  }

  void write(StateWriter out) {
    out.variables(logR)
        .variables(slope, depletion)
        .numbers(usualIncidence, usualLogShare, shareDays);
  }

  static TransmissionState read(LatentSettings settings, StateReader in) {
    TransmissionState read = new TransmissionState(settings, in.variables(), in.variables());
    read.usualIncidence = in.number();
    read.usualLogShare = in.number();
    read.shareDays = in.number();
    return read;
  }
}

package org.rtstream.model.renewal.latent;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.rtstream.assimilation.Ensemble;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;
import org.rtstream.model.renewal.ensemble.Variable;

/**
 * An ensemble of epidemics, in logs: recent local infections, recent values of R, and the slope of
 * R. Index 0 of each history is today. Infections are counted in units of reported cases. The
 * filter, the smoother and forecasts all move it by {@link #advance}.
 */
public final class LatentState {
  /** Infections a day from nowhere, which let an extinct epidemic return. Set by hand. */
  static double SEEDING = 0.05;

  /** The variance of the number of people whom one case infects: a little under Poisson's. */
  static double OFFSPRING_VARIANCE = 0.6;

  /** Below so many infections a day, a log-normal step would overstate demographic noise. */
  static double FEWEST_INFECTIONS = 3;

  /** The fraction of the slope of log R that is left after a day: a trend lasts three weeks. */
  static double SLOPE_PERSISTENCE = 0.945;

  /** Where log R comes to rest: just under 0, as seeding keeps up what is left. */
  static double RESTING_LOG_R = -0.004;

  /** The log R, near 0.5 and 2, beyond which it is not drawn to rest: an outbreak is real. */
  static double REVERSION_REACH = 0.65;

  /** The prior standard deviation of the log level of infections at the start. */
  static double FIRST_LEVEL_SD = 0.8;

  /**
   * The prior standard deviation of how fast susceptibles deplete, relative to the nominal rate.
   */
  static double DEPLETION_SD = 0.4;

  /** Immunity lasts so many days, so only incidence above that period's mean depletes. */
  static double IMMUNITY_DAYS = 180;

  /** A region's usual share of its parent's infections is the mean over so many days. */
  static double USUAL_SHARE_DAYS = 100;

  /** The age in days at which counts have mostly fixed the level of infections. */
  public static final int KNOWN_AGE = 9;

  /** No disease has an R beyond exp(±4); the bound keeps a lost hypothesis finite. */
  private static final double LARGEST_LOG_R = 4;

  static double HIGH_VOLATILITY = 0.2;
  static double KEYS = 4;

  private final LatentSettings settings;
  private final Variable[] logR;
  private final Variable slope;
  private final Variable depletion;
  private Variable[] logInfections;

  /**
   * The exponentials of the mean log infections; beyond the ensemble's rows, they alone are kept.
   */
  private final double[] incidence;

  private double usualIncidence;
  private double usualShare = Double.NaN;

  private LatentState(
      LatentSettings settings,
      Variable[] logR,
      Variable[] logInfections,
      Variable[] parameters,
      double[] incidence) {
    this.settings = settings;
    this.logR = logR;
    this.logInfections = logInfections;
    this.slope = parameters[0];
    this.depletion = parameters[1];
    this.incidence = incidence;
  }

  /**
   * How an epidemic is believed to stand before its first report: growing or shrinking steadily.
   *
   * @param level infections a day, {@code daysAgo} days back
   * @param growthLogR the part of log R that growth accounts for; imports account for the rest
   */
  public record Prior(
      double level, double daysAgo, double logR, double growthLogR, double logRSd) {}

  public static LatentState of(
      LatentSettings settings, Prior prior, int days, int members, ProcessNoise noise) {
    Variable r = noise.normal(prior.logR(), prior.logRSd(), members);
    Variable level = noise.normal(Math.log(prior.level()), FIRST_LEVEL_SD, members);
    GenerationTime generation = settings.generation();
    double rate = generation.growthRate(prior.growthLogR());
    double ratePerLogR = generation.growthRatePerLogR(prior.growthLogR());
    Variable[] logR = new Variable[settings.lagDays() + 1];
    Arrays.setAll(logR, age -> r.copy());
    Variable[] logInfections = new Variable[Math.max(days, generation.reachDays())];
    for (int age = 0; age < logInfections.length; age++) {
      logInfections[age] = level.copy();
      logInfections[age].shift((prior.daysAgo() - age) * rate);
      logInfections[age].addAnomalies((prior.daysAgo() - age) * ratePerLogR, r);
    }
    double[] incidence = new double[Math.max(settings.reachDays(), logInfections.length)];
    Arrays.setAll(
        incidence,
        age ->
            prior.level()
                * Math.exp((prior.daysAgo() - Math.min(age, logInfections.length)) * rate));
    Variable[] parameters = {Variable.exactly(0, members), noise.normal(1, DEPLETION_SD, members)};
    LatentState state = new LatentState(settings, logR, logInfections, parameters, incidence);
    state.usualIncidence = prior.level();
    return state;
  }

  /**
   * Moves on by a day: I(t) = R(t) Σ g(s) [I(t − s) + imported(t − s)] + seeding, with noise.
   *
   * @param days how many days of infections the ensemble is to hold
   */
  public void advance(Regime regime, Forcing forcing, int days, ProcessNoise noise) {
    Regime.Coupling coupling = regime.coupling();
    ParentDay parent = forcing.parent();
    Variable r =
        coupling != null && parent != null
            ? follow(coupling, parent)
            : walk(regime, forcing, noise);
    noise.perturb(
        r,
        regime.volatility()
            * volatility(regime)
            * (1 + HIGH_VOLATILITY * Math.max(0, Math.min(1, r.mean()))),
        ProcessNoise.Timescale.DAILY);
    r.shift(Math.max(-LARGEST_LOG_R, Math.min(LARGEST_LOG_R, r.mean())) - r.mean());
    System.arraycopy(logR, 0, logR, 1, logR.length - 1);
    logR[0] = r;
    if (!Double.isNaN(forcing.scenarioR())) {
      r = Variable.exactly(Math.log(Math.max(1e-9, forcing.scenarioR())), r.members());
    }

    double seeding = SEEDING * Math.exp(-r.mean());
    Variable today =
        logConvolution(settings.generation().sinceYesterday(), forcing.imported() + seeding);
    today.add(1, r);
    today.shift(Double.isNaN(forcing.scenarioR()) ? forcing.seasonalLogR() : 0);
    double demographic =
        Math.log1p(OFFSPRING_VARIANCE / Math.max(Math.exp(today.mean()), FEWEST_INFECTIONS));
    double added = settings.additiveInflation();
    noise.perturb(today, Math.sqrt(demographic + added * added), ProcessNoise.Timescale.FEW_DAYS);
    today.shift(-demographic * DEMO_SHIFT);
    push(today, days);

    usualIncidence += (incidence[0] - usualIncidence) / IMMUNITY_DAYS;
    if (parent != null) {
      double share = Math.log(incidence[KNOWN_AGE]) - parent.logInfections()[KNOWN_AGE];
      shareDays = Math.min(USUAL_SHARE_DAYS, shareDays + 1);
      usualShare = Double.isNaN(usualShare) ? share : usualShare + (share - usualShare) / shareDays;
    }
  }

  private double volatility(Regime regime) {
    return settings.volatility()
        * (1 + regime.abruptness() * Math.max(0, 5 / settings.generation().meanDays() - 1));
  }

  static double DEMO_SHIFT = 0.25;
  private double shareDays;

  /** Today's log R, before noise, of a region that follows no other. */
  private Variable walk(Regime regime, Forcing forcing, ProcessNoise noise) {
    Variable r = logR[0].copy();
    double distance = r.mean() * r.mean() / (regime.reach() * regime.reach());
    double pull = Math.exp(-distance * distance);
    double rest = regime.reach() > 5 ? FORECAST_REST : RESTING_LOG_R;
    slope.relax(SLOPE_PERSISTENCE, 0);
    slope.add(-regime.spring() * pull, r);
    slope.shift(regime.spring() * pull * rest);
    noise.perturb(
        slope, regime.slopeVolatility() * volatility(regime), ProcessNoise.Timescale.WEEKLY);
    r.relax(1 - regime.reversion() * pull, rest);
    r.add(1, slope);
    if (forcing.population() > 0 && logR.length > 2 && IN_FILTER > 0) {
      // d log R = −depletion × (infected − waned) / population
      double infected = Math.min(MOST_INFECTED, incidence[0] / forcing.population());
      double net = infected - Math.min(MOST_INFECTED, usualIncidence / forcing.population());
      r.add(-net, depletion);
      r.addAnomalies(-infected * Math.max(0, depletion.mean()), logInfections[0]);
    }
    return r;
  }

  static double FORECAST_REST = 0.02;
  static double IN_FILTER = 1;
  static double SATURATION = 0.3;
  static double SATURATION_DOWN = 0.8;
  static double SLOPE_KEPT = 1;
  static double WILD_SLOPE_KEPT = 0.3;
  static double FORECAST_DEPLETION = 3;
  static double WANE = 1;

  public void dampSlope(boolean wild) {
    slope.relax(wild ? WILD_SLOPE_KEPT : SLOPE_KEPT, 0);
  }

  public void saturate(Forcing forcing, boolean follows) {
    double generation = settings.generation().meanDays();
    double[] r = logR[0].anomalies();
    for (int i = 0; i < r.length; i++) {
      double value = logR[0].member(i);
      r[i] -=
          value * Math.min(0.5, (value > 0 ? SATURATION : -SATURATION_DOWN) * value / generation);
      if (forcing.population() > 0 && !follows) {
        double infected =
            Math.min(MOST_INFECTED, Math.exp(logInfections[0].member(i)) / forcing.population());
        r[i] -=
            FORECAST_DEPLETION
                * Math.max(0, depletion.member(i))
                * (infected
                    - WANE * Math.min(MOST_INFECTED, usualIncidence / forcing.population()));
      }
    }
    logR[0] = logR[0].centred();
  }

  static double MOST_INFECTED = 0.03;

  /** The same of one that follows its parent, whose revisions of the past it shares. */
  private Variable follow(Regime.Coupling coupling, ParentDay parent) {
    for (int age = 0; age + 1 < Math.min(logR.length, parent.logRRevision().length); age++) {
      logR[age].shift(parent.logRRevision()[age + 1]);
    }
    double[] revision = parent.logInfectionsRevision();
    for (int age = 0; revision.length > 0 && age < logInfections.length; age++) {
      logInfections[age].shift(revision[Math.min(age + 1, revision.length - 1)]);
    }
    refresh();
    Variable r = logR[0].copy();
    r.relax(coupling.persistence(), parent.logR()[1]);
    r.shift(parent.logR()[0] - parent.logR()[1]);
    slope.relax(SLOPE_PERSISTENCE, 0);
    if (!Double.isNaN(usualShare)) {
      r.add(-coupling.pull(), logInfections[2]);
      r.shift(coupling.pull() * (parent.logInfections()[3] + usualShare));
    }
    return r;
  }

  private void push(Variable today, int days) {
    int length = Math.min(incidence.length, Math.max(days, settings.generation().reachDays()));
    Variable[] older = logInfections;
    logInfections = length == older.length ? older : new Variable[length];
    System.arraycopy(older, 0, logInfections, 1, Math.min(older.length, length - 1));
    System.arraycopy(incidence, 0, incidence, 1, incidence.length - 1);
    logInfections[0] = today;
    incidence[0] = Math.exp(today.mean());
    for (int age = older.length + 1; age < length; age++) {
      logInfections[age] =
          new Variable(Math.log(incidence[age]), older[older.length - 1].anomalies().clone());
    }
  }

  /** log(constant + Σ weights[s] I(t − s)). Ages beyond the ensemble's rows vary as the oldest. */
  public Variable logConvolution(double[] weights, double constant) {
    double[] parts = new double[Math.min(weights.length, logInfections.length)];
    double total = constant;
    for (int age = 0; age < weights.length; age++) {
      double part = weights[age] * incidence[age];
      parts[Math.min(age, parts.length - 1)] += part;
      total += part;
    }
    Vectors.scale(parts, 1 / total);
    return Variable.combine(Math.log(total), parts, logInfections);
  }

  /** Mean infections by age. Shared: do not write to it. */
  public double[] incidence() {
    return incidence;
  }

  /**
   * Lets the past have gone otherwise: adds {@code amplitude} times a pattern by age to log R and
   * to log infections.
   */
  public void revise(Variable amplitude, double[] ofLogR, double[] ofLogInfections) {
    for (int age = 0; age < Math.min(ofLogR.length, logR.length); age++) {
      logR[age].add(ofLogR[age], amplitude);
    }
    for (int age = 0; age < Math.min(ofLogInfections.length, logInfections.length); age++) {
      logInfections[age].add(ofLogInfections[age], amplitude);
    }
    refresh();
  }

  /** Widens the ensemble as if a regime had ruled for the last days, in three steps of R. */
  public void prime(Regime regime, double days, ProcessNoise noise) {
    for (int step = 1; step <= 3; step++) {
      double[] response = settings.generation().stepResponse((int) (days * step / 3));
      double[] ones = new double[response.length];
      Arrays.fill(ones, 1);
      double sd = regime.volatility() * volatility(regime) * Math.sqrt(days / 3);
      revise(noise.normal(0, sd, slope.members()), ones, response);
    }
  }

  /** Multiplies all infections by exp(amount). */
  public void rescale(double amount) {
    double factor = Math.exp(amount);
    for (Variable row : logInfections) {
      row.shift(amount);
    }
    Vectors.scale(incidence, factor);
  }

  /** Expands the equations about this level of infections, and leaves the members as they are. */
  public void rebase(int daysAgo, double referenceLog) {
    if (daysAgo < logInfections.length) {
      logInfections[daysAgo].rebase(referenceLog);
    }
    incidence[daysAgo] = Math.exp(referenceLog);
  }

  /** Multiplicative inflation of what the coming days depend on. Earlier values of R escape it. */
  public void inflate(double factor) {
    double[][] rows = new double[logInfections.length + 2][];
    Arrays.setAll(
        rows, i -> (i == 0 ? logR[0] : i == 1 ? slope : logInfections[i - 2]).anomalies());
    new Ensemble(rows).inflateAnomalies(factor);
  }

  /** Call after an update of the {@link #addVariables variables}. */
  public void refresh() {
    int rows = logInfections.length;
    double oldest = incidence[rows - 1];
    for (int age = 0; age < rows; age++) {
      incidence[age] = Math.exp(logInfections[age].mean());
    }
    double revision = incidence[rows - 1] / oldest;
    for (int age = rows; age < incidence.length; age++) {
      incidence[age] *= revision;
    }
  }

  public void addVariables(List<Variable> variables) {
    Collections.addAll(variables, logR);
    Collections.addAll(variables, logInfections);
    variables.add(slope);
    variables.add(depletion);
  }

  /** Those that the coming reports depend on most. */
  public void addLeadingVariables(List<Variable> variables, boolean depletes) {
    if (KEYS > 0) {
      variables.add(logR[0]);
      variables.add(slope);
    }
    if (KEYS > 2) {
      variables.add(logInfections[0]);
      variables.add(logInfections[logInfections.length / 3]);
    }
    if (KEYS > 4) {
      variables.add(logR[7]);
      variables.add(logR[14]);
    }
    if (depletes) {
      variables.add(depletion);
    }
  }

  public Variable logR(int daysAgo) {
    return logR[daysAgo];
  }

  /** How many days of infections the ensemble holds. */
  public int days() {
    return logInfections.length;
  }

  public Variable logInfections(int daysAgo) {
    return logInfections[daysAgo];
  }

  public LatentState copy() {
    return map(logR.length, Variable::copy);
  }

  /** The same epidemics as another number of members, and without their past values of R. */
  public LatentState resampled(int members, int first) {
    return map(2, variable -> variable.resampled(members, first));
  }

  private LatentState map(int logRDays, Function<Variable, Variable> change) {
    LatentState copy =
        new LatentState(
            settings,
            Arrays.stream(logR, 0, logRDays).map(change).toArray(Variable[]::new),
            Arrays.stream(logInfections).map(change).toArray(Variable[]::new),
            new Variable[] {change.apply(slope), change.apply(depletion)},
            incidence.clone());
    copy.usualIncidence = usualIncidence;
    copy.usualShare = usualShare;
    copy.shareDays = shareDays;
    return copy;
  }

  public void write(StateWriter out) {
    out.variables(logR).variables(logInfections).variables(slope, depletion).array(incidence);
    out.numbers(usualIncidence, usualShare, shareDays);
  }

  public static LatentState read(LatentSettings settings, StateReader in) {
    LatentState state =
        new LatentState(settings, in.variables(), in.variables(), in.variables(), in.array());
    state.usualIncidence = in.number();
    state.usualShare = in.number();
    state.shareDays = in.number();
    return state;
  }
}

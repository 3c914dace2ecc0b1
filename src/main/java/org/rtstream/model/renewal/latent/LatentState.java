package org.rtstream.model.renewal.latent;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.rtstream.assimilation.Ensemble;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.ensemble.RankOneUpdate;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;
import org.rtstream.model.renewal.ensemble.Variable;

/**
 * An ensemble of epidemics, in logs: recent local infections, and the {@link TransmissionState}
 * behind them. Index 0 of each history is today. Infections are counted in units of reported cases.
 * The filter, the smoother and forecasts all move it by {@link #advance}.
 */
public final class LatentState {
  /** Infections a day from nowhere, which let an extinct epidemic return. Set by hand. */
  private static final double SEEDING = 0.05;

  /** The variance of the number of people whom one case infects: a little under Poisson's. */
  private static final double OFFSPRING_VARIANCE = 0.6;

  /** Below so many infections a day, a log-normal step would overstate demographic noise. */
  private static final double FEWEST_INFECTIONS = 3;

  /**
   * The part of the demographic variance that is taken off the mean log: half of a log-normal's.
   */
  private static final double DEMOGRAPHIC_SHIFT = 0.25;

  /** The prior standard deviation of the log level of infections at the start. */
  private static final double FIRST_LEVEL_SD = 0.8;

  /** The age in days at which counts have mostly fixed the level of infections. */
  public static final int KNOWN_AGE = 9;

  private final LatentSettings settings;
  private final TransmissionState transmission;
  private Variable[] logInfections;

  /**
   * The exponentials of the mean log infections; beyond the ensemble's rows, they alone are kept.
   */
  private final double[] incidence;

  private LatentState(
      LatentSettings settings,
      TransmissionState transmission,
      Variable[] logInfections,
      double[] incidence) {
    this.settings = settings;
    this.transmission = transmission;
    this.logInfections = logInfections;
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
    return new LatentState(
        settings,
        TransmissionState.steady(settings, r, prior.level(), noise),
        logInfections,
        incidence);
  }

  /**
   * Moves on by a day: I(t) = R(t) Σ g(s) [I(t − s) + imported(t − s)] + seeding, with noise.
   *
   * @param days how many days of infections the ensemble is to hold
   */
  public void advance(Regime regime, Forcing forcing, int days, ProcessNoise noise) {
    ParentDay parent = forcing.parent();
    if (regime.followsParent() && parent != null) {
      shareRevision(parent.logInfectionsRevision());
    }
    transmission.advance(regime, forcing, this, noise);
    Variable r = transmission.logR(0);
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
    today.shift(-demographic * DEMOGRAPHIC_SHIFT);
    push(today, days);
    transmission.learn(incidence, forcing);
  }

  /** Moves past infections as the parent's moved. Its ages count from today. */
  private void shareRevision(double[] revision) {
    for (int age = 0; revision.length > 0 && age < logInfections.length; age++) {
      logInfections[age].shift(revision[Math.min(age + 1, revision.length - 1)]);
    }
    refresh();
  }

  /** In a forecast, before each {@link #advance}: people respond to the epidemic. */
  public void respond(Forcing forcing, boolean depletes) {
    transmission.respond(forcing, depletes, logInfections[0]);
  }

  /** Gives the change in R over the week that ended so many days ago its {@link HeavyTails}. */
  public void sharpen(int daysAgo) {
    int age = Math.min(daysAgo, settings.lagDays() - HeavyTails.WEEK);
    Variable change = logR(age).copy();
    change.add(-1, logR(age + HeavyTails.WEEK));
    change.relax(1 / settings.volatility(), 0);
    RankOneUpdate update = HeavyTails.update(change);
    if (update != null) {
      apply(update);
    }
  }

  /** Keeps this fraction of the slope of log R. */
  public void dampSlope(double kept) {
    transmission.slope().relax(kept, 0);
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
    transmission.revise(amplitude, ofLogR);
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
      double sd = transmission.volatility(regime) * Math.sqrt(days / 3);
      revise(noise.normal(0, sd, logR(0).members()), ones, response);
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
        rows,
        i -> (i == 0 ? logR(0) : i == 1 ? transmission.slope() : logInfections[i - 2]).anomalies());
    new Ensemble(rows).inflateAnomalies(factor);
  }

  /** Brings the incidence into line with the rows. */
  private void refresh() {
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

  public void apply(RankOneUpdate update) {
    transmission.apply(update);
    update.applyTo(logInfections);
    refresh();
  }

  /** Those that the coming reports depend on most. */
  public void addLeadingVariables(List<Variable> variables, boolean depletes) {
    transmission.addLeadingVariables(variables, depletes);
    variables.add(logInfections[0]);
    variables.add(logInfections[logInfections.length / 3]);
  }

  public Variable logR(int daysAgo) {
    return transmission.logR(daysAgo);
  }

  /** How many days of infections the ensemble holds. */
  public int days() {
    return logInfections.length;
  }

  public Variable logInfections(int daysAgo) {
    return logInfections[daysAgo];
  }

  public LatentState copy() {
    return map(true, Variable::copy);
  }

  /** The same epidemics as another number of members, and without their past values of R. */
  public LatentState resampled(int members, int first) {
    return map(false, variable -> variable.resampled(members, first));
  }

  private LatentState map(boolean withPast, Function<Variable, Variable> change) {
    Variable[] changed = new Variable[logInfections.length];
    Arrays.setAll(changed, age -> change.apply(logInfections[age]));
    return new LatentState(
        settings, transmission.map(withPast, change), changed, incidence.clone());
  }

  public void write(StateWriter out) {
    transmission.write(out);
    out.variables(logInfections).array(incidence);
  }

  public static LatentState read(LatentSettings settings, StateReader in) {
    return new LatentState(
        settings, TransmissionState.read(settings, in), in.variables(), in.array());
  }
}

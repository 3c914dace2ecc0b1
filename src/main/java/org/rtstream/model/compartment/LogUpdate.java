package org.rtstream.model.compartment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.AdditiveInflation;
import org.rtstream.assimilation.Ensemble;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Run;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.MemberLoops;
import org.rtstream.model.compartment.ode.Rate;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;

/** A filter's analysis and inflation, made on logarithms so that nothing turns negative. */
record LogUpdate(ModelSpec spec, Run run) {
  /** The floor under every size. From so few people an epidemic can still come back. */
  private static final double FLOOR = 1e-6;

  /** A reading further off than so many standard deviations is given a wider error. */
  private static final double SURPRISE = 4;

  private static final double WIDEST_LOG_SD = 1.5;

  /** Updates the ensemble, and with it the rows of {@code companions}, which are logarithms. */
  void apply(
      AugmentedEnsemble ensemble,
      List<GaugeReport> readings,
      List<double[]> companions,
      RandomStream random) {
    double[][] rows = ensemble.rows();
    double[][] logs = new double[rows.length + companions.size()][];
    for (int i = 0; i < rows.length; i++) {
      MemberLoops.clip(rows[i], FLOOR, Double.MAX_VALUE);
      logs[i] = MemberLoops.log(rows[i], 0);
    }
    for (int i = 0; i < companions.size(); i++) {
      logs[rows.length + i] = companions.get(i);
    }
    if (!readings.isEmpty()) {
      assimilate(ensemble, readings, new Ensemble(logs), random);
    }
    inflate(ensemble, logs, random);
    for (int i = 0; i < rows.length; i++) {
      double[] log = logs[i];
      Arrays.setAll(rows[i], member -> Math.exp(log[member]));
    }
    ensemble.commit();
    spec.diagram().conserve(ensemble.odes().state());
  }

  private void assimilate(
      AugmentedEnsemble ensemble, List<GaugeReport> readings, Ensemble logs, RandomStream random) {
    Tuning tuning = spec.tuning();
    double[][] predicted = new double[readings.size()][];
    double[] observed = new double[readings.size()];
    double[] variances = new double[readings.size()];
    for (int i = 0; i < observed.length; i++) {
      GaugeReport reading = readings.get(i);
      double[] expected = ensemble.expect(reading);
      MemberLoops.clip(expected, 0, Double.MAX_VALUE);
      predicted[i] = MemberLoops.log(expected, 1);
      observed[i] = Math.log1p(reading.value());
      double centre = Vectors.mean(predicted[i]);
      Gauge gauge = spec.gauges().get(reading.gauge());
      double variance = reading.logVariance(gauge, tuning, tuning.compare(), Math.expm1(centre));
      if (tuning.compare() == Tuning.Compare.WEEKLY) {
        variance *= reading.reports(); // Each report comes round again in that many sums.
      }
      double plausible = Math.pow((observed[i] - centre) / SURPRISE, 2);
      variances[i] = Math.max(variance, plausible - Vectors.variance(predicted[i]));
    }
    run.method().analysis().assimilate(logs, predicted, observed, variances, random);
  }

  /** What only fills up is not inflated: no report may ever rein its spread in again. */
  private void inflate(AugmentedEnsemble ensemble, double[][] logs, RandomStream random) {
    Diagram diagram = spec.diagram();
    List<double[]> moving = new ArrayList<>();
    List<Double> widest = new ArrayList<>();
    for (Compartment compartment : diagram.compartments()) {
      if (!compartment.susceptible() && !diagram.outflow(compartment).equals(Rate.ZERO)) {
        moving.add(logs[compartment.index()]);
        widest.add(WIDEST_LOG_SD);
      }
    }
    for (int k = 0; k < ensemble.unknowns().size(); k++) {
      Unknown unknown = ensemble.unknowns().get(k);
      moving.add(logs[diagram.compartments().size() + k]);
      widest.add(Math.max(1.2 * unknown.logSd(), unknown.daily() ? 6 * unknown.drift() : 0));
    }
    Ensemble inflated = new Ensemble(moving.toArray(double[][]::new));
    inflated.inflate(run.inflation());
    AdditiveInflation.apply(inflated, spec.tuning().additiveInflation(), random);
    for (int i = 0; i < moving.size(); i++) {
      double[] row = moving.get(i);
      double sd = Math.sqrt(Vectors.variance(row));
      if (sd > widest.get(i)) {
        Vectors.addScaled(row, widest.get(i) / sd - 1, Vectors.anomalies(row));
      }
    }
  }
}

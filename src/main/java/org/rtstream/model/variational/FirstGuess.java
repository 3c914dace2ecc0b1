package org.rtstream.model.variational;

import java.util.Arrays;
import java.util.List;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.variational.MeasurementBuilder.Report;

/**
 * The prior at time 0: an epidemic in steady growth under the standard parameters, as large as the
 * first reports say. It is wide, because nothing of that need be true.
 */
record FirstGuess(double[] mean, double[] sds) {
  private static final int SPIN_UP_DAYS = 28;
  private static final int FIRST_DAYS = 3;
  private static final double COMPARTMENT_LOG_SD = 3;

  /** The past bears on a fit only through S, which the data can hardly tell from transmission. */
  private static final double PAST_LOG_SD = 0.5;

  private static final double LEAST_SUSCEPTIBLE = 0.1;

  static FirstGuess of(WindowSetup setup) {
    StateCoordinates coordinates = setup.coordinates();
    Diagram diagram = coordinates.spec().diagram();
    List<Compartment> boxes = coordinates.boxes();

    // So few are infected that nobody's depletion bends the growth.
    double[] seed = diagram.untouchedState();
    seed[boxes.get(0).index()] = 1e-30;
    OdeEnsemble odes = OdeEnsemble.of(diagram, seed, setup.step().known(0));
    double[] before = seed;
    double[] people = seed;
    for (int day = 0; day < SPIN_UP_DAYS; day++) {
      odes.advance();
      before = people;
      people = Arrays.stream(odes.state()).mapToDouble(row -> row[0]).toArray();
    }
    double[] change = people.clone();
    Vectors.addScaled(change, -1, before);
    double size = size(setup, people, change);

    double[] mean = new double[coordinates.size()];
    double[] sds = new double[mean.length];
    Arrays.fill(sds, COMPARTMENT_LOG_SD);
    for (int i = 0; i < boxes.size(); i++) {
      mean[i] = size * people[boxes.get(i).index()];
    }
    double past = past(setup, people);
    for (int sink : past > 0 ? coordinates.sinks() : new int[0]) {
      mean[sink] = past * people[boxes.get(sink).index()];
      sds[sink] = PAST_LOG_SD;
    }
    double infected = Arrays.stream(mean).sum() / coordinates.susceptible().people();
    Vectors.scale(mean, 1 / Math.max(1 - infected, LEAST_SUSCEPTIBLE * infected));
    for (int m = 0; m < coordinates.meters().size(); m++) {
      Gauge gauge = coordinates.meters().get(m);
      double total = coordinates.daily(gauge) ? 0 : setup.totalBefore(gauge);
      mean[boxes.size() + m] = total > 0 ? total : 1;
    }
    for (int i = 0; i < mean.length; i++) {
      int k = i - coordinates.firstUnknown();
      if (k < 0) {
        mean[i] = Math.log(mean[i] + DayStep.TRICKLE);
      } else {
        mean[i] = coordinates.scales().get(k).priorMean();
        sds[i] = coordinates.scales().get(k).priorSd();
      }
    }
    return new FirstGuess(mean, sds);
  }

  /** The factor that brings the first gauge with anything to show up to its first reports. */
  private static double size(WindowSetup setup, double[] people, double[] change) {
    for (Gauge gauge : setup.coordinates().spec().gauges()) {
      double seen =
          setup.reports().stream()
              .filter(report -> report.gauge().equals(gauge))
              .filter(report -> report.day() - report.days() + 1 < FIRST_DAYS)
              .mapToDouble((Report report) -> report.observed() / report.days())
              .average()
              .orElse(0);
      double[] weights = setup.coordinates().weights(gauge.terms());
      double shown = Vectors.dot(weights, setup.coordinates().daily(gauge) ? change : people);
      if (seen > 0 && shown > 0) {
        return seen / shown;
      }
    }
    return 1 / people[setup.coordinates().boxes().get(0).index()];
  }

  /** The factor that brings the first count with a past up to its running total, or else 0. */
  private static double past(WindowSetup setup, double[] people) {
    for (Gauge gauge : setup.coordinates().spec().gauges()) {
      double shown = Vectors.dot(setup.coordinates().weights(gauge.terms()), people);
      boolean counted = !Track.isLevel(gauge.signal()) && gauge.errors() != null;
      if (counted && setup.totalBefore(gauge) > 0 && shown > 0) {
        return setup.totalBefore(gauge) / shown;
      }
    }
    return 0;
  }
}

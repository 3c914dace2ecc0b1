package org.rtstream.model.compartment.spec;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Flow;
import org.rtstream.model.compartment.ode.MemberLoops;
import org.rtstream.model.compartment.ode.OdeEnsemble;

/**
 * A signal as the model would report it: a weighted sum of compartments. For a count, such as
 * deaths, that sum is the running total, so nothing may flow out of its compartments.
 *
 * @param delay the shares that are reported 0, 1, 2 and more days late
 * @param errors null if the signal is forecast but not assimilated
 */
public record Gauge(
    String signal, String age, List<Flow.Source> terms, double[] delay, @Nullable Errors errors) {
  /** The error of a total or a prevalence: a fraction of its value, kept within bounds. */
  public record Errors(double relative, double least, double most) {
    public static final Errors STANDARD = new Errors(0.05, 4, Double.MAX_VALUE);

    public double sd(double value) {
      return Math.min(most, Math.max(least, relative * value));
    }
  }

  public static Gauge of(String signal, Flow.Source... terms) {
    return of(signal, Track.ALL_AGES, List.of(terms));
  }

  public static Gauge of(String signal, String age, List<Flow.Source> terms) {
    return new Gauge(signal, age, List.copyOf(terms), new double[] {1}, Errors.STANDARD);
  }

  public Gauge withErrors(@Nullable Errors newErrors) {
    return new Gauge(signal, age, terms, delay, newErrors);
  }

  /** The weights are scaled to sum to 1. */
  public Gauge delayed(double[] weights) {
    double[] shares = weights.clone();
    Vectors.scale(shares, 1 / (Vectors.mean(weights) * weights.length));
    return new Gauge(signal, age, terms, shares, errors);
  }

  public boolean prevalence() {
    return Track.isLevel(signal);
  }

  public boolean allAges() {
    return age.equals(Track.ALL_AGES);
  }

  /** A new row with each member's weighted sum. */
  public double[] read(OdeEnsemble odes) {
    double[] sum = new double[odes.members()];
    addTo(sum, odes);
    return sum;
  }

  public void addTo(double[] sum, OdeEnsemble odes) {
    for (Flow.Source term : terms) {
      MemberLoops.addProduct(
          sum, odes.value(term.weight()), odes.state()[term.compartment().index()]);
    }
  }
}

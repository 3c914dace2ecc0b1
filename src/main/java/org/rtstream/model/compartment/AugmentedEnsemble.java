package org.rtstream.model.compartment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Tiles;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.Flow;
import org.rtstream.model.compartment.ode.MemberLoops;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.model.compartment.spec.Unknown;

/** An ensemble whose state is augmented: with its unknowns, and what each gauge showed of late. */
final class AugmentedEnsemble {
  /** Long enough for the compartments to settle into the proportions of steady growth. */
  private static final int SPIN_UP_DAYS = 28;

  private final ModelSpec spec;
  private final List<Gauge> gauges;
  private final List<Unknown> unknowns;
  private final OdeEnsemble odes;
  private final double[][] values;
  private final List<Parameter> known;

  /** By gauge and days ago: the new count, or the prevalence, before any delay in reporting. */
  private final double[][][] recent;

  private int[] followed;

  AugmentedEnsemble(ModelSpec spec, List<Unknown> unknowns, int members) {
    this.spec = spec;
    this.unknowns = unknowns;
    gauges = spec.gauges();
    odes = new OdeEnsemble(spec.diagram(), members);
    values = new double[unknowns.size()][members];
    BitSet estimated = new BitSet();
    unknowns.forEach(unknown -> estimated.set(unknown.parameter().index()));
    known = spec.diagram().parameters().stream().filter(p -> !estimated.get(p.index())).toList();
    followed = IntStream.range(0, gauges.size()).toArray();
    recent = new double[gauges.size()][][];
    for (int g = 0; g < recent.length; g++) {
      int days = gauges.get(g).prevalence() ? 1 : GaugeReport.LONGEST_DAYS;
      recent[g] = new double[days + gauges.get(g).delay().length - 1][members];
    }
  }

  OdeEnsemble odes() {
    return odes;
  }

  int members() {
    return odes.members();
  }

  List<Unknown> unknowns() {
    return unknowns;
  }

  /** The live values of unknown k. Call {@link #commit} after writing to them. */
  double[] unknown(int k) {
    return values[k];
  }

  void setUnknown(int k, double[] perMember) {
    System.arraycopy(perMember, 0, values[k], 0, perMember.length);
    odes.set(unknowns.get(k).parameter(), values[k]);
  }

  /** Takes the value of each parameter that is not unknown. */
  void setKnown(double[] parameterValues) {
    for (Parameter parameter : known) {
      odes.set(parameter, parameterValues[parameter.index()]);
    }
  }

  /** Every live row: compartments, then unknowns, then the gauges' recent days. */
  double[][] rows() {
    List<double[]> rows = new ArrayList<>(Arrays.asList(odes.state()));
    Collections.addAll(rows, values);
    for (double[][] days : recent) {
      Collections.addAll(rows, days);
    }
    return rows.toArray(double[][]::new);
  }

  /** Brings the unknowns within their bounds and into force, after their rows were written to. */
  void commit() {
    for (int k = 0; k < values.length; k++) {
      MemberLoops.clip(values[k], unknowns.get(k).lower(), unknowns.get(k).upper());
      odes.set(unknowns.get(k).parameter(), values[k]);
    }
  }

  /** A copy in which each member appears so many times. Known parameters must be set again. */
  AugmentedEnsemble repeated(int times) {
    AugmentedEnsemble copy = new AugmentedEnsemble(spec, unknowns, times * members());
    for (int time = 0; time < times; time++) {
      Tiles.paste(rows(), copy.rows(), time * members());
    }
    copy.commit();
    return copy;
  }

  /** Makes the members untouched by the epidemic again. */
  void reset() {
    for (Compartment compartment : spec.diagram().compartments()) {
      Arrays.fill(odes.state()[compartment.index()], compartment.people());
    }
    for (double[][] days : recent) {
      Arrays.stream(days).forEach(row -> Arrays.fill(row, 0));
    }
  }

  /** From now on keeps up only these gauges, and the compartments that they need. */
  void confine(int[] wanted) {
    followed = wanted.clone();
    List<Compartment> shown = new ArrayList<>();
    for (int g : wanted) {
      gauges.get(g).terms().forEach(term -> shown.add(term.compartment()));
    }
    odes.confine(shown);
  }

  void advance() {
    for (int g : followed) {
      // The oldest row becomes today's, so that a day allocates nothing.
      double[][] days = recent[g];
      double[] today = days[days.length - 1];
      System.arraycopy(days, 0, days, 1, days.length - 1);
      days[0] = today;
      Arrays.fill(today, 0);
      if (!gauges.get(g).prevalence()) {
        gauges.get(g).addTo(today, odes);
        Vectors.scale(today, -1);
      }
    }
    odes.advance();
    for (int g : followed) {
      gauges.get(g).addTo(recent[g][0], odes);
    }
  }

  /** One day's step of each unknown's random walk. */
  void drift(RandomStream random) {
    for (int k = 0; k < values.length; k++) {
      Unknown unknown = unknowns.get(k);
      if (unknown.drift() > 0) {
        double[] logs = MemberLoops.log(values[k], 0);
        Vectors.scale(logs, 1 - unknown.pull());
        Vectors.shift(logs, unknown.pull() * unknown.logCentre());
        Vectors.addScaled(logs, unknown.drift(), Vectors.anomalies(random.normals(members())));
        setUnknown(k, unknown.fromLogs(logs));
      }
    }
  }

  /** What each member expects of a reading. */
  double[] expect(GaugeReport reading) {
    return expect(reading.gauge(), reading.lags());
  }

  /** The reported sum over the days whose bits are set, or with none the reported total. */
  double[] expect(int gauge, int lags) {
    double[] delay = gauges.get(gauge).delay();
    double[] sum = lags == 0 ? gauges.get(gauge).read(odes) : new double[members()];
    double unreported = 1;
    for (int late = 0; late < delay.length; late++) {
      unreported -= delay[late];
      if (lags == 0 && late + 1 < delay.length) {
        Vectors.addScaled(sum, -unreported, recent[gauge][late]);
      }
      for (int lag = 0; delay[late] > 0 && (lags >> lag) != 0; lag++) {
        if ((lags >> lag & 1) == 1) {
          Vectors.addScaled(sum, delay[late], recent[gauge][lag + late]);
        }
      }
    }
    return sum;
  }

  /**
   * Puts an untouched ensemble into steady growth or decline, at each member's own rate and at a
   * size where it expects {@code sizes} of the gauge on these days.
   */
  void spinUp(int gauge, int lags, double[] sizes) {
    double[][] state = odes.state();
    for (Flow flow : spec.diagram().flows()) {
      if (flow.infection()) {
        // So few that nobody's depletion bends the growth.
        Arrays.fill(state[flow.to().index()], 1e-30 * flow.from().people());
      }
    }
    for (int day = 0; day < SPIN_UP_DAYS; day++) {
      advance();
    }
    double[] factor = expect(gauge, lags);
    MemberLoops.divide(sizes, factor, factor);
    for (Compartment compartment : spec.diagram().compartments()) {
      if (!compartment.susceptible()) {
        MemberLoops.multiply(state[compartment.index()], factor, state[compartment.index()]);
      }
    }
    for (double[][] days : recent) {
      Arrays.stream(days).forEach(row -> MemberLoops.multiply(row, factor, row));
    }
    spec.diagram().conserve(state);
  }

  /** Multiplies the epidemic in one age group by a factor for each member. */
  void rescale(String age, double[] factor) {
    for (Compartment compartment : spec.diagram().compartments()) {
      if (!compartment.susceptible() && compartment.age().equals(age)) {
        double[] row = odes.state()[compartment.index()];
        MemberLoops.multiply(row, factor, row);
      }
    }
    for (int g = 0; g < recent.length; g++) {
      if (gauges.get(g).age().equals(age)) {
        Arrays.stream(recent[g]).forEach(row -> MemberLoops.multiply(row, factor, row));
      }
    }
    spec.diagram().conserve(odes.state());
  }

  /**
   * Makes a count agree with the day's running total, which holds whatever went before the feed
   * began. Returns whether there is such a total.
   */
  boolean anchor(int g, Counts counts, int day) {
    Gauge gauge = gauges.get(g);
    Track track = counts.track(gauge.signal(), gauge.age());
    if (gauge.prevalence() || track == null || !(track.totals()[day] >= 0)) {
      return false;
    }
    double[] factor = gauge.read(odes);
    double[] reported = expect(g, 0);
    for (int j = 0; j < factor.length; j++) {
      factor[j] = factor[j] > 0 ? 1 + (track.totals()[day] - reported[j]) / factor[j] : 1;
    }
    for (Flow.Source term : gauge.terms()) {
      double[] row = odes.state()[term.compartment().index()];
      MemberLoops.multiply(row, factor, row);
    }
    spec.diagram().conserve(odes.state());
    return true;
  }
}

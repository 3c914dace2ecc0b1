package org.rtstream.model.variational;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Vectors;
import org.rtstream.assimilation.variational.Dynamics;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Compartment;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;

/**
 * One day of a model, in {@link StateCoordinates}. The derivatives come from the same integrator,
 * which runs the state beside one slightly moved copy for each variable.
 */
final class DayStep implements Dynamics {
  /** A fixed number, because a count that follows the rates would put steps into the cost. */
  private static final int RUNGE_KUTTA_STEPS = 2;

  private static final double NUDGE = 1e-7;

  /** People added to every compartment and meter each day, so that an empty one has a log. */
  static final double TRICKLE = 1e-4;

  private final StateCoordinates coordinates;
  private final double[][] known;
  private final List<Parameter> knownParameters;
  private final double[][] meterWeights;

  /** By meter and day: whether it goes on from the day before, for want of a report. */
  private final boolean[][] carries;

  /** By compartment: whether a meter reads it, in which case nothing flows out of it. */
  private final boolean[] metered;

  private final ThreadLocal<OdeEnsemble> alone;
  private final ThreadLocal<OdeEnsemble> nudged;

  @SuppressWarnings("ThreadLocalUsage") // Work space that must die with this fit.
  DayStep(StateCoordinates coordinates, Counts counts) {
    this.coordinates = coordinates;
    ModelSpec spec = coordinates.spec();
    known = new double[counts.days()][];
    double[] values = spec.diagram().standardValues();
    for (int day = 0; day < known.length; day++) {
      spec.dated(counts.date(day), values);
      spec.measured(counts, day, values);
      known[day] = values.clone();
    }
    knownParameters =
        spec.diagram().parameters().stream()
            .filter(p -> spec.unknowns().stream().noneMatch(u -> u.parameter().equals(p)))
            .toList();
    List<Gauge> meters = coordinates.meters();
    meterWeights =
        meters.stream().map(g -> coordinates.weights(g.terms())).toArray(double[][]::new);
    carries = meters.stream().map(gauge -> carries(gauge, counts)).toArray(boolean[][]::new);
    metered = new boolean[spec.diagram().compartments().size()];
    meters.forEach(g -> g.terms().forEach(term -> metered[term.compartment().index()] = true));
    int size = coordinates.size();
    alone = ThreadLocal.withInitial(() -> new OdeEnsemble(spec.diagram(), 1));
    nudged = ThreadLocal.withInitial(() -> new OdeEnsemble(spec.diagram(), size + 1));
  }

  /** The parameters that are not estimated, on a day; the last day's hold beyond it. */
  double[] known(int day) {
    return known[Math.min(day, known.length - 1)];
  }

  /** How many days a gauge's meter has run by the end of a day. */
  int daysOnMeter(Gauge gauge, int day) {
    int meter = coordinates.meters().indexOf(gauge);
    int days = 1;
    while (days <= day && carries[meter][day - days + 1]) {
      days++;
    }
    return days;
  }

  @Override
  public double[] step(int time, double[] z, double @Nullable [][] jacobian) {
    OdeEnsemble odes = jacobian == null ? alone.get() : nudged.get();
    setParameters(odes, time, z);
    double[][] setAside = setPeople(odes, z);
    odes.advance(RUNGE_KUTTA_STEPS);

    List<Compartment> boxes = coordinates.boxes();
    double[][] state = odes.state();
    double[] susceptible = state[coordinates.susceptible().index()];
    double population = coordinates.susceptible().people();
    double[] next = z.clone();
    double[] row = new double[odes.members()];
    for (int i = 0; i < coordinates.firstUnknown(); i++) {
      if (i < boxes.size()) {
        int box = boxes.get(i).index();
        for (int j = 0; j < row.length; j++) {
          double people = state[box][j] + (metered[box] ? setAside[box][j] : 0);
          row[j] = ((people > 0 ? people : 0) + TRICKLE) * population / susceptible[j];
        }
      } else {
        readMeter(i, time, z, state, row);
      }
      next[i] = Math.log(row[0]);
      for (int j = 0; jacobian != null && j < z.length; j++) {
        jacobian[i][j] = (row[j + 1] - row[0]) / (NUDGE * row[0]);
      }
    }
    for (int i = coordinates.firstUnknown(); jacobian != null && i < z.length; i++) {
      Arrays.fill(jacobian[i], 0);
      jacobian[i][i] = 1;
    }
    return next;
  }

  private void setParameters(OdeEnsemble odes, int time, double[] z) {
    for (Parameter parameter : knownParameters) {
      odes.set(parameter, known(time)[parameter.index()]);
    }
    double[] row = new double[odes.members()];
    for (int i = coordinates.firstUnknown(); i < z.length; i++) {
      ParameterTransform scale = coordinates.scales().get(i - coordinates.firstUnknown());
      Arrays.fill(row, scale.decode(z[i]));
      if (row.length > 1) {
        row[i + 1] = scale.decode(z[i] + NUDGE);
      }
      odes.set(scale.unknown().parameter(), row);
    }
  }

  /**
   * Fills the compartments. Those that a meter reads start empty, so that a day's few arrivals are
   * not lost in the rounding of millions; their people are returned instead.
   */
  private double[][] setPeople(OdeEnsemble odes, double[] z) {
    double[] people = coordinates.people(z);
    List<Compartment> boxes = coordinates.boxes();
    double[] shrink = new double[odes.members()];
    Arrays.fill(shrink, 1);
    for (int i = 0; shrink.length > 1 && i < boxes.size(); i++) {
      shrink[i + 1] /=
          1 + NUDGE * people[boxes.get(i).index()] / coordinates.susceptible().people();
    }
    double[][] state = odes.state();
    for (int box = 0; box < state.length; box++) {
      for (int j = 0; j < shrink.length; j++) {
        state[box][j] = people[box] * shrink[j];
      }
    }
    for (int i = 0; shrink.length > 1 && i < boxes.size(); i++) {
      state[boxes.get(i).index()][i + 1] *= 1 + NUDGE;
    }
    double[][] setAside = new double[state.length][];
    for (int box = 0; box < state.length; box++) {
      if (metered[box]) {
        setAside[box] = state[box].clone();
        Arrays.fill(state[box], 0);
      }
    }
    return setAside;
  }

  private void readMeter(int variable, int time, double[] z, double[][] state, double[] row) {
    int meter = variable - coordinates.boxes().size();
    double carried = time < known.length && carries[meter][time] ? Math.exp(z[variable]) : 0;
    Arrays.fill(row, carried + TRICKLE);
    if (row.length > 1) {
      row[variable + 1] += NUDGE * carried;
    }
    for (int box = 0; box < state.length; box++) {
      if (meterWeights[meter][box] != 0) {
        Vectors.addScaled(row, meterWeights[meter][box], state[box]);
      }
    }
  }

  private boolean[] carries(Gauge gauge, Counts counts) {
    boolean[] goesOn = new boolean[counts.days()];
    Arrays.fill(goesOn, !coordinates.daily(gauge));
    Track track = counts.track(gauge.signal());
    for (int day = 0; track != null && day < goesOn.length; day++) {
      int span = track.spans()[day];
      if (!Double.isNaN(track.values()[day])
          && span > 1
          && span <= MeasurementBuilder.LONGEST_DAYS) {
        Arrays.fill(goesOn, Math.max(1, day - span + 2), day + 1, true);
      }
    }
    return goesOn;
  }
}

package org.rtstream.model.compartment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Esmda;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Method;
import org.rtstream.model.Run;
import org.rtstream.model.compartment.ode.MemberLoops;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;

/**
 * A window in the middle of an epidemic. x holds logarithms: of the epidemic's size at the start,
 * and then of each unknown, with a row per day for those that drift.
 */
final class WindowProblem implements EsmdaProblem {
  /*
   * Months of a free random walk in R spread the members from extinction to burn-out, where no
   * linear update can bring them back. So a drifting unknown's prior is centred on what a filter
   * found, and its walk is pulled back to that, with the filter's own steps from day to day.
   */
  private static final double PATH_MEMORY_DAYS = 40;
  private static final int GUIDE_MEMBERS = 100;
  private static final int SETTLING_DAYS = 16;
  private static final double FIRST_INFLATION = 3000;

  private final ModelSpec spec;
  private final Counts counts;
  private final Run run;
  private final int firstDay;
  private final GaugeReport lead;
  private final int[] firstRows;
  private final List<Datum> data = new ArrayList<>();

  private WindowProblem(ModelSpec spec, Counts counts, Run run, int firstDay, GaugeReport lead) {
    this.spec = spec;
    this.counts = counts;
    this.run = run;
    this.firstDay = firstDay;
    this.lead = lead;
    firstRows = new int[unknowns().size()];
    for (int k = 0, row = 1; k < firstRows.length; k++) {
      firstRows[k] = row;
      row += unknowns().get(k).daily() ? counts.days() - firstDay : 1;
    }

    // From the newest day back, the readings that share no day with one already taken.
    int[] takenFrom = new int[spec.gauges().size()];
    Arrays.fill(takenFrom, counts.days());
    for (int day = counts.days() - 1; day >= firstDay; day--) {
      for (GaugeReport reading : GaugeReport.all(spec.gauges(), counts, day, compare())) {
        if (day < takenFrom[reading.gauge()]) {
          data.add(0, new Datum(day, reading));
          takenFrom[reading.gauge()] =
              day + 1 - (32 - Integer.numberOfLeadingZeros(reading.lags()));
        }
      }
    }
  }

  /** The window from its first report above zero; null if it has none. */
  static @Nullable WindowProblem of(ModelSpec spec, Counts counts, Run run) {
    for (int day = 0; day < counts.days(); day++) {
      GaugeReport lead = GaugeReport.lead(spec.gauges(), counts, day, 1);
      if (lead != null) {
        return new WindowProblem(spec, counts, run, day, lead);
      }
    }
    return null;
  }

  @Override
  public int firstDay() {
    return firstDay;
  }

  @Override
  public List<Unknown> unknowns() {
    return spec.unknowns();
  }

  @Override
  public List<Datum> data() {
    return data;
  }

  @Override
  public Tuning.Compare compare() {
    return Tuning.Compare.WEEKLY;
  }

  @Override
  public Esmda.Observations observations() {
    return new Esmda.Observations(
        data.stream().mapToDouble(datum -> Math.log1p(datum.reading().value())).toArray(),
        data.stream().map(Datum::reading).mapToDouble(this::logSd).toArray(),
        null);
  }

  @Override
  public Esmda method() {
    return Esmda.geometric(spec.tuning().steps(), FIRST_INFLATION).squareRoot();
  }

  @Override
  public double[][] prior() {
    RandomStream random = RandomStream.of(run.seed(), counts.firstDate().toEpochDay(), 1);
    double[][] guide = guide();
    List<double[]> rows = new ArrayList<>();
    rows.add(around(Math.log(lead.value()), 2 * CompartmentFilter.START_LOG_SD, noise(random)));
    for (int k = 0; k < firstRows.length; k++) {
      Unknown unknown = unknowns().get(k);
      double[] walk = noise(random);
      if (!unknown.daily()) {
        rows.add(around(unknown.logCentre(), unknown.logSd(), walk));
        continue;
      }
      double kept = 1 - 1 / PATH_MEMORY_DAYS;
      double fresh = Math.sqrt(1 - kept * kept);
      double[] level = noise(random);
      for (double[] day : guide) {
        double[] row = around(day[k], unknown.drift() / fresh, walk);
        Vectors.addScaled(row, unknown.logSd() / 4, level);
        rows.add(row);
        Vectors.scale(walk, kept);
        Vectors.addScaled(walk, fresh, noise(random));
      }
    }
    return rows.toArray(double[][]::new);
  }

  @Override
  public void begin(AugmentedEnsemble ensemble, double[][] x, double[] known) {
    for (int k = 0; k < firstRows.length; k++) {
      ensemble.setUnknown(k, unknowns().get(k).fromLogs(x[firstRows[k]]));
    }
    ensemble.setKnown(known);
    ensemble.spinUp(lead.gauge(), lead.lags(), MemberLoops.exp(x[0]));
    for (int g = 0; g < spec.gauges().size(); g++) {
      ensemble.anchor(g, counts, firstDay);
    }
  }

  @Override
  public void prepare(AugmentedEnsemble ensemble, double[][] x, int day) {
    for (int k = 0; k < firstRows.length; k++) {
      if (unknowns().get(k).daily()) {
        ensemble.setUnknown(k, unknowns().get(k).fromLogs(x[firstRows[k] + day - firstDay]));
      }
    }
  }

  @Override
  public double[] transform(double[] expected) {
    return MemberLoops.log(expected, 1);
  }

  @Override
  public CompartmentForecaster.Future future(ForecastMemory memory) {
    return CompartmentForecaster.drifting(spec, memory);
  }

  private double logSd(GaugeReport reading) {
    Gauge gauge = spec.gauges().get(reading.gauge());
    double variance = reading.logVariance(gauge, spec.tuning(), compare(), reading.value());
    return Math.sqrt(gauge.prevalence() ? reading.reports() * variance : variance);
  }

  /** By day from the first, the logarithm of each unknown as a filter has it a week later. */
  private double[][] guide() {
    CompartmentFilter filter =
        new CompartmentFilter(
            spec, new Run(Method.ETKF, GUIDE_MEMBERS, run.seed(), spec.tuning().inflation()));
    double[][] guide = new double[counts.days() - firstDay][];
    double[] latest = unknowns().stream().mapToDouble(Unknown::logCentre).toArray();
    for (int day = 0; day < counts.days(); day++) {
      filter.step(counts, day, null);
      double[] found = filter.logUnknowns();
      latest = found == null ? latest : found;
      if (day >= firstDay) {
        // A filter that has only just started still tells more of its first guess than of the data.
        int age = day - firstDay;
        Arrays.fill(guide, age <= SETTLING_DAYS ? 0 : age - GaugeReport.WEEK, guide.length, latest);
      }
    }
    return guide;
  }

  private double[] noise(RandomStream random) {
    return Vectors.anomalies(random.normals(run.members()));
  }

  private static double[] around(double mean, double sd, double[] noise) {
    double[] row = MemberLoops.filled(noise.length, mean);
    Vectors.addScaled(row, sd, noise);
    return row;
  }
}

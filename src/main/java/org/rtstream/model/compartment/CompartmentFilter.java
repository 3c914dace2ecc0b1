package org.rtstream.model.compartment;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Ensemble;
import org.rtstream.assimilation.Esmda;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Tiles;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Filter;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Run;
import org.rtstream.model.Scenario;
import org.rtstream.model.Summary;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.model.compartment.ode.MemberLoops;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.compartment.ode.Parameter;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.model.compartment.spec.Unknown;

/**
 * The ensemble filter of any model. It starts at the first report above zero, and starts again if
 * it loses the epidemic. Past values of R ride along, so that later reports revise them.
 */
final class CompartmentFilter implements Filter {
  /** The uncertainty of the size of the epidemic at the start, as the spread of its logarithm. */
  static final double START_LOG_SD = 0.5;

  /** The epidemic is lost after so many reports in a row that are off by a factor of ten. */
  private static final int MOST_MISSES = 5;

  private final ModelSpec spec;
  private final Run run;
  private final double[] known;
  private final boolean[] anchored;
  private final ForecastMemory memory;

  /** Each member's log R, the newest day first; NaN for a day without an ensemble. */
  private final List<double[]> history = new ArrayList<>();

  /** How many of those days belong to the present members. The rest are no longer revised. */
  private int revisable;

  private @Nullable AugmentedEnsemble ensemble;
  private LocalDate date = LocalDate.EPOCH;
  private int misses;
  private @Nullable Counts given;
  private @Nullable Counts regrouped;

  CompartmentFilter(ModelSpec spec, Run run) {
    this.spec = spec;
    this.run = run;
    known = spec.diagram().standardValues();
    anchored = new boolean[spec.gauges().size()];
    memory = new ForecastMemory(spec.gauges(), spec.unknowns().size());
  }

  @Override
  public int lagDays() {
    return spec.tuning().reviseDays();
  }

  @Override
  public void step(Counts feed, int day, @Nullable Details details) {
    Counts counts = regroup(feed);
    date = counts.date(day);
    spec.dated(date, known);
    spec.measured(counts, day, known);
    RandomStream random = RandomStream.of(run.seed(), date.toEpochDay());
    AugmentedEnsemble members = ensemble;
    try {
      if (members == null || !follow(members, counts, day, random)) {
        members = start(counts, day, random);
      }
    } catch (ArithmeticException mostMembersFailed) {
      members = null;
    }
    ensemble = members;
    if (members == null) {
      revisable = 0;
      remember(MemberLoops.filled(run.members(), Double.NaN));
      return;
    }
    anchor(members, counts, day);
    memory.noteUnknowns(members);
    remember(MemberLoops.log(members.odes().reproduction(), Double.MIN_NORMAL));
    revisable = Math.min(revisable + 1, history.size());
    if (details != null) {
      new DiagnosticsWriter(spec, counts, spec.tuning().compare(), details).write(members, day);
    }
  }

  private void remember(double[] logR) {
    history.add(0, logR);
    history.subList(Math.min(history.size(), lagDays() + 1), history.size()).clear();
  }

  @Override
  public @Nullable Reproduction reproduction(int daysAgo) {
    if (daysAgo >= history.size() || Double.isNaN(history.get(daysAgo)[0])) {
      return null;
    }
    double mean = Vectors.mean(history.get(daysAgo));
    double sd = Math.sqrt(Vectors.variance(history.get(daysAgo)));
    Diagram diagram = spec.diagram();
    OdeEnsemble odes =
        ensemble == null
            ? OdeEnsemble.of(diagram, diagram.untouchedState(), known)
            : ensemble.odes();
    return Reproduction.logNormal(mean, sd, odes.growthRate(Math.exp(mean)));
  }

  @Override
  public void conclude(Details details) {
    for (int k = 0; ensemble != null && k < ensemble.unknowns().size(); k++) {
      Unknown unknown = ensemble.unknowns().get(k);
      Summary prior = Summary.logNormal(unknown.logCentre(), unknown.logSd());
      details.add(
          new Details.Parameter(
              unknown.parameter().name(), prior, Summary.of(ensemble.unknown(k))));
    }
    if (ensemble != null) {
      DiagnosticsWriter.cautions(spec, ensemble).forEach(details::note);
    }
  }

  @Override
  public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
    if (ensemble == null) {
      return Map.of();
    }
    CompartmentForecaster.Future future = CompartmentForecaster.drifting(spec, memory);
    return new CompartmentForecaster(spec, ensemble, known, date, memory, future, run.seed())
        .forecast(scenario, days, samples);
  }

  /** The geometric mean of each unknown, or null while the filter has not started. */
  double @Nullable [] logUnknowns() {
    AugmentedEnsemble members = ensemble;
    if (members == null) {
      return null;
    }
    double[] means = new double[members.unknowns().size()];
    Arrays.setAll(means, k -> Vectors.mean(MemberLoops.log(members.unknown(k), 0)));
    return means;
  }

  @Override
  public byte[] toBytes() {
    List<double[]> all = new ArrayList<>(history);
    if (ensemble != null) {
      all.addAll(Arrays.asList(ensemble.rows()));
    }
    byte[] rows =
        all.isEmpty() ? new byte[0] : new Ensemble(all.toArray(double[][]::new)).toBytes();
    int size = 20 + anchored.length + Double.BYTES * known.length + memory.bytes() + rows.length;
    ByteBuffer out = ByteBuffer.allocate(size);
    out.putLong(date.toEpochDay()).putInt(misses).putInt(revisable).putInt(history.size());
    for (boolean flag : anchored) {
      out.put((byte) (flag ? 1 : 0));
    }
    Arrays.stream(known).forEachOrdered(out::putDouble);
    memory.write(out);
    return out.put(rows).array();
  }

  /** Takes on what {@link #toBytes} wrote. */
  CompartmentFilter restore(ByteBuffer in) {
    date = LocalDate.ofEpochDay(in.getLong());
    misses = in.getInt();
    revisable = in.getInt();
    int days = in.getInt();
    for (int g = 0; g < anchored.length; g++) {
      anchored[g] = in.get() == 1;
    }
    Arrays.setAll(known, i -> in.getDouble());
    memory.read(in);
    Ensemble saved = days == 0 ? new Ensemble(0, 0) : Ensemble.read(in);
    double[][] rows = new double[saved.variables()][];
    Arrays.setAll(rows, saved::row);
    history.addAll(Arrays.asList(rows).subList(0, days));
    if (rows.length > days) {
      AugmentedEnsemble members = new AugmentedEnsemble(spec, spec.unknowns(), run.members());
      Tiles.paste(Arrays.copyOfRange(rows, days, rows.length), members.rows(), 0);
      members.commit();
      members.setKnown(known);
      ensemble = members;
    }
    return this;
  }

  private double[][] allRows(AugmentedEnsemble members) {
    List<double[]> rows = new ArrayList<>(Arrays.asList(members.rows()));
    rows.addAll(history.subList(0, revisable));
    return rows.toArray(double[][]::new);
  }

  @SuppressWarnings("ReferenceEquality") // The same counts come day after day.
  private Counts regroup(Counts feed) {
    if (regrouped == null || given != feed) {
      given = feed;
      regrouped = spec.regroup(feed);
    }
    return regrouped;
  }

  private @Nullable AugmentedEnsemble start(Counts counts, int day, RandomStream random) {
    revisable = 0;
    Arrays.fill(anchored, false);
    misses = 0;
    GaugeReport lead = GaugeReport.lead(spec.gauges(), counts, day, 1);
    if (lead == null) {
      return null;
    }
    AugmentedEnsemble members = new AugmentedEnsemble(spec, spec.unknowns(), run.members());
    for (int k = 0; k < members.unknowns().size(); k++) {
      Unknown unknown = members.unknowns().get(k);
      members.setUnknown(k, unknown.fromLogs(draw(unknown.logCentre(), unknown.logSd(), random)));
    }
    members.setKnown(known);
    double[] sizes = MemberLoops.exp(draw(Math.log(lead.value()), START_LOG_SD, random));
    members.spinUp(lead.gauge(), lead.lags(), sizes);
    // Without uncertainty in each group's size, its first reports could only be put down to R.
    spec.gauges().stream()
        .filter(gauge -> !gauge.allAges())
        .map(Gauge::age)
        .distinct()
        .forEachOrdered(
            age -> members.rescale(age, MemberLoops.exp(draw(0, START_LOG_SD, random))));
    replaceFailures(members);
    return members;
  }

  private double[] draw(double mean, double sd, RandomStream random) {
    double[] row = MemberLoops.filled(run.members(), mean);
    Vectors.addScaled(row, sd, Vectors.anomalies(random.normals(row.length)));
    return row;
  }

  /** Forecasts a day and takes in its readings. Returns false if the epidemic is lost. */
  private boolean follow(AugmentedEnsemble members, Counts counts, int day, RandomStream random) {
    members.drift(random);
    members.setKnown(known);
    ModelSpec.Jitter jitter = spec.jitter();
    for (Parameter parameter : jitter.parameters()) {
      double value = known[parameter.index()];
      double[] shaken = draw(value, jitter.sd() * value, random);
      MemberLoops.clip(shaken, 0.1 * value, 10 * value);
      members.odes().set(parameter, shaken);
    }
    members.advance();
    members.setKnown(known);
    replaceFailures(members);

    GaugeReport lead = GaugeReport.lead(spec.gauges(), counts, day, 0);
    if (lead != null) {
      double ratio = (lead.value() + 1) / (Vectors.mean(members.expect(lead)) + 1);
      // From a report of nobody there is nothing to start again.
      misses = lead.value() >= 1 && (ratio > 10 || ratio < 0.1) ? misses + 1 : 0;
    }
    if (misses >= MOST_MISSES) {
      return false;
    }
    anchor(members, counts, day);
    memory.noteReports(members, counts, day);
    List<GaugeReport> readings =
        GaugeReport.all(spec.gauges(), counts, day, spec.tuning().compare());
    readings.removeIf(reading -> reading.heldBack(day, members));
    new LogUpdate(spec, run).apply(members, readings, history.subList(0, revisable), random);
    replaceFailures(members);
    return true;
  }

  private void anchor(AugmentedEnsemble members, Counts counts, int day) {
    for (int g = 0; g < anchored.length; g++) {
      anchored[g] = anchored[g] || members.anchor(g, counts, day);
    }
  }

  private void replaceFailures(AugmentedEnsemble members) {
    if (Esmda.replaceFailures(allRows(members), new double[0][]) > 0) {
      members.commit();
    }
  }
}

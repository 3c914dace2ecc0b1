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

/**
 * The ensemble filter of any mechanism. It starts at the first report above zero, and starts again
 * if it loses the epidemic. Past values of R ride along, so that later reports revise them.
 */
final class CompartmentFilter implements Filter {
  /** The doubt about the size of the epidemic at the start, as the spread of its logarithm. */
  static final double START_LOG_SD = 0.5;

  /** The epidemic is lost after so many reports in a row that are off by a factor of ten. */
  private static final int MOST_MISSES = 5;

  private final Mechanism mechanism;
  private final Run run;
  private final double[] known;
  private final boolean[] anchored;
  private final Memory memory;

  /** Each member's log R, the newest day first; NaN for a day without an ensemble. */
  private final List<double[]> history = new ArrayList<>();

  /** How many of those days belong to the present members. The rest are no longer revised. */
  private int revisable;

  private @Nullable Swarm swarm;
  private LocalDate date = LocalDate.EPOCH;
  private int misses;
  private @Nullable Counts given;
  private @Nullable Counts regrouped;

  CompartmentFilter(Mechanism mechanism, Run run) {
    this.mechanism = mechanism;
    this.run = run;
    known = mechanism.diagram().standardValues();
    anchored = new boolean[mechanism.gauges().size()];
    memory = new Memory(mechanism.gauges(), mechanism.unknowns().size());
  }

  @Override
  public int lagDays() {
    return mechanism.tuning().reviseDays();
  }

  @Override
  public void step(Counts feed, int day, @Nullable Details details) {
    Counts counts = regroup(feed);
    date = counts.date(day);
    mechanism.dated(date, known);
    mechanism.measured(counts, day, known);
    RandomStream random = RandomStream.of(run.seed(), date.toEpochDay());
    Swarm members = swarm;
    try {
      if (members == null || !follow(members, counts, day, random)) {
        members = start(counts, day, random);
      }
    } catch (ArithmeticException mostMembersFailed) {
      members = null;
    }
    swarm = members;
    if (members == null) {
      revisable = 0;
      remember(Rows.filled(run.members(), Double.NaN));
      return;
    }
    anchor(members, counts, day);
    memory.noteUnknowns(members);
    remember(Rows.log(members.cohort().reproduction(), Double.MIN_NORMAL));
    revisable = Math.min(revisable + 1, history.size());
    if (details != null) {
      new Narrator(mechanism, counts, mechanism.tuning().compare(), details).tell(members, day);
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
    Diagram diagram = mechanism.diagram();
    Cohort cohort =
        swarm == null ? Cohort.of(diagram, diagram.untouchedState(), known) : swarm.cohort();
    return Reproduction.logNormal(mean, sd, cohort.growthRate(Math.exp(mean)));
  }

  @Override
  public void conclude(Details details) {
    for (int k = 0; swarm != null && k < swarm.unknowns().size(); k++) {
      Unknown unknown = swarm.unknowns().get(k);
      Summary prior = Summary.logNormal(unknown.logCentre(), unknown.logSd());
      details.add(
          new Details.Parameter(unknown.parameter().name(), prior, Summary.of(swarm.unknown(k))));
    }
    if (swarm != null) {
      Narrator.cautions(mechanism, swarm).forEach(details::note);
    }
  }

  @Override
  public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
    if (swarm == null) {
      return Map.of();
    }
    Outlook.Future future = Outlook.drifting(mechanism, memory);
    return new Outlook(mechanism, swarm, known, date, memory, future, run.seed())
        .forecast(scenario, days, samples);
  }

  /** The geometric mean of each unknown, or null while the filter has not started. */
  double @Nullable [] logUnknowns() {
    Swarm members = swarm;
    if (members == null) {
      return null;
    }
    double[] means = new double[members.unknowns().size()];
    Arrays.setAll(means, k -> Vectors.mean(Rows.log(members.unknown(k), 0)));
    return means;
  }

  @Override
  public byte[] toBytes() {
    List<double[]> all = new ArrayList<>(history);
    if (swarm != null) {
      all.addAll(Arrays.asList(swarm.rows()));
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
      Swarm members = new Swarm(mechanism, mechanism.unknowns(), run.members());
      Tiles.paste(Arrays.copyOfRange(rows, days, rows.length), members.rows(), 0);
      members.commit();
      members.setKnown(known);
      swarm = members;
    }
    return this;
  }

  private double[][] allRows(Swarm members) {
    List<double[]> rows = new ArrayList<>(Arrays.asList(members.rows()));
    rows.addAll(history.subList(0, revisable));
    return rows.toArray(double[][]::new);
  }

  @SuppressWarnings("ReferenceEquality") // The same counts come day after day.
  private Counts regroup(Counts feed) {
    if (regrouped == null || given != feed) {
      given = feed;
      regrouped = mechanism.regroup(feed);
    }
    return regrouped;
  }

  private @Nullable Swarm start(Counts counts, int day, RandomStream random) {
    revisable = 0;
    Arrays.fill(anchored, false);
    misses = 0;
    Reading lead = Reading.lead(mechanism.gauges(), counts, day, 1);
    if (lead == null) {
      return null;
    }
    Swarm members = new Swarm(mechanism, mechanism.unknowns(), run.members());
    for (int k = 0; k < members.unknowns().size(); k++) {
      Unknown unknown = members.unknowns().get(k);
      members.setUnknown(k, unknown.fromLogs(draw(unknown.logCentre(), unknown.logSd(), random)));
    }
    members.setKnown(known);
    double[] sizes = Rows.exp(draw(Math.log(lead.value()), START_LOG_SD, random));
    members.spinUp(lead.gauge(), lead.lags(), sizes);
    // Without doubt about each group's size, its first reports could only be put down to R.
    mechanism.gauges().stream()
        .filter(gauge -> !gauge.allAges())
        .map(Gauge::age)
        .distinct()
        .forEachOrdered(age -> members.rescale(age, Rows.exp(draw(0, START_LOG_SD, random))));
    replaceFailures(members);
    return members;
  }

  private double[] draw(double mean, double sd, RandomStream random) {
    double[] row = Rows.filled(run.members(), mean);
    Vectors.addScaled(row, sd, Vectors.anomalies(random.normals(row.length)));
    return row;
  }

  /** Forecasts a day and takes in its readings. Returns false if the epidemic is lost. */
  private boolean follow(Swarm members, Counts counts, int day, RandomStream random) {
    members.drift(random);
    members.setKnown(known);
    Mechanism.Jitter jitter = mechanism.jitter();
    for (Parameter parameter : jitter.parameters()) {
      double value = known[parameter.index()];
      double[] shaken = draw(value, jitter.sd() * value, random);
      Rows.clip(shaken, 0.1 * value, 10 * value);
      members.cohort().set(parameter, shaken);
    }
    members.advance();
    members.setKnown(known);
    replaceFailures(members);

    Reading lead = Reading.lead(mechanism.gauges(), counts, day, 0);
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
    List<Reading> readings =
        Reading.all(mechanism.gauges(), counts, day, mechanism.tuning().compare());
    readings.removeIf(reading -> reading.heldBack(day, members));
    new LogUpdate(mechanism, run).apply(members, readings, history.subList(0, revisable), random);
    replaceFailures(members);
    return true;
  }

  private void anchor(Swarm members, Counts counts, int day) {
    for (int g = 0; g < anchored.length; g++) {
      anchored[g] = anchored[g] || members.anchor(g, counts, day);
    }
  }

  private void replaceFailures(Swarm members) {
    if (Esmda.replaceFailures(allRows(members), new double[0][]) > 0) {
      members.commit();
    }
  }
}

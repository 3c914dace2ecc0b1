package org.rtstream.model.compartment;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rtstream.assimilation.Esmda;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.TimeCorrelation;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.compartment.ode.Flow;
import org.rtstream.model.compartment.ode.MemberLoops;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.compartment.spec.EpidemicStart;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;

/**
 * The whole epidemic from its {@link EpidemicStart}: x holds the constants, then the path day by
 * day.
 */
final class WholeEpidemicProblem implements EsmdaProblem {
  private final ModelSpec spec;
  private final EpidemicStart origin;
  private final Counts counts;
  private final int members;
  private final long seed;
  private final List<Unknown> unknowns;
  private final List<Datum> data = new ArrayList<>();

  WholeEpidemicProblem(
      ModelSpec spec, EpidemicStart origin, Counts counts, int members, long seed) {
    this.spec = spec;
    this.origin = origin;
    this.counts = counts;
    this.members = members;
    this.seed = seed;
    unknowns = Stream.concat(origin.constants().stream(), Stream.of(origin.path())).toList();
    for (int day = Math.max(0, firstDay()); day < counts.days(); day++) {
      for (GaugeReport reading : GaugeReport.all(spec.gauges(), counts, day, compare())) {
        // A zero before a series begins often means only that nobody was counting yet.
        if (reading.value() > 0) {
          data.add(new Datum(day, reading));
        }
      }
    }
  }

  @Override
  public int firstDay() {
    return counts.day(origin.start());
  }

  @Override
  public List<Unknown> unknowns() {
    return unknowns;
  }

  @Override
  public List<Datum> data() {
    return data;
  }

  @Override
  public Tuning.Compare compare() {
    return Tuning.Compare.TOTALS;
  }

  @Override
  public Esmda.Observations observations() {
    return new Esmda.Observations(
        data.stream().mapToDouble(datum -> datum.reading().value()).toArray(),
        data.stream().map(Datum::reading).mapToDouble(this::sd).toArray(),
        TimeCorrelation.matrix(
            data.stream().mapToDouble(Datum::day).toArray(),
            data.stream().mapToInt(datum -> datum.reading().gauge()).toArray(),
            origin.errorDays()));
  }

  @Override
  public Esmda method() {
    List<Unknown> rows =
        IntStream.range(0, origin.constants().size() + days())
            .mapToObj(i -> unknowns.get(Math.min(i, unknowns.size() - 1)))
            .toList();
    return Esmda.equal(spec.tuning().steps())
        .inverse(origin.inverse(), origin.truncation())
        .bounds(
            rows.stream().mapToDouble(Unknown::lower).toArray(),
            rows.stream().mapToDouble(Unknown::upper).toArray());
  }

  @Override
  public double[][] prior() {
    RandomStream random = RandomStream.of(seed, origin.start().toEpochDay());
    return draw(origin.constants(), origin.start(), days(), members, random);
  }

  @Override
  public void begin(AugmentedEnsemble ensemble, double[][] x, double[] known) {
    for (int k = 0; k < origin.constants().size(); k++) {
      ensemble.setUnknown(k, x[k]);
    }
    ensemble.setKnown(known);
    OdeEnsemble odes = ensemble.odes();
    for (Flow.Source size : origin.sizes()) {
      double[] row = odes.state()[size.compartment().index()];
      System.arraycopy(odes.value(size.weight()), 0, row, 0, row.length);
    }
  }

  @Override
  public void prepare(AugmentedEnsemble ensemble, double[][] x, int day) {
    ensemble.setUnknown(unknowns.size() - 1, x[origin.constants().size() + day - firstDay()]);
  }

  @Override
  public double[] transform(double[] expected) {
    return expected;
  }

  @Override
  public CompartmentForecaster.Future future(ForecastMemory memory) {
    return (ensemble, days, random) -> {
      if (origin.persistence() || days == 0) {
        return ahead -> {};
      }
      double[][] path =
          draw(List.of(), counts.date(counts.days()), days, ensemble.members(), random);
      return ahead -> ensemble.setUnknown(unknowns.size() - 1, path[ahead - 1]);
    };
  }

  private int days() {
    return counts.days() - firstDay();
  }

  private double sd(GaugeReport reading) {
    Gauge gauge = spec.gauges().get(reading.gauge());
    return Objects.requireNonNull(gauge.errors()).sd(reading.value());
  }

  /** A row for each of the constants, and then for each day of the path. */
  private double[][] draw(
      List<Unknown> constants, LocalDate from, int days, int count, RandomStream random) {
    List<EpidemicStart.Prior> priors = new ArrayList<>();
    for (Unknown constant : constants) {
      int ownStretch = -1 - priors.size();
      priors.add(
          new EpidemicStart.Prior(constant.parameter().standard(), constant.sd(), ownStretch));
    }
    IntStream.range(0, days).mapToObj(from::plusDays).map(origin.prior()).forEach(priors::add);
    double[][] correlation =
        TimeCorrelation.matrix(
            IntStream.range(0, priors.size()).asDoubleStream().toArray(),
            priors.stream().mapToInt(EpidemicStart.Prior::stretch).toArray(),
            origin.pathDays());
    double[][] rows = TimeCorrelation.sampleExactly(correlation, count, random);
    for (int i = 0; i < rows.length; i++) {
      Unknown bounds = i < constants.size() ? constants.get(i) : origin.path();
      Vectors.scale(rows[i], priors.get(i).sd());
      Vectors.shift(rows[i], priors.get(i).mean());
      MemberLoops.clip(rows[i], bounds.lower(), bounds.upper());
    }
    return rows;
  }
}

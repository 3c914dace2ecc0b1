package org.rtstream.model.renewal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.renewal.ensemble.RankOneUpdate;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.testing.Histories;
import org.rtstream.testing.Series;
import org.rtstream.tracking.Analyst;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;

/** The loops over the members, and the steps that are built from them. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class KernelBench {
  private static final int DAYS = 1000;

  private final double[][] rows = new double[24][];
  private final double[] weights = RandomStream.of(1).normals(rows.length);
  private final double[] result = new double[RenewalModel.FILTER_MEMBERS];
  private final Variable[] variables = new Variable[rows.length];
  private final Configuration filter = Configuration.defaults();
  private final Configuration smoother = Configuration.of(Map.of("method", "esmda"));
  private final History years = Histories.daily("cases", Series.waves(300, DAYS, 1));
  private final History window = Histories.daily("cases", Series.waves(300, 120, 1));

  public KernelBench() {
    Arrays.setAll(rows, row -> RandomStream.of(2, row).normals(result.length));
    Arrays.setAll(variables, row -> new Variable(0, rows[row]));
  }

  @Benchmark
  public double[] addScaled() {
    Vectors.addScaled(result, 0.5, rows[0]);
    return result;
  }

  @Benchmark
  public Variable convolve() {
    return Variable.combine(0, weights, variables);
  }

  @Benchmark
  public Variable[] update() {
    new RankOneUpdate(rows[0], result, 0).applyTo(variables);
    return variables;
  }

  @Benchmark
  @OperationsPerInvocation(DAYS)
  public List<Estimate> filterDay() {
    return Analyst.estimate(filter, years);
  }

  @Benchmark
  public List<Estimate> smootherWindow() {
    return Analyst.estimate(smoother, window);
  }
}

package org.rtstream.model.renewal;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Run;
import org.rtstream.model.Scenario;
import org.rtstream.model.Track;
import org.rtstream.settings.InputException;

/** Plays an episode's members forward, each several times if need be, and draws their reports. */
record Projection(RenewalSettings settings, Run run, Start start, Counts counts, int today) {
  /** The members today; their log infections are by age. */
  record Start(
      double[] logR, double[] slope, IntFunction<double[]> logInfections, List<Channel> channels) {}

  /** More than any population: the model has no susceptibles to run out of. */
  private static final double MOST_INFECTIONS = 1e10;

  /**
   * Those in hospital today are mostly there tomorrow, so a level's misfit fades only by the day.
   */
  private static final double MISFIT_MEMORY = 0.97;

  private static final int OLDEST_ANCHOR_DAYS = 7;

  Map<String, double[][]> paths(Scenario scenario, int days, int leastSamples) {
    if (scenario.changes().stream().anyMatch(change -> change.contacts() != null)) {
      throw new InputException(
          "scenario "
              + scenario.name()
              + " sets contacts, but the renewal model has no age groups; set r instead");
    }
    int members = start.logR().length;
    int samples = members * ((leastSamples + members - 1) / members);
    // Scenarios share their random numbers, so that they differ only by what they set.
    RandomStream random = RandomStream.of(run.seed(), counts.date(today).toEpochDay(), 2);
    double[][] infections = infections(scenario, days, samples, random);
    Map<String, double[][]> paths = new HashMap<>();
    for (Channel channel : start.channels()) {
      paths.put(channel.source().name(), reports(channel, infections, days, random));
    }
    return paths;
  }

  /** By age, from the last day of the forecast back into the past. */
  private double[][] infections(Scenario scenario, int days, int samples, RandomStream random) {

    double[] generation = settings.generation().probabilities();
    int past =
        OLDEST_ANCHOR_DAYS
            + start.channels().stream()
                .mapToInt(channel -> channel.source().kernel().length)
                .reduce(generation.length, Math::max);
    double[][] infections = new double[days + past][];
    for (int age = 0; age < past; age++) {
      infections[days + age] = new double[samples];
      Kernels.exp(repeat(start.logInfections().apply(age), samples), infections[days + age]);
    }
    double[] logR = repeat(start.logR(), samples);
    double[] slope = repeat(start.slope(), samples);
    for (int ahead = 1; ahead <= days; ahead++) {
      double typical = Vectors.mean(logR);
      Drift.bend(slope, logR, typical, settings.volatility(), centred(random, samples));
      Drift.advance(logR, slope, typical, settings.volatility(), centred(random, samples), logR);
      double set = scenario.r(counts.date(today + ahead));
      double[] r = new double[samples];
      if (Double.isNaN(set)) {
        Kernels.exp(logR, r);
      } else {
        Arrays.fill(r, set);
      }
      int age = days - ahead;
      double[] next =
          Kernels.combine(
              generation, 1, Arrays.copyOfRange(infections, age + 1, age + generation.length));
      double imported =
          Imports.infectionPressure(counts, settings, start.channels(), today + ahead, today);
      for (int i = 0; i < samples; i++) {
        double mean = Math.min(MOST_INFECTIONS, r[i] * (next[i] + imported) + Drift.TRICKLE);
        double variance = Drift.chance(mean);
        next[i] = mean * Math.exp(Math.sqrt(variance) * random.normal() - variance / 2);
      }
      infections[age] = next;
    }
    return infections;
  }

  private double[][] reports(
      Channel channel, double[][] infections, int days, RandomStream random) {
    int samples = infections[0].length;
    Source source = channel.source();
    double[] share = repeat(channel.reporter().share(), samples);
    double[] sizes = new double[samples];
    Arrays.setAll(sizes, i -> 1 / channel.noise().dispersionAt(random.uniform()));
    double imported =
        source.name().equals("cases")
            ? Imports.pressure(counts, settings, source, today + Backlog.LONGEST_SPAN, today)
            : 0;
    double[] misfit = source.isLevel() ? misfit(source, infections, days, share) : null;
    double[][] reports = new double[days][];
    double[] factors = new double[samples];
    for (int ahead = 1; ahead <= days; ahead++) {
      LocalDate date = counts.date(today + ahead);
      if (start.channels().size() > 1) {
        Vectors.addScaled(share, source.drift(), random.normals(samples));
      }
      double[] logs = repeat(channel.reporter().weekday(date.toEpochDay()), samples);
      Vectors.addScaled(logs, 1, share);
      double kept = misfit == null ? 0 : Math.pow(MISFIT_MEMORY, ahead);
      if (misfit != null) {
        Vectors.addScaled(logs, kept, misfit);
      }
      Kernels.exp(logs, factors);
      double[] row =
          Kernels.combine(
              source.kernel(), 0, Arrays.copyOfRange(infections, days - ahead, infections.length));
      for (int i = 0; i < samples; i++) {
        row[i] =
            random.negativeBinomial(row[i] * factors[i] + imported, sizes[i] / (1 - kept * kept));
      }
      reports[ahead - 1] = row;
    }
    return reports;
  }

  /** The log of a level's last report over what each sample makes of it; null if there is none. */
  private double @Nullable [] misfit(
      Source source, double[][] infections, int days, double[] share) {
    Track track = counts.track(source.name());
    for (int age = 0; track != null && age <= Math.min(today, OLDEST_ANCHOR_DAYS); age++) {
      double report = track.values()[today - age];
      if (report > 0 && track.shares()[today - age] == 1) {
        double[] misfit =
            Kernels.combine(
                source.kernel(), 0, Arrays.copyOfRange(infections, days + age, infections.length));
        Arrays.setAll(misfit, i -> Math.log(report / misfit[i]) - share[i]);
        return misfit;
      }
    }
    return null;
  }

  private static double[] centred(RandomStream random, int samples) {
    return Vectors.anomalies(random.normals(samples));
  }

  private static double[] repeat(double[] members, int samples) {
    double[] repeated = new double[samples];
    for (int from = 0; from < samples; from += members.length) {
      System.arraycopy(members, 0, repeated, from, members.length);
    }
    return repeated;
  }
}

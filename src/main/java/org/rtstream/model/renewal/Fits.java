package org.rtstream.model.renewal;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Summary;
import org.rtstream.model.Track;

/** Writes what the filter makes of each report, and what it has learned of the feed. */
final class Fits {
  private Fits() {}

  /**
   * Each signal's count beside the band in which an ordinary count would lie.
   *
   * @param logExpected gives each member's η for an outcome's signal and a cover
   */
  static void record(
      List<Episode.Outcome> outcomes,
      BiFunction<Episode.Outcome, double[], double[]> logExpected,
      RenewalSettings settings,
      Counts counts,
      int day,
      Details details) {
    LocalDate date = counts.date(day);
    for (Source source : settings.sources()) {
      Track track = counts.track(source.name());
      Episode.Outcome outcome =
          outcomes.stream()
              .filter(o -> o.channel().source().name().equals(source.name()))
              .findFirst()
              .orElse(null);
      if (track == null || Double.isNaN(track.values()[day])) {
        continue;
      }
      double count = track.values()[day];
      if (outcome == null) {
        details.add(
            new Details.State(
                date,
                source.name(),
                Track.ALL_AGES,
                Summary.exact(Double.NaN),
                count,
                count < 0 ? "correction" : ""));
        continue;
      }
      // Only covers that the filter has used are asked for: a longer one would lengthen its memory.
      Backlog.Batch batch = outcome.batch();
      double[] cover =
          batch != null ? batch.cover() : Backlog.whole(1, Math.max(1e-3, track.shares()[day]));
      double[] eta = logExpected.apply(outcome, cover);
      // The report holds its imports too, but not what the waiting days had already reported.
      double compared = batch != null ? batch.count() : Imports.local(counts, track, day);
      double whole = Math.exp(Vectors.mean(eta));
      double expected =
          Math.max(whole / cover.length, whole + Math.max(0, count) - Math.max(0, compared));
      double noise =
          outcome.channel().noise().dispersion() / cover.length
              + track.shareVariances()[day]
              + 1 / (expected + 1);
      Summary fit =
          Summary.logNormal(
              Math.log(expected), Math.sqrt(Vectors.variance(eta) + Math.log1p(noise)));
      details.add(
          new Details.State(date, source.name(), Track.ALL_AGES, fit, count, outcome.flag()));
    }
  }

  static void conclude(Episode episode, Details details) {
    double[] scale = episode.channels().get(0).reporter().share();
    for (Channel channel : episode.channels()) {
      String name = channel.source().name();
      double[] noises = new double[99];
      Arrays.setAll(noises, i -> Math.sqrt(channel.noise().dispersionAt((i + 1) / 100.0)));
      details.add(new Details.Parameter(name + "_noise", null, Summary.of(noises)));
      if (!channel.equals(episode.channels().get(0))) {
        double[] ratio = channel.reporter().share().clone();
        Vectors.addScaled(ratio, -1, scale);
        details.add(parameter(name + "_per_" + episode.channels().get(0).source().name(), ratio));
      }
      for (DayOfWeek weekday : DayOfWeek.values()) {
        long epochDay = LocalDate.EPOCH.with(weekday).toEpochDay();
        details.add(
            parameter(
                name + "_" + weekday.name().toLowerCase(Locale.ROOT),
                channel.reporter().weekday(epochDay)));
      }
    }
  }

  private static Details.Parameter parameter(String name, double[] logs) {
    return new Details.Parameter(
        name, null, Summary.logNormal(Vectors.mean(logs), Math.sqrt(Vectors.variance(logs))));
  }
}

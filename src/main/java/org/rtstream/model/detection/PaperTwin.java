package org.rtstream.model.detection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Model;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Flow;
import org.rtstream.model.compartment.ode.OdeEnsemble;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/**
 * The paper's simulated city (its appendices B and C): one infection, transmission that falls from
 * 1.4 to 0.3 around day 25, and detection that rises from nobody to everybody by day 200.
 *
 * @param gauges those that are measured
 * @param noise for each of them, the sd of its additive noise as a fraction of its mean
 * @param shifted whether a noisy series is lifted by its lowest value, as the paper does; otherwise
 *     it is cut off at zero
 */
record PaperTwin(
    Stages stages,
    List<Gauge> gauges,
    double symptomaticShare,
    double severeShare,
    double[] noise,
    boolean shifted) {
  private static final double FULL_DETECTION_DAY = 200;
  private static final int RUNGE_KUTTA_STEPS = 8;

  /** Returns null if the settings ask for no twin. */
  static @Nullable PaperTwin read(Section settings, Stages stages, List<Gauge> all) {
    Section twin = settings.section("twin");
    List<Gauge> gauges = all.stream().filter(gauge -> gauge.errors() != null).toList();
    Section noise = twin.section("noise");
    PaperTwin read =
        new PaperTwin(
            stages,
            gauges,
            twin.number("symptomatic-share", 0.5, Range.SHARE),
            twin.number("severe-share", 0.3, Range.SHARE),
            gauges.stream().mapToDouble(g -> noise.number(g.signal(), 0, Range.SHARE)).toArray(),
            twin.flag("shift-noise", false));
    return settings.has("twin") ? read : null;
  }

  Model.Simulation simulate(LocalDate start, int days, long seed) {
    double[] first = stages.diagram.untouchedState();
    first[stages.get("S").index()]--;
    first[stages.get("As").index()]++;
    OdeEnsemble city = OdeEnsemble.of(stages.diagram, first, stages.diagram.standardValues());
    city.set(stages.symptomatic.parameter(), symptomaticShare);
    city.set(stages.severe.parameter(), severeShare);
    double[] r = new double[days];
    double[][] shown = new double[gauges.size()][days];
    for (int day = 0; day < days; day++) {
      double progress = Math.min(1, day / FULL_DETECTION_DAY);
      city.set(stages.transmission.parameter(), 1.5 - 1.2 / (Math.exp((25 - day) / 10.0) + 1));
      city.set(stages.mildDetection.parameter(), progress);
      city.set(stages.severeDetection.parameter(), progress * progress);
      r[day] = city.reproduction()[0];
      city.advance(RUNGE_KUTTA_STEPS);
      for (int g = 0; g < gauges.size(); g++) {
        var boxes = gauges.get(g).terms().stream().map(Flow.Source::compartment).toList();
        shown[g][day] = city.sum(boxes)[0];
      }
    }
    List<Track> tracks = new ArrayList<>();
    for (int g = 0; g < gauges.size(); g++) {
      tracks.add(report(gauges.get(g).signal(), shown[g], noise[g], RandomStream.of(seed, g)));
    }
    return new Model.Simulation(new Counts(start, days, tracks), r);
  }

  /** Whole numbers: a level, or a running total, which noise and waning can make fall. */
  private Track report(String signal, double[] series, double level, RandomStream random) {
    Vectors.addScaled(series, level * Vectors.mean(series), random.normals(series.length));
    double lift = shifted && level > 0 ? Math.abs(Arrays.stream(series).min().orElse(0)) : 0;
    Arrays.setAll(series, day -> Math.rint(Math.max(0, series[day] + lift)));
    Track track = Track.daily(signal, Track.ALL_AGES, series.clone());
    for (int day = 0; !Track.isLevel(signal) && day < series.length; day++) {
      track.totals()[day] = series[day];
      track.values()[day] = day == 0 ? Double.NaN : series[day] - series[day - 1];
    }
    return track;
  }
}

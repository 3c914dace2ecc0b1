package org.rtstream.model.renewal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Ensemble;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Counts;
import org.rtstream.model.Run;
import org.rtstream.model.Track;
import org.rtstream.model.renewal.Backlog.Batch;
import org.rtstream.model.renewal.CountNoise.Posterior;

/** The filter's work on one unbroken run of counts: forecast, then update one signal at a time. */
final class Episode {
  /** Below this share, a day that is still filling in says nothing. */
  private static final double LEAST_SHARE = 0.03;

  /** Today's level is mostly yesterday's, so so many days of it are worth one count. */
  private static final double LEVEL_REDUNDANCY = 15;

  private static final double OUTLIER_SHARE = 0.03;

  /** A holiday does not only delay reports: fewer people are tested. */
  private static final double HOLIDAY_VARIANCE = 0.1;

  /** The Gaussian observation of η that stood in for a count. */
  record Site(double value, double variance) {}

  /**
   * What became of one signal's report.
   *
   * @param batch what was assimilated, if anything
   * @param flag why the report was not taken at face value; otherwise empty
   */
  record Outcome(
      Channel channel,
      @Nullable Batch batch,
      @Nullable Site site,
      @Nullable Jump jump,
      String flag) {
    static Outcome unused(Channel channel, String flag) {
      return new Outcome(channel, null, null, null, flag);
    }
  }

  private final RenewalSettings settings;
  private final Run run;
  private final Epidemic epidemic;

  /** The first sets the scale of infections. */
  private final List<Channel> channels = new ArrayList<>();

  private Episode(RenewalSettings settings, Run run, Epidemic epidemic) {
    this.settings = settings;
    this.run = run;
    this.epidemic = epidemic;
  }

  /** The prior for the eve of an epoch day. */
  static Episode open(
      RenewalSettings settings, Run run, Source source, Opening opening, long epochDay) {
    RandomStream random = RandomStream.of(run.seed(), epochDay, 1);
    Epidemic epidemic =
        Epidemic.prior(
            settings,
            source.kernel().length,
            opening.level() / source.typicalShare(),
            opening.steadyLogR(),
            source.meanDelayDays() - 3,
            new Noise(random, run.members()));
    Episode episode = new Episode(settings, run, epidemic);
    episode.channels.add(new Channel(Reporter.prior(source, run.members(), random)));
    return episode;
  }

  Epidemic epidemic() {
    return epidemic;
  }

  List<Channel> channels() {
    return channels;
  }

  /** Takes in a day; with {@code observe} false, it only moves on. */
  List<Outcome> step(Counts counts, int day, boolean observe) {
    long epochDay = counts.firstDate().toEpochDay() + day;
    Noise noise = epidemic.noise(RandomStream.of(run.seed(), epochDay));
    epidemic.advance(importedPressure(counts, day), noise);
    for (Channel channel : channels) {
      channel.reporter().advance(epochDay, channels.size() > 1, noise);
      channel.backlog().nextDay();
    }
    List<Outcome> outcomes = new ArrayList<>();
    if (observe) {
      admitNewSignals(counts, day, epochDay, noise);
      for (Channel channel : channels) {
        outcomes.add(observe(channel, counts, day, epochDay, noise));
      }
    }
    if (epochDay % HeavyTails.STRIDE_DAYS == 0) {
      HeavyTails.weigh(epidemic.weeklyChange(settings.settledDays()), rows());
      epidemic.changed();
    }
    if (run.inflation() != 1 && outcomes.stream().anyMatch(outcome -> outcome.batch() != null)) {
      inflate();
    }
    return outcomes;
  }

  /**
   * This episode as it is to be shown. After a week of zeros in its only signal, that is a copy
   * which takes them as real, while this one goes on waiting for a catch-up.
   */
  Episode presumed(long epochDay) {
    Batch silence = channels.size() == 1 ? channels.get(0).backlog().silence() : null;
    if (silence == null) {
      return this;
    }
    Archive saved = new Archive();
    write(saved);
    Episode copy = read(settings, run, ByteBuffer.wrap(saved.toBytes()));
    Noise noise = copy.epidemic.noise(RandomStream.of(run.seed(), epochDay, 4));
    copy.update(copy.channels.get(0), silence, "", 0, epochDay, noise);
    return copy;
  }

  double importedPressure(Counts counts, int day) {
    return Imports.infectionPressure(counts, settings, channels, day, day);
  }

  Projection.Start present() {
    return new Projection.Start(
        epidemic.logR(0), epidemic.slope(), epidemic::logInfections, channels);
  }

  /** A signal joins with its first positive count, and a share that is all but unknown. */
  private void admitNewSignals(Counts counts, int day, long epochDay, Noise noise) {
    for (Source source : settings.sources()) {
      Track track = counts.track(source.name());
      if (track == null
          || !(track.values()[day] > 0)
          || !settings.joinsOthers(source)
          || has(source)) {
        continue;
      }
      Reporter reporter = Reporter.prior(source, run.members(), noise.random());
      double[] cover =
          Backlog.whole(
              source.isLevel() ? 1 : Math.min(Backlog.LONGEST_SPAN, track.spans()[day]), 1);
      Vectors.shift(
          reporter.share(),
          Math.log(track.values()[day] / reporter.typical(epidemic, cover, epochDay)));
      Vectors.addScaled(reporter.share(), 1, noise.draw());
      channels.add(new Channel(reporter));
    }
  }

  private boolean has(Source source) {
    for (Channel channel : channels) {
      if (channel.source().name().equals(source.name())) {
        return true;
      }
    }
    return false;
  }

  private Outcome observe(Channel channel, Counts counts, int day, long epochDay, Noise noise) {
    Track track = counts.track(channel.source().name());
    if (track == null || Double.isNaN(track.values()[day])) {
      channel.backlog().missing();
      return Outcome.unused(channel, "");
    }
    double count = Imports.local(counts, track, day);
    double share = track.shares()[day];
    int span = channel.source().isLevel() ? 1 : track.spans()[day];
    if (count < 0 || share < LEAST_SHARE || span > Backlog.LONGEST_SPAN) {
      channel.backlog().discarded();
      return Outcome.unused(
          channel, count < 0 ? "correction" : share < LEAST_SHARE ? "incomplete" : "long gap");
    }
    Batch own = new Batch(count, Backlog.whole(span, share));
    Batch batch =
        channel.source().isLevel()
            ? own
            : channel.backlog().report(own, channel.guess(epidemic, epochDay));
    if (batch == null) {
      return Outcome.unused(channel, "waiting");
    }
    String flag = batch.cover().length > span ? "catch-up" : share < 0.95 ? "incomplete" : "";
    double doubt =
        track.shareVariances()[day]
            + (channel.backlog().coversHoliday(batch) ? HOLIDAY_VARIANCE : 0);
    return update(channel, batch, flag, doubt, epochDay, noise);
  }

  private Outcome update(
      Channel channel, Batch batch, String flag, double extraVariance, long epochDay, Noise noise) {
    double[] eta = channel.reporter().expected(epidemic, batch.cover(), epochDay);
    double mean = Vectors.mean(eta);
    double variance = Vectors.variance(eta);
    Posterior posterior =
        channel
            .noise()
            .observe(batch.count(), mean, variance, batch.days(), extraVariance, OUTLIER_SHARE);
    double miss = Math.log(batch.count() + 0.5) - mean;
    int side = posterior.outlier() > 0.5 ? (int) Math.signum(miss) : 0;
    boolean vanished = side < 0 && batch.silent();
    if (!channel.jumped(side, batch.days(), variance) && !vanished) {
      Site site =
          site(mean, variance, posterior, channel.source().isLevel() ? LEVEL_REDUNDANCY : 1);
      assimilate(eta, site, noise);
      return new Outcome(channel, batch, site, null, side == 0 ? flag : "outlier");
    }

    Jump jump =
        vanished && channels.size() == 1
            ? Jump.toNothing(batch.days(), channel.source())
            : Jump.toLevel(miss, Vectors.mean(epidemic.logR(0)), channel.source());
    Vectors.addScaled(channel.reporter().share(), jump.shareSd(), noise.draw());
    if (jump.afresh()) {
      epidemic.startAfresh(jump.daysAgo(), noise.draw());
    } else {
      epidemic.admitStep(jump, noise.draw());
    }
    eta = channel.reporter().expected(epidemic, batch.cover(), epochDay);
    mean = Vectors.mean(eta);
    variance = Vectors.variance(eta);
    posterior =
        channel.noise().observe(batch.count(), mean, variance, batch.days(), extraVariance, 1e-9);
    Site site = site(mean, variance, posterior, 1);
    assimilate(eta, site, noise);
    restoreScale();
    return new Outcome(channel, batch, site, jump, "level shift");
  }

  /** The observation that takes η from this mean and variance to the posterior. */
  private static Site site(double mean, double variance, Posterior posterior, double redundancy) {
    double gain = Math.max(1e-4, 1 - posterior.variance() / variance);
    return new Site(
        mean + (posterior.mean() - mean) / gain, redundancy * variance * (1 - gain) / gain);
  }

  private void assimilate(double[] eta, Site site, Noise noise) {
    Ensemble ensemble = new Ensemble(rows().toArray(double[][]::new));
    run.method()
        .analysis()
        .assimilate(ensemble, eta, site.value(), site.variance(), noise.random());
    epidemic.changed();
  }

  private List<double[]> rows() {
    List<double[]> rows = new ArrayList<>(96);
    epidemic.addRows(rows);
    channels.forEach(channel -> channel.reporter().addRows(rows));
    return rows;
  }

  /** Only the epidemic is inflated: nothing would ever take the spread out of the shares again. */
  private void inflate() {
    List<double[]> rows = new ArrayList<>();
    epidemic.addRows(rows);
    new Ensemble(rows.toArray(double[][]::new)).inflate(run.inflation());
    epidemic.changed();
  }

  /** Keeps infections in units of the first signal, since their size sets the role of chance. */
  private void restoreScale() {
    Reporter first = channels.get(0).reporter();
    double excess = Vectors.mean(first.share()) - Math.log(first.source().typicalShare());
    epidemic.rescale(excess);
    channels.forEach(channel -> Vectors.shift(channel.reporter().share(), -excess));
  }

  void write(Archive out) {
    epidemic.write(out);
    out.addNumbers(
        channels.stream()
            .mapToDouble(channel -> settings.sources().indexOf(channel.source()))
            .toArray());
    channels.forEach(channel -> channel.write(out));
  }

  static Episode read(RenewalSettings settings, Run run, ByteBuffer in) {
    Episode episode = new Episode(settings, run, Epidemic.read(settings, in));
    Arrays.stream(Archive.numbers(in))
        .forEach(
            index -> episode.channels.add(Channel.read(settings.sources().get((int) index), in)));
    return episode;
  }
}

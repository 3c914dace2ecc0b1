package org.rtstream.model.renewal;

import java.nio.ByteBuffer;

/** One signal in a running filter: its rows, and what has been learned of its feed. */
final class Channel {
  /** So many outliers in a row on one side are a lasting jump; two, if they cover a week. */
  private static final int OUTLIERS_IN_A_JUMP = 3;

  private final Reporter reporter;
  private final CountNoise noise;
  private final Backlog backlog = new Backlog();

  /** The variance of η before the last update. */
  private double logVariance = 0.3;

  /** The outliers in a row so far, negative if they were too low. */
  private int outliers;

  Channel(Reporter reporter) {
    this(reporter, new CountNoise());
  }

  private Channel(Reporter reporter, CountNoise noise) {
    this.reporter = reporter;
    this.noise = noise;
  }

  /** What was learned of the feed, for another ensemble. */
  Channel withShare(double[] share) {
    return new Channel(reporter.withShare(share), noise);
  }

  Reporter reporter() {
    return reporter;
  }

  Source source() {
    return reporter.source();
  }

  CountNoise noise() {
    return noise;
  }

  Backlog backlog() {
    return backlog;
  }

  Backlog.Guess guess(Epidemic epidemic, long epochDay) {
    return new Backlog.Guess(
        cover -> reporter.typical(epidemic, cover, epochDay), noise, logVariance);
  }

  /**
   * Notes how an update went, and says whether the feed has moved to another level for good.
   *
   * @param side +1 for an outlier that is too high, −1 for one too low, 0 for an ordinary count
   */
  boolean jumped(int side, int daysCovered, double priorVariance) {
    logVariance = Math.min(0.3, priorVariance);
    outliers = side * outliers > 0 ? outliers + side : side;
    boolean jumped = Math.abs(outliers) >= (daysCovered >= 7 ? 2 : OUTLIERS_IN_A_JUMP);
    outliers = jumped ? 0 : outliers;
    return jumped;
  }

  void write(Archive out) {
    reporter.write(out);
    out.addNumbers(noise.scores()).addNumbers(logVariance, outliers);
    backlog.write(out);
  }

  static Channel read(Source source, ByteBuffer in) {
    Channel channel = new Channel(Reporter.read(source, in), new CountNoise(Archive.numbers(in)));
    double[] numbers = Archive.numbers(in);
    channel.logVariance = numbers[0];
    channel.outliers = (int) numbers[1];
    channel.backlog.read(in);
    return channel;
  }
}

package org.rtstream.model.renewal;

/**
 * A break that the daily noise cannot explain. Reporting has changed, or R has: both get more
 * doubt, and the coming days tell them apart.
 *
 * @param shareSd the doubt about a step in the signal's log share today
 * @param logRSd the doubt about a step in log R, so many days ago that it shows now
 * @param afresh whether what was believed of R since then is dropped
 */
record Jump(double shareSd, double logRSd, int daysAgo, boolean afresh) {
  private static final double USUAL_LOG_R_SD = 0.12;
  private static final double DYING_OUT = -0.7;
  private static final int DAYS_TO_SHOW = 4;

  /** Counts that have settled at another level, by a factor of exp(miss). */
  static Jump toLevel(double miss, double logR, Source source) {
    int daysAgo = (int) source.meanDelayDays() + DAYS_TO_SHOW;
    // A rise refutes the belief that the epidemic is dying out.
    boolean afresh = miss > 0 && logR < DYING_OUT;
    return new Jump(Math.abs(miss), afresh ? -logR : USUAL_LOG_R_SD, daysAgo, afresh);
  }

  /** The only signal has been zero for so many days, and that is taken as real. */
  static Jump toNothing(int days, Source source) {
    return new Jump(0.7, 0.5, (int) source.meanDelayDays() + days, false);
  }
}

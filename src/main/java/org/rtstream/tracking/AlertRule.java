package org.rtstream.tracking;

import org.jspecify.annotations.Nullable;
import org.rtstream.model.Reproduction;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;
import org.rtstream.tracking.Alert.State;
import org.rtstream.tracking.format.Digits;

/**
 * The two thresholds on P(R > 1). The gap between them keeps an alert from flapping.
 *
 * @param margin by how much R must be above 1 to count towards the upper threshold
 */
public record AlertRule(double upper, double lower, double margin) {
  private static final String KEY = "alert-thresholds";

  static AlertRule read(Section settings) {
    double margin = settings.number("alert-margin", 0, Range.between(0, 1));
    double[] pair = settings.numbers(KEY, new double[] {0.75, 0.25}, Range.SHARE);
    if (pair.length != 2 || pair[0] <= pair[1] || pair[0] == 1) {
      settings.reject(
          KEY,
          "is "
              + settings.raw(KEY)
              + "; it must be UPPER,LOWER with 1 > UPPER > LOWER, such as 0.75,0.25");
      return new AlertRule(1, 0, margin);
    }
    return new AlertRule(pair[0], pair[1], margin);
  }

  /** The alert that follows from an estimate for its own newest date. */
  public Alert next(State previous, Estimate today, @Nullable Reproduction known) {
    double probability = today.probabilityAboveOne();
    State state = previous;
    if (today.trend() == Trend.NOT_ESTIMATED) {
      state = State.UNKNOWN;
    } else if (known != null
        && Digits.rounded(known.exceedance().applyAsDouble(1 + margin), Estimate.DECIMALS)
            > upper) {
      state = State.ABOVE;
    } else if (probability <= lower) {
      state = State.BELOW;
    }
    return new Alert(today.series(), today.date(), state, probability, today.q50());
  }
}

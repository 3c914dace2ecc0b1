package org.rtstream.model.renewal.bank;

import java.util.List;
import java.util.stream.IntStream;
import org.rtstream.model.Counts;
import org.rtstream.model.renewal.latent.LatentSettings;
import org.rtstream.model.renewal.observation.SignalModel;
import org.rtstream.signal.Signal;

/**
 * What a bank needs to know of the disease and of its region.
 *
 * @param signals those that it may read
 * @param signalsChosen whether the user named them
 * @param settledDays after how many days the cases have mostly shown a change in R
 * @param generationTimeSd the relative standard deviation of the mean generation time
 */
public record BankSettings(
    LatentSettings latent,
    List<SignalModel> signals,
    boolean signalsChosen,
    int settledDays,
    double generationTimeSd) {

  /**
   * Whether a signal is read on a day. Active cases repeat the cases with a vaguer delay, so unless
   * they were chosen they only stand in until any other signal has a value.
   */
  public boolean reads(SignalModel model, Counts counts, int day) {
    if (signalsChosen || model.signal() != Signal.ACTIVE) {
      return true;
    }
    return signals.stream()
        .filter(other -> other.signal() != Signal.ACTIVE)
        .map(other -> counts.track(other.name()))
        .noneMatch(
            track -> track != null && IntStream.rangeClosed(0, day).anyMatch(track::reported));
  }
}

package org.rtstream.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.rtstream.signal.Signal;

/**
 * A disease's generation time, and for each standard signal its delay from infection to the feed's
 * date. For a level such as {@code hospitalized}, that is the delay to entering the state.
 *
 * @param origins for {@code generation-time} and each signal whose value the user did not give,
 *     where it comes from
 */
public record Timing(Delay generation, Map<String, Delay> delays, Map<String, String> origins) {
  public Delay delay(String signal) {
    return Objects.requireNonNull(delays.get(signal), signal);
  }

  /** A delay in words, with its origin if it is a default. */
  public String describe(String name) {
    Delay delay = name.equals(Diseases.GENERATION_TIME) ? generation : delay(name);
    return delay + (origins.containsKey(name) ? " (" + origins.get(name) + ")" : "");
  }

  /** Every value, to fewer digits than platforms may differ in. */
  public String fingerprint() {
    StringBuilder text = new StringBuilder();
    List<Delay> hashed = new ArrayList<>(List.of(generation));
    // The defaults of other signals follow from those of the counts, and leave old ids as they are.
    delays.forEach(
        (signal, delay) -> {
          if (Signal.isCount(signal)) {
            hashed.add(delay);
          }
        });
    delays.forEach(
        (signal, delay) -> {
          if (!Signal.isCount(signal) && !origins.containsKey(signal)) {
            text.append(signal);
            hashed.add(delay);
          }
        });
    for (Delay delay : hashed) {
      for (double probability : delay.probabilities()) {
        text.append(Math.round(probability * 1e9)).append(',');
      }
      text.append(';');
    }
    return text.toString();
  }
}

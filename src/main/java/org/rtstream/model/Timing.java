package org.rtstream.model;

import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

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
    for (Delay delay : Stream.concat(Stream.of(generation), delays.values().stream()).toList()) {
      for (double probability : delay.probabilities()) {
        text.append(Math.round(probability * 1e9)).append(',');
      }
      text.append(';');
    }
    return text.toString();
  }
}

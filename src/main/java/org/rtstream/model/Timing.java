package org.rtstream.model;

import java.util.Map;
import java.util.Objects;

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
}

package org.rtstream.signal;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A value that is stored beside a signal and says how to take it. It is no signal itself. */
public enum Companion {
  /** The number of tests that the positives came from. */
  TESTS(Signal.POSITIVES),
  /** Multiplies a concentration into a load. */
  FLOW(Signal.WASTEWATER),
  /** The limit of detection, in the unit of the concentration. */
  LOD(Signal.WASTEWATER),
  /** The people whom a site serves. */
  POPULATION(Signal.WASTEWATER);

  private static final List<Companion> ALL = List.of(values());

  private final String label = name().toLowerCase(Locale.ROOT);
  private final Signal signal;

  Companion(Signal signal) {
    this.signal = signal;
  }

  public static @Nullable Companion of(String label) {
    for (Companion companion : ALL) {
      if (companion.label.equals(label)) {
        return companion;
      }
    }
    return null;
  }

  public String label() {
    return label;
  }

  public Signal signal() {
    return signal;
  }
}

package org.rtstream.tracking;

import java.util.Locale;

/** The epidemic-trend categories of the US CDC, which follow from P(R > 1). */
public enum Trend {
  GROWING,
  LIKELY_GROWING,
  NOT_CHANGING,
  LIKELY_DECLINING,
  DECLINING,
  NOT_ESTIMATED;

  private final String label = name().toLowerCase(Locale.ROOT).replace('_', ' ');

  public String label() {
    return label;
  }

  static Trend of(double probabilityAboveOne) {
    if (probabilityAboveOne > 0.9) {
      return GROWING;
    }
    if (probabilityAboveOne > 0.75) {
      return LIKELY_GROWING;
    }
    if (probabilityAboveOne > 0.25) {
      return NOT_CHANGING;
    }
    return probabilityAboveOne >= 0.1 ? LIKELY_DECLINING : DECLINING;
  }
}

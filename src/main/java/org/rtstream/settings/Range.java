package org.rtstream.settings;

import java.math.BigDecimal;

/** The values that a numeric setting may take. The upper end is always included. */
public record Range(double low, boolean lowIncluded, double high) {
  public static final Range ANY = atLeast(-Double.MAX_VALUE);
  public static final Range POSITIVE = new Range(0, false, Double.MAX_VALUE);
  public static final Range NON_NEGATIVE = atLeast(0);
  public static final Range SHARE = between(0, 1);

  public static Range atLeast(double low) {
    return between(low, Double.MAX_VALUE);
  }

  public static Range between(double low, double high) {
    return new Range(low, true, high);
  }

  public static Range aboveZeroUpTo(double high) {
    return new Range(0, false, high);
  }

  boolean holds(double value) {
    return (lowIncluded ? value >= low : value > low) && value <= high;
  }

  String rule() {
    if (low == -Double.MAX_VALUE) {
      return "a number";
    }
    String from = (lowIncluded ? "at least " : "above ") + plain(low);
    return high == Double.MAX_VALUE ? from : from + " and at most " + plain(high);
  }

  /** Writes a finite number without an exponent or trailing zeros. */
  public static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}

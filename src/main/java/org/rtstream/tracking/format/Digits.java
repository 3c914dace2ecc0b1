package org.rtstream.tracking.format;

import java.math.BigDecimal;
import java.math.MathContext;

/** Prints numbers the same way everywhere, and much faster than a format string. */
public final class Digits {
  private static final long[] POWERS = {1, 10, 100, 1_000, 10_000, 100_000, 1_000_000};
  private static final double LARGEST = 1e12;

  private Digits() {}

  /** With so many decimals, up to six; empty if not finite. */
  public static String fixed(double value, int decimals) {
    return append(new StringBuilder(12), value, decimals).toString();
  }

  /** A count or a parameter of any size, to about six figures and without trailing zeros. */
  public static String figures(double value) {
    double size = Math.abs(value);
    if (size > 0 && size < 1e-3) {
      return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toString();
    }
    int decimals = size >= 1000 ? 1 : size >= 1 ? 4 : 6;
    StringBuilder text = append(new StringBuilder(12), value, decimals);
    int end = text.length();
    if (text.indexOf(".") > 0 && size < LARGEST) {
      while (text.charAt(end - 1) == '0') {
        end--;
      }
      end -= text.charAt(end - 1) == '.' ? 1 : 0;
    }
    return text.substring(0, end);
  }

  /** The number that {@link #fixed} prints. */
  public static double rounded(double value, int decimals) {
    return Math.round(value * POWERS[decimals]) / (double) POWERS[decimals];
  }

  private static StringBuilder append(StringBuilder out, double value, int decimals) {
    if (!Double.isFinite(value)) {
      return out;
    }
    if (Math.abs(value) >= LARGEST) {
      return out.append((float) value);
    }
    long scaled = Math.round(value * POWERS[decimals]);
    if (scaled < 0) {
      out.append('-');
    }
    out.append(Math.abs(scaled) / POWERS[decimals]);
    if (decimals > 0) {
      // The leading 1 keeps the fraction's zeros, and then gives way to the point.
      int point = out.length();
      out.append(POWERS[decimals] + Math.abs(scaled) % POWERS[decimals]).setCharAt(point, '.');
    }
    return out;
  }
}

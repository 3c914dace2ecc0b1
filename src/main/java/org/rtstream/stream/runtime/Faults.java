package org.rtstream.stream.runtime;

import static java.util.Objects.requireNonNullElse;

import org.rtstream.settings.InputException;

/** Puts exceptions into words, for the log and for a series' status. */
public final class Faults {
  private Faults() {}

  /** A fault and its causes on one line. */
  public static String causes(Throwable fault) {
    Throwable cause = fault.getCause();
    return requireNonNullElse(fault.getMessage(), fault.getClass().getSimpleName())
        + (cause == null ? "" : " (" + causes(cause) + ")");
  }

  /** The message alone where it was written for users; otherwise the class too. */
  public static String describe(Throwable fault) {
    return fault instanceof InputException || fault instanceof ArithmeticException
        ? String.valueOf(fault.getMessage())
        : fault.toString();
  }
}

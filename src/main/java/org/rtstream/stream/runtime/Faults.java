package org.rtstream.stream.runtime;

import static java.util.Objects.requireNonNullElse;

import org.apache.kafka.common.errors.RetriableException;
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

  /** What lies at the bottom of it. */
  public static String rootCause(Throwable fault) {
    Throwable cause = fault.getCause();
    return cause == null ? causes(fault) : rootCause(cause);
  }

  /** Whether Kafka takes it for one that passes, such as a broker that is away. */
  public static boolean retriable(Throwable fault) {
    Throwable cause = fault.getCause();
    return fault instanceof RetriableException || (cause != null && retriable(cause));
  }

  /** The message alone where it was written for users; otherwise the class too. */
  public static String describe(Throwable fault) {
    return fault instanceof InputException || fault instanceof ArithmeticException
        ? String.valueOf(fault.getMessage())
        : fault.toString();
  }
}

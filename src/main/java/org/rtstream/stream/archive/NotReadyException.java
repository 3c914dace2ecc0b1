package org.rtstream.stream.archive;

/** An answer would be incomplete now, and asking again shortly may succeed. */
public final class NotReadyException extends RuntimeException {
  private static final long serialVersionUID = 1;

  NotReadyException(String what) {
    super(what + "; try again shortly");
  }
}

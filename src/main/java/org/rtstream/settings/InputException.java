package org.rtstream.settings;

/**
 * A wrong call, setting or feed: something that the user can mend. The message names the place and
 * the cause, and commands print it and exit with status 2.
 */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, Throwable cause) {
    super(message, cause);
  }
}

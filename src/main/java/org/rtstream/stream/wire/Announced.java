package org.rtstream.stream.wire;

import java.util.List;
import org.rtstream.settings.InputException;

/**
 * What had been announced for a series, as a restore sends it, so that it is not announced again.
 */
public record Announced(String state, List<String> ids) {
  /** Throws an {@link InputException} for anything else. */
  public static Announced fromBytes(byte[] bytes) {
    try {
      Announced read = Json.read(bytes, Announced.class);
      return new Announced(Status.state(read.state()).label(), List.copyOf(read.ids()));
    } catch (RuntimeException e) {
      throw new InputException("the record must hold an alert's state and ids", e);
    }
  }
}

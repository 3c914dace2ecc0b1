package org.rtstream.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of fitting one window whole. */
public interface Fit extends Forecaster {
  /** R on a day of the window, or null if nothing can be said. */
  @Nullable Reproduction reproduction(int day);

  /** Sentences that the user must see even without details, such as a verdict on the fit. */
  default List<String> notes() {
    return List.of();
  }
}

package org.rtstream.model;

import org.jspecify.annotations.Nullable;

/** The result of fitting one window whole. */
public interface Fit extends Forecaster {
  /** R on a day of the window, or null if nothing can be said. */
  @Nullable Reproduction reproduction(int day);
}

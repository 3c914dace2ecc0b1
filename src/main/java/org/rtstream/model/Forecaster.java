package org.rtstream.model;

import java.util.Map;

/** Carries a fitted state into the future, and leaves that state as it is. */
public interface Forecaster {
  /**
   * Sample paths of what will be reported, noise included, on the {@code days} days after the last
   * one fitted. Empty if nothing can be said.
   *
   * @param samples how many paths are wanted at least, where the ensemble has fewer members
   * @return by signal, [day][sample]: new counts for {@code cases}, {@code deaths} and the like;
   *     people in that state for {@code hospitalized}, {@code icu} and {@code active}
   * @throws org.rtstream.settings.InputException if the model cannot play the scenario
   */
  Map<String, double[][]> forecast(Scenario scenario, int days, int samples);
}

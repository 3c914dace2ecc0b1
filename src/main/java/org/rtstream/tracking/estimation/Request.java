package org.rtstream.tracking.estimation;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Scenario;

/**
 * What a {@link Study} is to hold beyond the estimates.
 *
 * @param lag give each row as it stood so many days later; null for the best given all the data
 * @param withDetails whether to work out states and parameters
 * @param scenarios the forecasts to make
 */
public record Request(
    @Nullable Integer lag,
    boolean withAlerts,
    boolean withDetails,
    List<Scenario> scenarios,
    int forecastDays) {
  public static Request estimates() {
    return new Request(null, false, false, List.of(), 0);
  }

  /** All that a page shows of a region. */
  public static Request details() {
    return new Request(null, true, true, List.of(Scenario.BASELINE), Outlook.DAYS);
  }
}

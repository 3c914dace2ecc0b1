package org.rtstream.tracking.estimation;

import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Scenario;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;

/**
 * Where a series stands after an update.
 *
 * @param estimates every row from the first that may have changed to the last date
 * @param firstDate the date of the series' first row
 * @param alert the state at the newest date
 * @param jump whether the last days' counts are far above what was forecast, whatever R says
 * @param checkpoint to pass to the next update; the instance that was passed in, unless it moved
 * @param start that from which it resumed, if any
 * @param end the ensemble on the last date, for a caller that has the memory to keep it
 */
public record Progress(
    List<Estimate> estimates,
    LocalDate firstDate,
    Alert alert,
    boolean jump,
    Outlook outlook,
    @Nullable Checkpoint checkpoint,
    @Nullable Checkpoint start,
    Checkpoint end) {
  /** The warning that goes with {@link #jump}. */
  public static final String JUMP =
      "jump: the last days' counts are far above what was forecast. It may be an outbreak or a"
          + " change in reporting, and R may not show it yet";

  /** The baseline forecast for four weeks. Each call works it out anew. */
  public List<Forecast> forecast() {
    return outlook.forecast(Scenario.BASELINE, Outlook.DAYS);
  }
}

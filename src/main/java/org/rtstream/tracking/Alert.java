package org.rtstream.tracking;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.rtstream.feed.SeriesKey;
import org.rtstream.tracking.format.Fingerprint;

/** On which side of 1 a series' R is held to be on a date. The numbers may be NaN. */
public record Alert(
    SeriesKey series, LocalDate asOf, State state, double probabilityAboveOne, double q50)
    implements Row {
  public static final List<String> COLUMNS =
      List.of("id", "region", "disease", "as_of", "state", "p_above_1", "q50");

  /** The side of 1. It changes only when P(R > 1) reaches the threshold on the other side. */
  public enum State {
    ABOVE,
    BELOW,
    UNKNOWN;

    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Whether a column holds a number rather than text. */
  public static boolean numeric(String column) {
    return column.equals("p_above_1") || column.equals("q50");
  }

  /** The same for the same series, date and state, wherever it is worked out. */
  public String id() {
    return Fingerprint.hex(
        series.region() + '\n' + series.disease() + '\n' + asOf + '\n' + state.label(), 16);
  }

  /** Every change is news, except that an unknown R turns out to be below 1. */
  public boolean worthAnnouncingAfter(State previous) {
    return state != previous && !(previous == State.UNKNOWN && state == State.BELOW);
  }

  @Override
  public List<String> cells() {
    return List.of(
        id(),
        series.region(),
        series.disease(),
        asOf.toString(),
        state.label(),
        Estimate.cell(probabilityAboveOne),
        Estimate.cell(q50));
  }
}

package org.rtstream.stream.wire;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The smoother's note of what it has published for one series.
 *
 * @param windows between them they cover every date that may have a row
 */
public record Smoothed(int version, String method, List<Window> windows) {
  public static final Smoothed NONE = new Smoothed(StoredFormat.SMOOTHED.version(), "", List.of());

  /**
   * A run of dates, both ends included.
   *
   * @param digest of the job that made its rows; null while they are being written
   * @param problem why the job gave no rows
   * @param verdict what the method says of its fit, if anything
   */
  public record Window(
      String from,
      String to,
      @Nullable Long digest,
      @Nullable String problem,
      @Nullable String verdict) {
    /** One whose rows cannot be relied on. */
    public Window(String from, String to) {
      this(from, to, null, null, null);
    }

    public Stream<LocalDate> dates() {
      return LocalDate.parse(from).datesUntil(LocalDate.parse(to).plusDays(1));
    }

    public boolean overlaps(Window other) {
      return from.compareTo(other.to) <= 0 && other.from.compareTo(to) <= 0;
    }

    public Window unfinished() {
      return new Window(from, to);
    }
  }

  /** That on the newest window; empty if there is none. */
  public String verdict() {
    return windows.stream().max(Comparator.comparing(Window::to)).map(Window::verdict).orElse("");
  }

  /** Why a window gave no rows, if one did not. */
  public @Nullable String problem() {
    return windows.stream().map(Window::problem).filter(Objects::nonNull).findFirst().orElse(null);
  }

  public static Smoothed fromBytes(byte[] bytes) {
    Smoothed smoothed = Json.read(bytes, Smoothed.class);
    StoredFormat.SMOOTHED.check(smoothed.version());
    return smoothed;
  }
}

package org.rtstream.stream.wire;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.tracking.Alert;

/**
 * Where a series stands, as stored by the filter and read by every instance.
 *
 * @param pending whether its history has changed since the results were published
 * @param published null before the first estimates, and while the series fails
 * @param problem why there are no estimates, or what was left out of them
 * @param announcedState the alert state as far as it has been announced
 * @param announcedIds the latest announcements, which must not be repeated
 */
public record Status(
    int version,
    boolean pending,
    String settingsId,
    @Nullable Published published,
    @Nullable String problem,
    String announcedState,
    List<String> announcedIds) {
  public static final Status NEW =
      new Status(
          StoredFormat.STATUS.version(),
          false,
          "",
          null,
          null,
          Alert.State.UNKNOWN.label(),
          List.of());

  private static final int IDS_KEPT = 16;

  /**
   * What is on the result topics.
   *
   * @param alertState the state at the last date, whether or not it has been announced
   * @param checkpointHash names the ensemble from which these rows can be continued
   * @param jump whether the last days' counts are far above what was forecast
   */
  public record Published(
      String method,
      String firstDate,
      String lastDate,
      String alertState,
      @Nullable Double probabilityAboveOne,
      @Nullable Double q50,
      long checkpointHash,
      long forecastHash,
      boolean jump) {
    public LocalDate first() {
      return LocalDate.parse(firstDate);
    }

    public LocalDate last() {
      return LocalDate.parse(lastDate);
    }
  }

  public static Status fromBytes(byte[] bytes) {
    Status status = Json.read(bytes, Status.class);
    StoredFormat.STATUS.check(status.version());
    requireNonNull(status.announcedIds(), "a stored status record is incomplete");
    state(status.announcedState());
    return status;
  }

  public Status asPending() {
    return new Status(version, true, settingsId, published, problem, announcedState, announcedIds);
  }

  public Status after(String newSettingsId, @Nullable Published now, @Nullable String newProblem) {
    return new Status(version, false, newSettingsId, now, newProblem, announcedState, announcedIds);
  }

  /**
   * The alert at the last date, if its state differs from the announced one and it is no repeat.
   */
  public @Nullable Alert news(SeriesKey series) {
    if (published == null || published.alertState().equals(announcedState)) {
      return null;
    }
    Alert alert =
        new Alert(
            series,
            published.last(),
            state(published.alertState()),
            requireNonNullElse(published.probabilityAboveOne(), Double.NaN),
            requireNonNullElse(published.q50(), Double.NaN));
    return announcedIds.contains(alert.id()) ? null : alert;
  }

  public boolean worthAnnouncing(Alert alert) {
    return alert.worthAnnouncingAfter(state(announcedState));
  }

  public Status afterSettling(Alert alert) {
    List<String> ids = new ArrayList<>(announcedIds);
    if (worthAnnouncing(alert)) {
      ids.add(alert.id());
    }
    return withAnnounced(alert.state().label(), ids);
  }

  /** Takes over what a backup says, unless this daemon has announced something itself. */
  public Status afterRestoring(Announced restored) {
    return announcedIds.isEmpty() ? withAnnounced(restored.state(), restored.ids()) : this;
  }

  private Status withAnnounced(String state, List<String> ids) {
    return new Status(
        version,
        pending,
        settingsId,
        published,
        problem,
        state,
        List.copyOf(ids.subList(Math.max(0, ids.size() - IDS_KEPT), ids.size())));
  }

  static Alert.State state(String label) {
    return Alert.State.valueOf(label.toUpperCase(Locale.ROOT));
  }
}

package org.rtstream.model;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;

/**
 * What a model is given: one series' signals on consecutive days, from day 0 at {@code firstDate}.
 * Every signal has a track for all ages (as reported, or else the sum), beside those of its groups.
 * For wastewater the groups are sites, which that track pools.
 */
public record Counts(LocalDate firstDate, int days, List<Track> tracks, @Nullable Parent parent) {
  /**
   * The region that this one belongs to, with its own first date.
   *
   * @param id tells it from every other parent, and from itself under other settings
   */
  public record Parent(String id, Run run, Counts counts) {}

  public Counts(LocalDate firstDate, int days, List<Track> tracks) {
    this(firstDate, days, tracks, null);
  }

  public LocalDate date(int day) {
    return firstDate.plusDays(day);
  }

  /** The day of a date, which may lie outside the counts. */
  public int day(LocalDate date) {
    return Math.toIntExact(ChronoUnit.DAYS.between(firstDate, date));
  }

  public @Nullable Track track(String signal) {
    return track(signal, Track.ALL_AGES);
  }

  public @Nullable Track track(String signal, String age) {
    for (Track track : tracks) {
      if (track.signal().equals(signal) && track.age().equals(age)) {
        return track;
      }
    }
    return null;
  }

  /** Days [from, to), renumbered from 0. Those beyond the last have no report. */
  public Counts slice(int from, int to) {
    return new Counts(
        date(from), to - from, tracks.stream().map(t -> t.slice(from, to)).toList(), parent);
  }

  /** A hash of all that a filter has seen once it has taken in so many days. */
  public long digest(int firstDays) {
    long digest = firstDate.toEpochDay() * 1_000_003 + firstDays;
    for (Track track : tracks) {
      digest += track.digest(firstDays);
    }
    if (parent != null) {
      Counts above = parent.counts();
      int known = Math.max(0, above.day(date(firstDays)));
      digest = RandomStream.mix(digest + parent.id().hashCode(), above.digest(known));
    }
    return digest;
  }

  /** For how many days from the first these counts are the same as others. */
  public int daysEqualTo(Counts other) {
    int shared = firstDate.equals(other.firstDate) ? Math.min(days, other.days) : 0;
    int day = 0;
    while (day < shared && dayDigest(day) == other.dayDigest(day)) {
      day++;
    }
    return day;
  }

  private long dayDigest(int day) {
    long digest = 0;
    for (Track track : tracks) {
      digest +=
          track.dayDigest(day)
              * (2L * (31 * track.signal().hashCode() + track.age().hashCode()) + 1);
    }
    return digest;
  }
}

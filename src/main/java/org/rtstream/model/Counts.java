package org.rtstream.model;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a model is given: one series' signals on consecutive days, from day 0 at {@code firstDate}.
 * Every count has a track for all ages (as reported, or else the sum), beside those of its groups.
 * Wastewater has one for each site instead.
 */
public record Counts(LocalDate firstDate, int days, List<Track> tracks) {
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

  /** Days [from, to), renumbered from 0. */
  public Counts slice(int from, int to) {
    return new Counts(date(from), to - from, tracks.stream().map(t -> t.slice(from, to)).toList());
  }

  /** A hash of all that a filter has seen once it has taken in so many days. */
  public long digest(int firstDays) {
    long digest = firstDate.toEpochDay() * 1_000_003 + firstDays;
    for (Track track : tracks) {
      digest += track.digest(firstDays);
    }
    return digest;
  }
}

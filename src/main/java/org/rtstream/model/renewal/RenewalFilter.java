package org.rtstream.model.renewal;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Filter;
import org.rtstream.model.Reproduction;
import org.rtstream.model.Run;
import org.rtstream.model.Scenario;
import org.rtstream.model.Track;

/**
 * Follows a series through its episodes. One opens with the first positive count, so leading zeros
 * shape nothing, and closes after a long silence, so a return starts afresh.
 */
final class RenewalFilter implements Filter {
  /**
   * After this and the lag, no row that the ensemble still holds has any count in its four weeks.
   */
  private static final int SILENT_DAYS = 28;

  /** Is told of every step. An episode is opened and replayed on each day of its first week. */
  interface Witness {
    void opened(int day, Opening opening, Episode episode);

    void stepped(int day, List<Episode.Outcome> outcomes);
  }

  private final RenewalSettings settings;
  private final Run run;
  private final @Nullable Witness witness;
  private @Nullable Episode episode;
  private @Nullable Episode shown;
  private @Nullable Counts seen;
  private List<Episode.Outcome> outcomes = List.of();
  private int today;
  private int openedOn;
  private int lastCountOn;

  RenewalFilter(RenewalSettings settings, Run run, @Nullable Witness witness) {
    this.witness = witness;
    this.settings = settings;
    this.run = run;
  }

  static RenewalFilter read(RenewalSettings settings, Run run, ByteBuffer in) {
    RenewalFilter filter = new RenewalFilter(settings, run, null);
    double[] days = Archive.numbers(in);
    filter.openedOn = (int) days[0];
    filter.lastCountOn = (int) days[1];
    filter.episode = in.hasRemaining() ? Episode.read(settings, run, in) : null;
    return filter;
  }

  @Override
  public int lagDays() {
    return settings.lagDays();
  }

  @Override
  public void step(Counts counts, int day, @Nullable Details details) {
    seen = counts;
    today = day;
    if (episode != null && day - lastCountOn > SILENT_DAYS + lagDays()) {
      episode = null;
    }
    boolean counted = firstSourceWithCount(settings, counts, day) != null;
    lastCountOn = counted ? day : lastCountOn;
    openedOn = counted && episode == null ? day : openedOn;
    if (episode != null && day - openedOn >= Opening.DAYS) {
      advance(episode, counts, day, true);
    } else if (episode != null || counted) {
      reopen(counts, day);
    } else {
      outcomes = List.of();
    }
    shown = episode == null ? null : episode.presumed(counts.date(day).toEpochDay());
    if (details != null) {
      Fits.record(
          outcomes,
          (outcome, cover) ->
              outcome
                  .channel()
                  .reporter()
                  .expected(
                      Objects.requireNonNull(episode).epidemic(),
                      cover,
                      counts.date(day).toEpochDay()),
          settings,
          counts,
          day,
          details);
    }
  }

  /** The prior comes from the first week's mean, so each day of that week starts over. */
  private void reopen(Counts counts, int day) {
    Source source = firstSourceWithCount(settings, counts, openedOn);
    Track track = source == null ? null : counts.track(source.name());
    if (source == null || track == null) {
      throw new IllegalStateException("the counts have changed under the filter");
    }
    Opening opening = Opening.of(counts, track, openedOn, day);
    episode = Episode.open(settings, run, source, opening, counts.date(openedOn).toEpochDay());
    if (witness != null) {
      witness.opened(openedOn, opening, episode);
    }
    for (int replayed = openedOn; replayed <= day; replayed++) {
      advance(episode, counts, replayed, replayed > openedOn || opening.trustFirst());
    }
  }

  private void advance(Episode running, Counts counts, int day, boolean observe) {
    outcomes = running.step(counts, day, observe);
    if (witness != null) {
      witness.stepped(day, outcomes);
    }
  }

  /** Whether the last four weeks up to a day hold no count, so that nothing can be forecast. */
  static boolean silent(RenewalSettings settings, Counts counts, int today) {
    return IntStream.rangeClosed(Math.max(0, today - SILENT_DAYS + 1), today)
        .allMatch(day -> firstSourceWithCount(settings, counts, day) == null);
  }

  private static @Nullable Source firstSourceWithCount(
      RenewalSettings settings, Counts counts, int day) {
    for (Source source : settings.sources()) {
      Track track = counts.track(source.name());
      if (track != null && track.values()[day] > 0) {
        return source;
      }
    }
    return null;
  }

  @Override
  public @Nullable Reproduction reproduction(int daysAgo) {
    if (shown == null) {
      return null;
    }
    return settings.reproduction(shown.epidemic().logR(daysAgo), daysAgo);
  }

  @Override
  public void conclude(Details details) {
    if (episode != null) {
      Fits.conclude(episode, details);
    }
  }

  @Override
  public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
    if (shown == null || seen == null || silent(settings, seen, today)) {
      return Map.of();
    }
    return new Projection(settings, run, shown.present(), seen, today)
        .paths(scenario, days, samples);
  }

  @Override
  public byte[] toBytes() {
    Archive out = new Archive().addNumbers(openedOn, lastCountOn);
    if (episode != null) {
      episode.write(out);
    }
    return out.toBytes();
  }
}

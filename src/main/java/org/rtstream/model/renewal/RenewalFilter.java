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
import org.rtstream.model.renewal.bank.FilterBank;
import org.rtstream.model.renewal.bank.Hypothesis;
import org.rtstream.model.renewal.bank.JumpDetector;
import org.rtstream.model.renewal.bank.PublishedR;
import org.rtstream.model.renewal.ensemble.NormalMixture;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;
import org.rtstream.model.renewal.observation.Opening;
import org.rtstream.model.renewal.observation.SignalFeed;
import org.rtstream.model.renewal.observation.SignalModel;
import org.rtstream.signal.Signal;

/**
 * Follows a series through its episodes. One opens with the first positive count, so leading zeros
 * shape nothing, and closes after a long silence, so a return starts afresh.
 */
final class RenewalFilter implements Filter {
  /**
   * After this and the lag, no row that the ensemble still holds has any count in its four weeks.
   */
  private static final int SILENT_DAYS = 28;

  private static final int YOUNG_DAYS = 14;

  /** Is told of every step. An episode is opened and replayed on each of its first days. */
  interface Witness {
    void stepped(FilterBank bank, int openedOn, int day, List<FilterBank.Outcome> outcomes);
  }

  private final RenewalSettings settings;
  private final Run run;
  private final @Nullable Witness witness;
  private final JumpDetector jumps = new JumpDetector();
  private @Nullable FilterBank bank;
  private @Nullable Counts seen;
  private ParentRun parent = ParentRun.NONE;
  private List<FilterBank.Outcome> outcomes = List.of();
  private int today;
  private int openedOn;
  private int lastCountOn;

  RenewalFilter(RenewalSettings settings, Run run, @Nullable Witness witness) {
    this.witness = witness;
    this.settings = settings;
    this.run = run;
  }

  static RenewalFilter read(RenewalSettings settings, Run run, ByteBuffer saved) {
    RenewalFilter filter = new RenewalFilter(settings, run, null);
    StateReader in = new StateReader(saved);
    filter.openedOn = in.integer();
    filter.lastCountOn = in.integer();
    filter.jumps.read(in);
    filter.bank = saved.hasRemaining() ? FilterBank.read(settings.bank(), run, in) : null;
    return filter;
  }

  @Override
  public int lagDays() {
    return settings.lagDays();
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // Only to save looking the parent up again.
  public void step(Counts counts, int day, @Nullable Details details) {
    if (counts != seen) {
      parent = ParentRun.of(settings, counts);
    }
    seen = counts;
    today = day;
    if (bank != null && day - lastCountOn > SILENT_DAYS + lagDays()) {
      bank = null;
    }
    Track leading = firstWithCount(settings, counts, day);
    boolean counted = leading != null;
    if (bank != null && counted && bank.extinct()) {
      bank = null;
    }
    // Only a count gives infections a scale, which is worth a young episode's first days.
    if (bank != null
        && leading != null
        && Signal.isCount(leading.signal())
        && !bank.feeds().get(0).model().isCount()
        && day - openedOn < YOUNG_DAYS) {
      bank = null;
    }
    lastCountOn = counted ? day : lastCountOn;
    openedOn = counted && bank == null ? day : openedOn;
    Track first = bank == null ? null : bank.feeds().get(0).track(counts);
    if (bank != null && (first == null || !Opening.includes(first, openedOn, day))) {
      advance(bank, counts, day, true);
      jumps.note(bank, outcomes);
    } else if (bank != null || counted) {
      jumps.note(reopen(counts, day), outcomes);
    } else {
      outcomes = List.of();
    }
    if (details != null) {
      FilterBank running = bank;
      RenewalDiagnostics.record(
          settings,
          counts,
          day,
          running == null ? List.of() : running.feeds(),
          outcomes,
          outcome -> {
            Hypothesis leader = Objects.requireNonNull(running).leader();
            return outcome
                .operator()
                .apply(leader.latent(), leader.signals().get(outcome.signal()), 0);
          },
          details);
    }
  }

  /** The prior comes from the first reports, so each of them starts the episode over. */
  private FilterBank reopen(Counts counts, int day) {
    Track track = Objects.requireNonNull(firstWithCount(settings, counts, openedOn));
    SignalFeed feed =
        Objects.requireNonNull(FilterBank.feed(settings.bank(), run, counts, track, openedOn));
    Opening opening = Opening.of(feed, counts, track, openedOn, day);
    FilterBank opened =
        FilterBank.open(
            settings.bank(), run, feed, opening, counts.parent() != null, witness != null);
    for (int replayed = openedOn; replayed <= day; replayed++) {
      advance(opened, counts, replayed, replayed > openedOn || opening.trustFirst());
    }
    bank = opened;
    return opened;
  }

  private void advance(FilterBank running, Counts counts, int day, boolean observe) {
    outcomes = running.step(counts, day, parent.day(counts.date(day)), observe);
    if (witness != null) {
      witness.stepped(running, openedOn, day, outcomes);
    }
  }

  /** Whether the last four weeks up to a day hold no count, so that nothing can be forecast. */
  static boolean silent(RenewalSettings settings, Counts counts, int today) {
    return IntStream.rangeClosed(Math.max(0, today - SILENT_DAYS + 1), today)
        .noneMatch(day -> hasCount(settings, counts, day));
  }

  private static boolean hasCount(RenewalSettings settings, Counts counts, int day) {
    return firstWithCount(settings, counts, day) != null;
  }

  private static @Nullable Track firstWithCount(RenewalSettings settings, Counts counts, int day) {
    for (SignalModel model : settings.signals()) {
      Track track = counts.track(model.name());
      if (track != null && track.values()[day] > 0 && settings.bank().reads(model, counts, day)) {
        return track;
      }
    }
    return null;
  }

  /** Null between episodes. */
  @Nullable FilterBank bank() {
    return bank;
  }

  List<FilterBank.Outcome> outcomes() {
    return outcomes;
  }

  @Override
  public @Nullable Reproduction reproduction(int daysAgo) {
    if (bank == null || seen == null) {
      return null;
    }
    NormalMixture logR = PublishedR.mixture(bank, daysAgo, parent.day(seen.date(today)));
    return PublishedR.of(settings.bank(), bank.feeds().get(0).model(), logR, daysAgo);
  }

  @Override
  public boolean jump() {
    return bank != null && jumps.jump();
  }

  @Override
  public void conclude(Details details) {
    if (bank != null) {
      RenewalDiagnostics.conclude(bank, details);
    }
  }

  @Override
  public Map<String, double[][]> forecast(Scenario scenario, int days, int samples) {
    if (bank == null || seen == null || silent(settings, seen, today)) {
      return Map.of();
    }
    return new Projection(settings, run, bank, seen, today)
        .reports(Projection.starts(bank), parent, scenario, days, samples);
  }

  @Override
  public byte[] toBytes() {
    StateWriter out = new StateWriter().numbers(openedOn, lastCountOn);
    jumps.write(out);
    if (bank != null) {
      bank.write(out);
    }
    return out.toBytes();
  }
}

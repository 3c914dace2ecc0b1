package org.rtstream.model.renewal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Run;
import org.rtstream.model.renewal.bank.FilterBank;
import org.rtstream.model.renewal.bank.Hypothesis;
import org.rtstream.model.renewal.bank.PublishedR;
import org.rtstream.model.renewal.ensemble.NormalMixture;
import org.rtstream.model.renewal.latent.LatentState;
import org.rtstream.model.renewal.latent.ParentDay;
import org.rtstream.model.renewal.observation.Likelihood;
import org.rtstream.model.renewal.observation.SignalFeed;
import org.rtstream.model.renewal.observation.SignalState;

/**
 * A parent region's filter, run on its observations alone, as its children see it. Siblings share
 * the work through a cache, which changes no digit: what it returns is a function of the counts.
 */
final class ParentRun {
  static final ParentRun NONE = new ParentRun(null, LocalDate.EPOCH, List.of());

  /** The filter is saved this often, so that a revised day replays only the weeks after it. */
  private static final int SNAPSHOT_DAYS = 28;

  /** So many saved filters are kept: the newest, as revisions are mostly recent. */
  private static final int SNAPSHOTS = 4;

  /** The ages of infections that children are told of; older ones move as the oldest does. */
  private static final int INFECTION_DAYS = 32;

  /** The oldest day whose own past those ages still cover. */
  private static final int SETTLED_DAYS = INFECTION_DAYS - LatentState.KNOWN_AGE - 1;

  /**
   * About 100 MB at the most: a day takes a kilobyte or two, and the saved filters as much as a
   * year.
   */
  private static final Cache<String, Replay> REPLAYS =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(60_000)
          .weigher((String id, Replay replay) -> 365 + replay.days.size())
          .build();

  private final @Nullable Replay replay;
  private final LocalDate firstDate;
  private final List<@Nullable ParentDay> days;

  private ParentRun(@Nullable Replay replay, LocalDate firstDate, List<@Nullable ParentDay> days) {
    this.replay = replay;
    this.firstDate = firstDate;
    this.days = days;
  }

  /** The run of the parent of these counts, up to their last day. */
  static ParentRun of(RenewalSettings settings, Counts child) {
    Counts.Parent parent = child.parent();
    if (parent == null) {
      return NONE;
    }
    Counts counts = upTo(parent.counts(), child.date(child.days() - 1));
    Replay replay = REPLAYS.get(parent.id(), id -> new Replay(settings, parent.run()));
    ParentRun run = new ParentRun(replay, counts.firstDate(), replay.days(counts));
    REPLAYS.put(parent.id(), replay);
    return run;
  }

  /** A parent that has not reported the last days moves on without reports. */
  private static Counts upTo(Counts counts, LocalDate last) {
    return counts.slice(0, Math.max(0, counts.day(last) + 1));
  }

  /** Null before the parent's first count, and between its episodes. */
  @Nullable ParentDay day(LocalDate date) {
    long day = date.toEpochDay() - firstDate.toEpochDay();
    return day < 0 || day >= days.size() ? null : days.get((int) day);
  }

  /** The last word on a date: as the parent stood a lag later, or else on its last day. */
  @Nullable ParentDay settled(LocalDate date) {
    long last = firstDate.toEpochDay() + days.size() - 1;
    int lag = (int) Math.min(SETTLED_DAYS, last - date.toEpochDay());
    ParentDay later = day(date) == null ? null : day(date.plusDays(lag));
    if (later == null) {
      return null;
    }
    return new ParentDay(
        Arrays.copyOfRange(later.logR(), lag, lag + 2),
        new double[] {later.logRVariance()[lag]},
        new double[0],
        Arrays.copyOfRange(later.logInfections(), lag, INFECTION_DAYS),
        new double[0],
        Objects.requireNonNull(day(date)).dayEffects());
  }

  /** The parent's forecast from a day of its child's counts; null if it has no epidemic then. */
  Projection.@Nullable Inherited forecast(Counts child, int today, int ahead, int samples) {
    Counts.Parent parent = child.parent();
    if (replay == null || parent == null || day(child.date(today)) == null) {
      return null;
    }
    return replay.forecast(upTo(parent.counts(), child.date(today)), ahead, samples);
  }

  /** What children are told at the end of a day. */
  private static ParentDay summarise(
      FilterBank bank,
      List<FilterBank.Outcome> outcomes,
      int lagDays,
      @Nullable ParentDay yesterday) {
    double[] logR = new double[lagDays + 1];
    double[] variance = new double[lagDays + 1];
    for (int age = 0; age <= lagDays; age++) {
      NormalMixture mixture = PublishedR.mixture(bank, age, null);
      logR[age] = mixture.mean();
      variance[age] = mixture.variance();
    }
    double[] logInfections = new double[INFECTION_DAYS];
    Map<String, Double> dayEffects = new HashMap<>();
    for (Hypothesis hypothesis : bank.hypotheses()) {
      for (int age = 0; age < logInfections.length; age++) {
        logInfections[age] += hypothesis.weight() * Math.log(hypothesis.latent().incidence()[age]);
      }
      for (FilterBank.Outcome outcome : outcomes) {
        SignalFeed feed = bank.feeds().get(outcome.signal());
        dayEffects.merge(
            feed.model().name(),
            hypothesis.weight() * dayEffect(feed, outcome, hypothesis),
            Double::sum);
      }
    }
    return new ParentDay(
        logR,
        variance,
        revision(logR, yesterday == null ? null : yesterday.logR()),
        logInfections,
        revision(logInfections, yesterday == null ? null : yesterday.logInfections()),
        dayEffects);
  }

  /** The transient, and what the fit leaves of the report as far as that is no sampling error. */
  private static double dayEffect(
      SignalFeed feed, FilterBank.Outcome outcome, Hypothesis hypothesis) {
    SignalState state = hypothesis.signals().get(outcome.signal());
    double passing = outcome.operator().transientWeight() * state.transientEffect().mean();
    if (outcome.flag() != ReportFlag.NONE) {
      return passing;
    }
    Likelihood likelihood = feed.model().likelihood();
    double fitted = outcome.operator().apply(hypothesis.latent(), state, 0).mean();
    double noise = feed.overdispersion().typical() / outcome.report().noiseDays();
    return passing
        + (likelihood.linked(outcome.report()) - fitted)
            * noise
            / (noise + likelihood.samplingVariance(outcome.report(), fitted));
  }

  private static double[] revision(double[] today, double @Nullable [] yesterday) {
    double[] revision = new double[today.length];
    for (int age = 1; yesterday != null && age < today.length; age++) {
      revision[age] = today[age] - yesterday[age - 1];
    }
    return revision;
  }

  /** One parent's days so far, for the counts that it was last asked about. */
  private static final class Replay {
    private final RenewalSettings settings;
    private final Run run;
    private final List<@Nullable ParentDay> days = new ArrayList<>();
    private final TreeMap<Integer, byte[]> snapshots = new TreeMap<>();
    private @Nullable Counts seen;

    /** Stands after so many days. */
    private RenewalFilter filter;

    private int stepped;
    private String forecastKey = "";
    private Projection.@Nullable Inherited forecast;

    Replay(RenewalSettings settings, Run run) {
      this.settings = settings;
      this.run = run;
      filter = new RenewalFilter(settings, run, null);
    }

    synchronized List<@Nullable ParentDay> days(Counts counts) {
      int valid = seen == null ? 0 : Math.min(days.size(), counts.daysEqualTo(seen));
      if (valid < counts.days()) {
        days.subList(valid, days.size()).clear();
        snapshots.tailMap(valid, false).clear();
        seen = counts;
        stepTo(counts, counts.days(), valid);
      }
      return new ArrayList<>(days.subList(0, counts.days()));
    }

    synchronized Projection.@Nullable Inherited forecast(Counts counts, int ahead, int samples) {
      String key = counts.digest(counts.days()) + " " + ahead + " " + samples;
      if (!key.equals(forecastKey)) {
        days(counts);
        stepTo(counts, counts.days(), counts.days());
        FilterBank bank = filter.bank();
        forecast =
            bank == null
                ? null
                : new Projection(settings, run, bank, counts, counts.days() - 1)
                    .forChildren(ahead, samples);
        forecastKey = key;
      }
      return forecast;
    }

    /** Brings the filter to a day. If it stands beyond the valid ones, it is rewound first. */
    private void stepTo(Counts counts, int end, int valid) {
      if (stepped > valid) {
        Map.Entry<Integer, byte[]> saved = snapshots.floorEntry(valid);
        filter =
            saved == null
                ? new RenewalFilter(settings, run, null)
                : RenewalFilter.read(settings, run, ByteBuffer.wrap(saved.getValue()));
        stepped = saved == null ? 0 : saved.getKey();
      }
      while (stepped < end) {
        filter.step(counts, stepped++, null);
        FilterBank bank = filter.bank();
        if (stepped > days.size()) {
          ParentDay yesterday = days.isEmpty() ? null : days.get(days.size() - 1);
          days.add(
              bank == null
                  ? null
                  : summarise(bank, filter.outcomes(), settings.lagDays(), yesterday));
        }
        if (stepped % SNAPSHOT_DAYS == 0 && end - stepped < SNAPSHOTS * SNAPSHOT_DAYS) {
          snapshots.put(stepped, filter.toBytes());
          snapshots.headMap(stepped - SNAPSHOTS * SNAPSHOT_DAYS, true).clear();
        }
      }
    }
  }
}

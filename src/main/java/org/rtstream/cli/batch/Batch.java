package org.rtstream.cli.batch;

import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.rtstream.cli.io.ProgressMeter;
import org.rtstream.cli.options.FeedFlags;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Phrases;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.estimation.StudyRunner;
import org.rtstream.tracking.geography.Geography;
import org.rtstream.tracking.hierarchy.Hierarchy;
import org.rtstream.tracking.tools.Oddities;

/** Studies every series of a feed on all cores, and hands the results on in order of region. */
final class Batch {
  private static final int NAMES_SHOWN = 3;

  private final Configuration configuration;
  private final Map<String, String> codes;
  private final List<History> histories;
  private final PrintWriter err;
  private final Oddities.Summary oddities;

  /** What to tell the user at the end, with the series that each sentence concerns. */
  private final Map<String, List<SeriesKey>> notes = new LinkedHashMap<>();

  private final Map<SeriesKey, String> failures = new LinkedHashMap<>();

  private int status;

  private Batch(
      Configuration configuration,
      List<History> fed,
      Predicate<String> shown,
      Map<String, String> codes,
      PrintWriter err) {
    this.configuration = configuration;
    this.codes = codes;
    this.histories =
        Hierarchy.link(configuration, fed).stream()
            .filter(history -> shown.test(history.series().region()))
            .toList();
    this.err = err;
    this.oddities = new Oddities.Summary(histories.size());
  }

  /** Reads the feed, and shows the values in use. */
  static Batch read(Configuration configuration, FeedFlags feed, PrintWriter err) {
    Map<SeriesKey, History> bySeries = new HashMap<>();
    Geography geography = configuration.geography();
    FeedOptions given = feed.options(configuration);
    List<String> wanted =
        given.regions().stream().map(name -> geography.find(name).orElse(name)).toList();
    Set<String> related = new HashSet<>();
    for (String region : wanted) {
      related.addAll(geography.dependencies(region));
    }
    // A region that was asked for by name must be in the feed, unless it can be summed.
    wanted.stream().filter(region -> geography.children(region).isEmpty()).forEach(related::remove);
    Map<String, String> codes = new HashMap<>();
    feed.read(
        given
            .withRegions(wanted)
            .withRelatedRegions(related)
            .withKnownRegions(geography.ids())
            .withCodesTo(codes::put),
        err,
        observation ->
            bySeries.computeIfAbsent(observation.series(), History::new).put(observation));
    bySeries.values().removeIf(History::isEmpty);
    SeriesJoiner.join(bySeries, configuration, err);
    if (bySeries.isEmpty()) {
      throw new InputException("the feed holds no counts, only withdrawals");
    }
    checkGeography(geography, bySeries.keySet(), err);
    Set<String> fed = bySeries.keySet().stream().map(SeriesKey::region).collect(Collectors.toSet());
    Predicate<String> shown =
        region ->
            wanted.isEmpty()
                || wanted.contains(region)
                || (fed.contains(region) && !related.contains(region));
    Batch batch = new Batch(configuration, List.copyOf(bySeries.values()), shown, codes, err);
    if (batch.histories.isEmpty()) {
      throw FeedFlags.noCounts();
    }
    batch.describe();
    return batch;
  }

  static void checkGeography(Geography geography, Set<SeriesKey> fed, PrintWriter err) {
    Set<String> regions = new TreeSet<>(fed.stream().map(SeriesKey::region).toList());
    geography.refuseUnknownParents(regions);
    geography.warningFor(regions).ifPresent(warning -> err.println("warning: " + warning));
  }

  /** A region's code, where the feed gives one beside its name; otherwise the name. */
  String codeOf(String region) {
    return configuration.geography().ids().contains(region)
        ? region
        : codes.getOrDefault(region, region);
  }

  Geography geography() {
    return configuration.geography();
  }

  List<History> histories() {
    return histories;
  }

  /** Why each series that has failed so far has no results. */
  Map<SeriesKey, String> failures() {
    return failures;
  }

  /**
   * Runs to the end even if some series fail, and returns the exit status.
   *
   * @param prepare runs on a worker thread, to turn a study into what is to be written
   * @param write runs on the calling thread
   */
  <T> int run(Request request, Function<Study, T> prepare, Consumer<T> write) {
    int threads = Runtime.getRuntime().availableProcessors();
    ExecutorService workers = Executors.newFixedThreadPool(threads);
    try (ProgressMeter progress =
        new ProgressMeter(histories.size() + " series", histories.size(), err)) {
      Deque<Future<Result<T>>> running = new ArrayDeque<>();
      Iterator<History> waiting = histories.iterator();
      for (History history : histories) {
        // A short queue keeps the cores busy without holding every region's rows.
        while (waiting.hasNext() && running.size() < 4 * threads) {
          History next = waiting.next();
          running.add(workers.submit(() -> study(next, request, prepare, progress)));
        }
        finish(history.series(), running.remove(), progress, write);
      }
    } finally {
      workers.shutdownNow();
    }
    oddities.lines().forEach(err::println);
    notes.forEach(
        (note, series) ->
            err.println((note.startsWith("rtstream:") ? "" : names(series) + ": ") + note));
    return status;
  }

  private <T> void finish(
      SeriesKey series, Future<Result<T>> future, ProgressMeter progress, Consumer<T> write) {
    try {
      Result<T> result = await(future);
      progress.aside(() -> write.accept(result.value()));
      oddities.add(result.oddities());
      result.notes().forEach(note -> note(series, note));
    } catch (ExecutionException e) {
      failures.put(series, String.valueOf(e.getCause() == null ? e : e.getCause().getMessage()));
      if (e.getCause() instanceof InputException refusal) {
        note(series, "rtstream: " + refusal.getMessage());
        status = status == 0 ? 2 : status;
      } else if (e.getCause() instanceof ArithmeticException fault) {
        note(series, "rtstream: " + series + " failed: " + fault.getMessage());
        status = 1;
      } else if (e.getCause() instanceof OutOfMemoryError) {
        throw new IllegalStateException(
            series + " ran out of memory; use fewer members, or raise -Xmx in JAVA_OPTS", e);
      } else {
        throw new IllegalStateException(series + " failed: " + e.getCause(), e);
      }
    }
  }

  private static <T> T await(Future<T> future) throws ExecutionException {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted", e);
    }
  }

  /** A method that tells of only part of its work is made whole at the end. */
  private <T> Result<T> study(
      History history, Request request, Function<Study, T> prepare, ProgressMeter progress) {
    DoubleAdder told = new DoubleAdder();
    try {
      Settings settings = configuration.settingsFor(history.series());
      Study study =
          StudyRunner.study(
              settings,
              history,
              request,
              part -> {
                told.add(part);
                progress.add(part);
              });
      return new Result<>(prepare.apply(study), study.notes(), Oddities.of(settings, history));
    } finally {
      progress.add(1 - told.sum());
    }
  }

  private void note(SeriesKey series, String note) {
    notes.computeIfAbsent(note, n -> new ArrayList<>()).add(series);
  }

  private void describe() {
    Map<String, List<History>> bySettings = new LinkedHashMap<>();
    for (History history : histories) {
      String key =
          history.series().disease() + configuration.settingsFor(history.series()).sharedId();
      bySettings.computeIfAbsent(key, k -> new ArrayList<>()).add(history);
    }
    for (List<History> group : bySettings.values()) {
      if (bySettings.size() > 1) {
        err.println("for " + names(group.stream().map(History::series).toList()) + ":");
      }
      List<String> signals =
          group.stream().flatMap(history -> history.signals().stream()).distinct().toList();
      configuration.settingsFor(group.get(0).series()).describe(signals).forEach(err::println);
    }
  }

  static String names(List<SeriesKey> series) {
    return Phrases.firstOf(series, NAMES_SHOWN);
  }

  private record Result<T>(T value, List<String> notes, Oddities oddities) {}
}

package org.rtstream.stream.smoother;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.RecordKeys;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.stream.wire.Smoothed;
import org.rtstream.stream.wire.StoredFormat;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.estimation.SmootherWindows;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings one series' smoothed rows a step closer to its history.
 *
 * <p>It uses no transaction, as an open one would hold back the filter's estimates after a crash.
 * Instead a window is noted as unfinished before its rows are written and as done after them, so
 * whoever comes next redoes whatever was cut short.
 */
final class SmoothedRowsWriter {
  private static final Logger LOG = LoggerFactory.getLogger(SmoothedRowsWriter.class);

  /** Takes records, and makes sure of all so far at {@code flush}. */
  interface Output {
    void send(Destination destination, byte @Nullable [] value);

    void flush();
  }

  private final SeriesKey series;
  private final String method;
  private final List<SmootherWindows.Job> jobs;
  private final Output out;
  private Smoothed note;

  /**
   * Plans from the history as it is now, so that no work is done for data that has been replaced.
   */
  SmoothedRowsWriter(Configuration configuration, History history, Smoothed note, Output out) {
    this.note = note;
    this.out = out;
    series = history.series();
    String planned = "";
    List<SmootherWindows.Job> windows = List.of();
    try {
      Settings settings = configuration.settingsFor(series).forSmoother();
      if (settings != null && !history.isEmpty()) {
        windows = SmootherWindows.windows(settings, history);
        planned = settings.method();
      }
    } catch (RuntimeException e) {
      // The filter meets the same fault, and reports it.
      LOG.debug("{} cannot be smoothed", series, e);
    }
    method = planned;
    jobs = windows;
  }

  Smoothed note() {
    return note;
  }

  /** The windows whose rows are missing or stale, oldest first. */
  List<SmootherWindows.Job> stale() {
    Set<Long> done = new HashSet<>();
    note.windows().stream()
        .filter(window -> window.digest() != null)
        .forEach(window -> done.add(window.digest()));
    return jobs.stream().filter(job -> !done.contains(job.digest())).toList();
  }

  /** Withdraws the rows that no window speaks for any more. */
  void withdrawEnded() {
    boolean sameMethod = note.method().equals(method) && !jobs.isEmpty();
    String from = sameMethod ? jobs.get(0).from().toString() : "";
    String to = sameMethod ? jobs.get(jobs.size() - 1).to().toString() : "";
    List<Smoothed.Window> ending =
        note.windows().stream()
            .filter(window -> window.from().compareTo(from) < 0 || window.to().compareTo(to) > 0)
            .toList();
    if (ending.isEmpty()) {
      return;
    }
    write(
        note.method(),
        note.windows().stream()
            .map(window -> ending.contains(window) ? window.unfinished() : window)
            .toList());
    List<Smoothed.Window> kept = new ArrayList<>(note.windows());
    kept.removeIf(window -> window.from().compareTo(from) < 0 || window.to().compareTo(to) > 0);
    for (Smoothed.Window window : ending) {
      List<String> left = new ArrayList<>();
      window
          .dates()
          .forEach(
              date -> {
                if (date.toString().compareTo(from) < 0 || date.toString().compareTo(to) > 0) {
                  sendRow(note.method(), date, null);
                } else {
                  left.add(date.toString());
                }
              });
      if (!left.isEmpty()) {
        kept.add(new Smoothed.Window(left.get(0), left.get(left.size() - 1)));
      }
    }
    write(note.method(), kept);
  }

  /** Publishes a job's rows, or withdraws them if it failed with a problem. */
  void publish(
      SmootherWindows.Job job, SmootherWindows.Job.Result result, @Nullable String problem) {
    String verdict = result.notes().isEmpty() ? null : String.join("; ", result.notes());
    var done =
        new Smoothed.Window(
            job.from().toString(), job.to().toString(), job.digest(), problem, verdict);
    List<Smoothed.Window> others = new ArrayList<>();
    for (Smoothed.Window window : note.windows()) {
      if (!window.overlaps(done)) {
        others.add(window);
        continue;
      }
      if (window.from().compareTo(done.from()) < 0) {
        others.add(new Smoothed.Window(window.from(), job.from().minusDays(1).toString()));
      }
      if (window.to().compareTo(done.to()) > 0) {
        others.add(new Smoothed.Window(job.to().plusDays(1).toString(), window.to()));
      }
    }
    write(method, Stream.concat(others.stream(), Stream.of(done.unfinished())).toList());
    if (problem != null) {
      done.dates().forEach(date -> sendRow(method, date, null));
    }
    result.rows().forEach(row -> sendRow(method, row.date(), ResultRecords.estimate(row)));
    write(method, Stream.concat(others.stream(), Stream.of(done)).toList());
  }

  private void sendRow(String rowMethod, LocalDate date, byte @Nullable [] value) {
    out.send(
        new Destination(Topic.ESTIMATES, series, RecordKeys.estimate(series, date, rowMethod)),
        value);
  }

  private void write(String noteMethod, List<Smoothed.Window> windows) {
    out.flush();
    note =
        windows.isEmpty()
            ? Smoothed.NONE
            : new Smoothed(StoredFormat.SMOOTHED.version(), noteMethod, windows);
    out.send(Destination.of(Topic.SMOOTHED, series), windows.isEmpty() ? null : Json.write(note));
    out.flush();
  }
}

package org.rtstream.web.write;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.archive.Tally;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Span;
import org.rtstream.tracking.estimation.Checkpoint;
import org.rtstream.tracking.estimation.Progress;
import org.rtstream.tracking.estimation.Tracker;
import org.rtstream.tracking.hierarchy.ChildrenSum;

/** Works out how an edit would move a series' R, on its newest date. */
final class DryRun {
  private static final List<String> SHOWN = List.of("date", "q50", "trend");
  private static final List<String> NAMES = List.of("date", "r", "trend");

  /** One replay at a time, so that dry runs take at most one core from the filter. */
  private static final Lock REPLAY = new ReentrantLock(true);

  private final Configuration configuration;
  private final UnaryOperator<History> linkBefore;
  private final UnaryOperator<History> linkAfter;

  /** The functions give any series' own counts, without the write and with it. */
  DryRun(
      Configuration configuration,
      Function<SeriesKey, History> before,
      Function<SeriesKey, History> after) {
    this.configuration = configuration;
    linkBefore = besideParent(before);
    linkAfter = besideParent(after);
  }

  Map<String, @Nullable Object> row(SeriesEdit edit, Tally tally) throws InterruptedException {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    row.put("region", edit.series().region());
    row.put("disease", edit.series().disease());
    row.putAll(tally.fields());
    Progress stored = advance(linkBefore.apply(edit.before()), null, row);
    List<String> before = latest(stored);
    List<String> after =
        tally.changesAnything() || !configuration.geography().isEmpty()
            ? latest(
                advance(
                    linkAfter.apply(edit.after()),
                    stored == null ? null : stored.checkpoint(),
                    row))
            : before;
    for (int i = 0; i < SHOWN.size(); i++) {
      row.put(NAMES.get(i) + "_before", cell(before, SHOWN.get(i)));
      row.put(NAMES.get(i) + "_after", cell(after, SHOWN.get(i)));
    }
    return row;
  }

  private UnaryOperator<History> besideParent(Function<SeriesKey, History> counts) {
    Map<SeriesKey, History> parents = new HashMap<>();
    return history -> {
      String region = configuration.geography().parent(history.series().region());
      if (region == null) {
        return history;
      }
      History parent =
          parents.computeIfAbsent(
              new SeriesKey(region, history.series().disease()), key -> countsOrSum(key, counts));
      return parent.isEmpty() ? history : history.withParent(parent);
    };
  }

  private History countsOrSum(SeriesKey series, Function<SeriesKey, History> counts) {
    History own = counts.apply(series);
    List<String> children = configuration.geography().children(series.region());
    return !own.isEmpty() || children.isEmpty()
        ? own
        : ChildrenSum.of(
            configuration,
            series,
            children.stream()
                .map(child -> countsOrSum(new SeriesKey(child, series.disease()), counts))
                .toList());
  }

  /** Null, with the reason in the row, where there is no estimate. */
  private @Nullable Progress advance(
      History history, @Nullable Checkpoint from, Map<String, @Nullable Object> row)
      throws InterruptedException {
    row.put("problem", "");
    if (history.isEmpty()) {
      return null;
    }
    REPLAY.lockInterruptibly();
    try {
      return Tracker.advance(
          configuration.settingsFor(history.series()).forFilter(), Span.usable(history), from);
    } catch (InputException | ArithmeticException e) {
      row.put("problem", e.getMessage());
      return null;
    } finally {
      REPLAY.unlock();
    }
  }

  private static List<String> latest(@Nullable Progress progress) {
    List<Estimate> estimates = progress == null ? List.of() : progress.estimates();
    return estimates.isEmpty() ? List.of() : estimates.get(estimates.size() - 1).cells();
  }

  private static @Nullable Object cell(List<String> estimate, String column) {
    String text = estimate.isEmpty() ? "" : estimate.get(Estimate.COLUMNS.indexOf(column));
    return text.isEmpty() ? null : Estimate.numeric(column) ? new BigDecimal(text) : text;
  }
}

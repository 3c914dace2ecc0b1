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
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.estimation.Request;
import org.rtstream.tracking.estimation.StudyRunner;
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
    List<String> before = latest(linkBefore.apply(edit.before()), row);
    List<String> after =
        tally.changesAnything() || !configuration.geography().isEmpty()
            ? latest(linkAfter.apply(edit.after()), row)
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

  /** The cells of the last estimate; none if there is none. */
  private List<String> latest(History history, Map<String, @Nullable Object> row)
      throws InterruptedException {
    row.put("problem", "");
    if (history.isEmpty()) {
      return List.of();
    }
    REPLAY.lockInterruptibly();
    try {
      Settings settings = configuration.settingsFor(history.series()).forFilter();
      List<Estimate> estimates =
          StudyRunner.study(settings, history, Request.estimates()).estimates();
      return estimates.get(estimates.size() - 1).cells();
    } catch (InputException | ArithmeticException e) {
      row.put("problem", e.getMessage());
      return List.of();
    } finally {
      REPLAY.unlock();
    }
  }

  private static @Nullable Object cell(List<String> estimate, String column) {
    String text = estimate.isEmpty() ? "" : estimate.get(Estimate.COLUMNS.indexOf(column));
    return text.isEmpty() ? null : Estimate.numeric(column) ? new BigDecimal(text) : text;
  }
}

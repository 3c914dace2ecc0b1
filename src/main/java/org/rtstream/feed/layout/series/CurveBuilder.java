package org.rtstream.feed.layout.series;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.rtstream.feed.Limits;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.dates.DateParser;
import org.rtstream.feed.layout.dates.Timeline;
import org.rtstream.feed.layout.roles.Measure;
import org.rtstream.feed.layout.roles.NumberColumn;
import org.rtstream.feed.table.Table;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;

/** Makes a measure's curves: sorts its cells, sums the parts of a day, and names the repeats. */
final class CurveBuilder {
  /** The most that censored parts may hide of a sum that is still used. */
  private static final double TOLERATED_SHORTFALL = 0.05;

  private static final int INDEX_BITS = 26;
  private static final int DAY_BITS = 18;
  private static final int FIRST_DAY = (int) Limits.EARLIEST_DATE.toEpochDay() - 10_000;

  public final List<Curve> curves = new ArrayList<>();
  int duplicates;
  public int censored;
  int shortSums;
  int droppedSums;

  /** Days that lack the row of a part which an earlier day had. */
  int thinSums;

  boolean hiddenTotal;

  private final Map<List<String>, int[]> rowsOf = new HashMap<>();
  private final Measure measure;
  private final RowGroups rows;
  private final Timeline timeline;
  private final Curve.Points points = new Curve.Points();

  // The cells of the curve in hand. Each key packs day, day of publication and the cell's index.
  private long[] keys = new long[64];
  private int[] cellRows = new int[64];
  private int[] cellParts = new int[64];
  private double[] values = new double[64];
  private NumberColumn.Cell[] cells = new NumberColumn.Cell[64];
  private int size;
  private int width;

  public CurveBuilder(
      Measure measure,
      RowGroups rows,
      Timeline timeline,
      List<RowGroups.Group> groups,
      Table table) {
    this.measure = measure;
    this.rows = rows;
    this.timeline = timeline;
    Map<List<String>, List<Measure.Source>> targets = new LinkedHashMap<>();
    for (Measure.Source source : measure.sources()) {
      targets
          .computeIfAbsent(
              List.of(source.region(), source.disease(), source.age()), k -> new ArrayList<>())
          .add(source);
    }
    for (List<Measure.Source> sources : targets.values()) {
      int[] terms = terms(sources);
      Measure.Source first = sources.get(0);
      for (RowGroups.Group group : groups) {
        gather(group, sources, terms);
        reduce();
        boolean both = !group.region().isEmpty() && !first.region().isEmpty();
        String region = group.region() + (both ? SeriesSelection.JOINT : "") + first.region();
        Curve curve =
            points.take(
                region,
                group.disease().isEmpty() ? first.disease() : group.disease(),
                first.age().isEmpty() ? group.age() : first.age());
        if (curve.size() > 0) {
          table.budget().spend(200 + 12L * curve.size());
          curves.add(curve);
          rowsOf.put(curve.key(), group.rows());
        }
      }
    }
  }

  /** Rejects the rows that gave a day of one of its curves. */
  void reject(Curve curve, int day, String reason) {
    for (int row : rowsOf.getOrDefault(curve.key(), new int[0])) {
      if ((!timeline.rowsAreDated || rows.days[row] == day)
          && measure.sources().stream().anyMatch(source -> rows.isMeant(source, row))) {
        rows.reject(row, reason);
      }
    }
  }

  /** Numbers the sources that are added up. Those of one label at other times are the same term. */
  private int[] terms(List<Measure.Source> sources) {
    Map<Object, Integer> ids = new HashMap<>();
    int[] terms = new int[sources.size()];
    for (int i = 0; i < terms.length; i++) {
      Measure.Source source = sources.get(i);
      boolean timed = source.day() != DateParser.NO_DAY || source.lag() != DateParser.NO_DAY;
      Object term = timed ? String.valueOf(source.label()) : Integer.valueOf(i);
      ids.putIfAbsent(term, ids.size());
      terms[i] = ids.getOrDefault(term, 0);
    }
    width = ids.size();
    return terms;
  }

  private void gather(RowGroups.Group group, List<Measure.Source> sources, int[] terms) {
    size = 0;
    for (int i = 0; i < terms.length; i++) {
      Measure.Source source = sources.get(i);
      NumberColumn numbers = source.field() == null ? null : rows.numbers.get(source.field());
      for (int row : group.rows()) {
        if (rows.bad[row] || !rows.isMeant(source, row)) {
          continue;
        }
        int day = timeline.rowsAreDated ? rows.days[row] : source.day();
        int reported = rows.reported.length > 0 ? rows.reported[row] : DateParser.NO_DAY;
        if (source.lag() != DateParser.NO_DAY) {
          reported = day + source.lag();
        } else if (timeline.rowsAreDated && source.day() != DateParser.NO_DAY) {
          reported = source.day();
        }
        grow();
        keys[size] = (pack(day) << DAY_BITS | pack(reported)) << INDEX_BITS | size;
        cellRows[size] = row;
        cellParts[size] = rows.parts.ids()[row] * width + terms[i];
        cells[size] = numbers == null ? NumberColumn.Cell.VALUE : numbers.cell(row);
        values[size++] = numbers == null ? 1 : numbers.value(row);
      }
    }
    Arrays.sort(keys, 0, size);
  }

  private void reduce() {
    boolean split = rows.parts.size() * width > 1;
    int total = split && !measure.countsRows() ? hiddenTotal() : HiddenTotal.NONE;
    hiddenTotal |= total != HiddenTotal.NONE;
    // A part that never has a value is not reported at all, and no sum waits for it.
    Set<Integer> reportedParts = new HashSet<>();
    for (int i = 0; split && i < size; i++) {
      if (cells[i] == NumberColumn.Cell.VALUE || cells[i] == NumberColumn.Cell.CENSORED) {
        reportedParts.add(cellParts[i]);
      }
    }
    int mostParts = 0;
    for (int from = 0, to; from < size; from = to) {
      to = endOfDay(from);
      int cell = index(from);
      if (measure.countsRows()) {
        add(from, to - from);
      } else if (split) {
        List<Integer> parts = withoutRepeats(from, to);
        thinSums += parts.size() < mostParts ? 1 : 0;
        mostParts = Math.max(mostParts, parts.size());
        addSum(from, parts, total, reportedParts);
      } else {
        cell = to - from == 1 ? cell : withoutRepeats(from, to).get(0);
        censored += cells[cell] == NumberColumn.Cell.CENSORED ? 1 : 0;
        if (cells[cell] == NumberColumn.Cell.VALUE || cells[cell] == NumberColumn.Cell.WITHDRAWN) {
          add(from, cells[cell] == NumberColumn.Cell.VALUE ? values[cell] : Double.NaN);
        }
      }
    }
  }

  private int hiddenTotal() {
    HiddenTotal search = new HiddenTotal();
    for (int from = 0, to; from < size; from = to) {
      to = endOfDay(from);
      for (int i = from; i < to; i++) {
        if (rows.totalBits[cellParts[index(i)] / width] != 0) {
          return HiddenTotal.NONE;
        }
        search.add(
            cellParts[index(i)], cells[index(i)] == NumberColumn.Cell.VALUE ? values[index(i)] : 0);
      }
      search.endDay();
    }
    return search.part();
  }

  /** One cell for each part of a day. Of two that disagree the later wins, as it would if sent. */
  private List<Integer> withoutRepeats(int from, int to) {
    Map<Integer, Integer> byPart = new LinkedHashMap<>();
    for (int i = from; i < to; i++) {
      int cell = index(i);
      Integer earlier = byPart.get(cellParts[cell]);
      if (earlier == null || cells[cell] != NumberColumn.Cell.MISSING) {
        byPart.put(cellParts[cell], cell);
      }
      if (earlier == null
          || cells[earlier] == NumberColumn.Cell.MISSING
          || cells[cell] == NumberColumn.Cell.MISSING) {
        continue;
      }
      if (cells[earlier] == cells[cell] && Double.compare(values[earlier], values[cell]) == 0) {
        duplicates++;
      } else {
        rows.reject(
            cellRows[earlier],
            "line "
                + rows.line(cellRows[cell])
                + " repeats "
                + LocalDate.ofEpochDay(day(from))
                + " with another value of "
                + ReadNotes.quote(measure.name()));
      }
    }
    return new ArrayList<>(byPart.values());
  }

  /** Sums the parts, taking totals in place of what they total. */
  private void addSum(int from, List<Integer> parts, int total, Set<Integer> reportedParts) {
    int level = 0;
    for (int cell : parts) {
      int bits = totalBits(cell, total);
      level =
          cells[cell] == NumberColumn.Cell.VALUE && Integer.bitCount(bits) > Integer.bitCount(level)
              ? bits
              : level;
    }
    double sum = 0;
    double hidden = 0;
    boolean any = false;
    boolean withdrawn = true;
    for (int cell : parts) {
      withdrawn &= cells[cell] == NumberColumn.Cell.WITHDRAWN;
      if (totalBits(cell, total) != level || !reportedParts.contains(cellParts[cell])) {
        continue;
      }
      if (any
          && cells[cell] == NumberColumn.Cell.VALUE
          && !measure.meaning().isCount()
          && Signal.ofField(measure.meaning().signal()) != Signal.POSITIVES) {
        throw new InputException(
            ReadNotes.quote(measure.name())
                + " is given for parts, as on line "
                + rows.line(cellRows[cell])
                + ", and shares or rates cannot be added up; it needs a row for the whole");
      }
      any |= cells[cell] == NumberColumn.Cell.VALUE;
      censored += cells[cell] == NumberColumn.Cell.CENSORED ? 1 : 0;
      switch (cells[cell]) {
        case VALUE -> sum += values[cell];
        case CENSORED -> hidden += values[cell] - 1;
        default -> hidden = Double.POSITIVE_INFINITY;
      }
    }
    if (withdrawn || (any && hidden <= TOLERATED_SHORTFALL * Math.abs(sum))) {
      shortSums += !withdrawn && hidden > 0 ? 1 : 0;
      add(from, withdrawn ? Double.NaN : sum);
    } else if (any) {
      droppedSums++;
    }
  }

  private int totalBits(int cell, int hiddenTotal) {
    return cellParts[cell] == hiddenTotal ? -1 : rows.totalBits[cellParts[cell] / width];
  }

  private void add(int position, double value) {
    int span = rows.spans.length > 0 ? rows.spans[cellRows[index(position)]] : 0;
    points.add(day(position), value, unpack(keys[position] >>> INDEX_BITS), span);
  }

  private int endOfDay(int from) {
    int to = from + 1;
    while (to < size && keys[to] >>> INDEX_BITS == keys[from] >>> INDEX_BITS) {
      to++;
    }
    return to;
  }

  private int index(int position) {
    return (int) (keys[position] & ((1 << INDEX_BITS) - 1));
  }

  private int day(int position) {
    return unpack(keys[position] >>> (INDEX_BITS + DAY_BITS));
  }

  private static long pack(int day) {
    return Math.max(0, Math.min((long) day - FIRST_DAY, (1 << DAY_BITS) - 1));
  }

  private static int unpack(long bits) {
    int packed = (int) (bits & ((1 << DAY_BITS) - 1));
    return packed == (1 << DAY_BITS) - 1 ? DateParser.NO_DAY : packed + FIRST_DAY;
  }

  private void grow() {
    if (size == keys.length) {
      if (size == 1 << INDEX_BITS) {
        throw new InputException("one series has more than " + size + " values");
      }
      keys = Arrays.copyOf(keys, 2 * size);
      cellRows = Arrays.copyOf(cellRows, 2 * size);
      cellParts = Arrays.copyOf(cellParts, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
      cells = Arrays.copyOf(cells, 2 * size);
    }
  }
}

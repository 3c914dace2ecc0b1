package org.rtstream.stream.wire;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.tracking.History;

/**
 * A history as values on the hierarchy topic. It is cut by date, so that a new day changes one
 * small piece, and by size, so that no piece outgrows a record.
 */
public final class HistoryPieces {
  /** What a key's part begins with for a copy that a relative needs. */
  public static final String COPY = "copy/";

  /** The same for the counts of a parent that has none of its own. */
  public static final String SUM = "sum/";

  private static final int DAYS = 64;
  private static final int MOST_VALUES = 1000;

  private HistoryPieces() {}

  /** The pieces by name. Names sort by date. */
  public static SortedMap<String, byte[]> cut(History history) {
    Map<Long, List<Observation>> blocks = new HashMap<>();
    for (Observation value : history.observations()) {
      long block = Math.floorDiv(value.date().toEpochDay(), DAYS);
      blocks.computeIfAbsent(block, absent -> new ArrayList<>()).add(value);
    }
    SortedMap<String, byte[]> pieces = new TreeMap<>();
    blocks.forEach(
        (block, values) -> {
          for (int from = 0; from < values.size(); from += MOST_VALUES) {
            History piece = new History(history.series());
            values.subList(from, Math.min(values.size(), from + MOST_VALUES)).forEach(piece::put);
            pieces.put(
                LocalDate.ofEpochDay(block * DAYS) + "/" + from / MOST_VALUES, piece.toBytes());
          }
        });
    return pieces;
  }

  public static History join(SeriesKey series, List<byte[]> pieces) {
    History whole = new History(series);
    pieces.forEach(piece -> History.fromBytes(series, piece).observations().forEach(whole::put));
    return whole;
  }
}

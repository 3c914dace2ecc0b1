package org.rtstream.feed;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.rtstream.feed.layout.TableInterpreter;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.table.Table;
import org.rtstream.feed.table.Tables;
import org.rtstream.settings.InputException;

/** Reads a feed in whatever form and layout it comes, or says which option would settle a doubt. */
public final class FeedReader {
  private FeedReader() {}

  /**
   * Passes on the observations of every good row, and lists the bad rows in the report. The stream
   * is read to its end, and left open.
   *
   * @param sourceName begins each message; its last part may hint at what is counted
   * @throws InputException if the feed as a whole is unreadable or ambiguous; nothing has then been
   *     passed on
   */
  public static ReadReport read(
      InputStream in, String sourceName, FeedOptions options, Consumer<Observation> sink) {
    try {
      return Exports.read(in, options, sink, feed -> interpret(feed, sourceName, options, sink));
    } catch (IOException e) {
      throw new InputException(sourceName + ": " + e.getMessage(), e);
    }
  }

  private static ReadReport interpret(
      InputStream in, String sourceName, FeedOptions options, Consumer<Observation> sink) {
    String fileName =
        sourceName.substring(
            Math.max(sourceName.lastIndexOf('/'), sourceName.lastIndexOf('\\')) + 1);
    TableInterpreter reading;
    try {
      List<Table> tables = Tables.read(in, options);
      if (!tables.get(0).member().isEmpty()) {
        return Archives.read(tables, fileName, options, sink);
      }
      reading = interpret(tables, fileName, options);
    } catch (IOException | InputException e) {
      throw new InputException(sourceName + ": " + e.getMessage(), e);
    }
    return reading.emit(sink);
  }

  static TableInterpreter interpret(List<Table> sheets, String fileName, FeedOptions options) {
    return sheets.size() == 1
        ? new TableInterpreter(sheets.get(0), fileName, options)
        : bestSheet(sheets, fileName, options);
  }

  /** The one sheet that can be read, or else the one whose headers name signals. */
  private static TableInterpreter bestSheet(
      List<Table> sheets, String fileName, FeedOptions options) {
    List<TableInterpreter> readable = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    List<String> filled = new ArrayList<>();
    for (Table sheet : sheets) {
      if (sheet.width() > 1 && sheet.rows() > 2) {
        filled.add(sheet.sheet());
      }
      try {
        TableInterpreter reading = new TableInterpreter(sheet, fileName, options);
        if (reading.hasCounts()) {
          readable.add(reading);
        } else {
          faults.add("sheet \"" + sheet.sheet() + "\": it has no good row");
        }
      } catch (InputException e) {
        faults.add("sheet \"" + sheet.sheet() + "\": " + e.getMessage());
      }
    }
    if (readable.isEmpty()) {
      throw new InputException("no sheet can be read\n" + String.join("\n", faults));
    }
    if (readable.stream().anyMatch(TableInterpreter::namesItsSignals)) {
      readable.removeIf(reading -> !reading.namesItsSignals());
    }
    TableInterpreter best = readable.get(0);
    if (readable.size() > 1) {
      throw new InputException(
          "the sheets "
              + readable.stream().map(TableInterpreter::sheet).toList()
              + " all hold counts; choose one, as with --sheet "
              + ReadNotes.shellWord(best.sheet()));
    }
    filled.remove(best.sheet());
    if (!filled.isEmpty()) {
      best.warn("the sheets " + filled + " were not read; --sheet NAME chooses one");
    }
    return best;
  }
}

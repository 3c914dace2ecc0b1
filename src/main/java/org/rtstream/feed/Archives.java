package org.rtstream.feed;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.layout.TableInterpreter;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.table.Table;
import org.rtstream.settings.InputException;

/**
 * Reads the members of a zip archive as one feed, provided that they do not contradict each other.
 */
final class Archives {
  private record Key(
      SeriesKey series,
      String age,
      LocalDate date,
      String signal,
      @Nullable LocalDate reportedOn) {}

  private record Value(double value, String member) {}

  private final Map<String, TableInterpreter> readings = new LinkedHashMap<>();
  private final Map<String, String> faults = new LinkedHashMap<>();

  private Archives() {}

  static ReadReport read(
      List<Table> tables, String archiveName, FeedOptions options, Consumer<Observation> sink) {
    Map<String, List<Table>> members = new LinkedHashMap<>();
    tables.forEach(
        table -> members.computeIfAbsent(table.member(), name -> new ArrayList<>()).add(table));
    Archives archive = new Archives();
    FeedOptions each = members.size() == 1 ? options : options.asOneOfSeveral();
    members.forEach(
        (name, sheets) -> archive.add(name, sheets, members.size() == 1 ? archiveName : "", each));
    if (archive.readings.isEmpty()) {
      List<String> lines = new ArrayList<>();
      archive.faults.forEach((name, fault) -> lines.add(name + ": " + fault));
      throw new InputException("no file in the archive can be read\n" + String.join("\n", lines));
    }
    archive.refuseContradictions();
    return archive.emit(members.size() > 1 && !options.isOneOfSeveral(), sink);
  }

  private void add(String name, List<Table> sheets, String archiveName, FeedOptions options) {
    try {
      if (!sheets.get(0).fault().isEmpty()) {
        throw new InputException(sheets.get(0).fault());
      }
      readings.put(name, FeedReader.interpret(sheets, archiveName + " " + name, options));
    } catch (InputException e) {
      sheets.get(0).budget().spend(0);
      faults.put(name, String.valueOf(e.getMessage()));
    }
  }

  private void refuseContradictions() {
    Map<Key, Value> seen = new HashMap<>();
    if (readings.size() == 1) {
      return;
    }
    readings.forEach(
        (name, reading) ->
            reading.emit(
                one -> {
                  reading.budget().spend(120);
                  Value other =
                      seen.put(
                          new Key(
                              one.series(), one.age(), one.date(), one.signal(), one.reportedOn()),
                          new Value(one.value(), name));
                  if (other != null && Double.compare(other.value(), one.value()) != 0) {
                    throw new InputException(
                        "its files differ on "
                            + one.signal()
                            + " of "
                            + one.series()
                            + " on "
                            + one.date()
                            + "; choose one, with --sheet "
                            + ReadNotes.shellWord(other.member())
                            + " or --sheet "
                            + ReadNotes.shellWord(name));
                  }
                }));
  }

  private ReadReport emit(boolean warnsOfIdleFlags, Consumer<Observation> sink) {
    List<String> how = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    List<ReadReport.Rejection> rejected = new ArrayList<>();
    List<ReadReport> reports = new ArrayList<>();
    readings.forEach(
        (name, reading) -> {
          ReadReport report = reading.emit(sink);
          reports.add(report);
          how.add(name + " in a zip archive");
          how.addAll(report.how());
          report.warnings().forEach(warning -> warnings.add(name + ": " + warning));
          report
              .rejected()
              .forEach(
                  row ->
                      rejected.add(
                          new ReadReport.Rejection(row.line(), name + ": " + row.reason())));
        });
    faults.forEach((name, fault) -> warnings.add(name + " was not read: " + fault));
    List<String> idle = new ArrayList<>(reports.get(0).idleFlags());
    reports.forEach(report -> idle.retainAll(report.idleFlags()));
    if (warnsOfIdleFlags) {
      idle.forEach(flag -> warnings.add(ReadReport.noEffect(flag)));
    }
    return new ReadReport(
        how,
        warnings,
        reports.stream().mapToLong(ReadReport::rowsAccepted).sum(),
        reports.stream().mapToLong(ReadReport::observations).sum(),
        reports.stream().mapToLong(ReadReport::rowsRejected).sum(),
        rejected.stream().limit(ReadReport.MAX_LISTED).toList(),
        reports.stream().flatMap(report -> report.advice().stream()).distinct().toList(),
        idle,
        reports.stream()
            .flatMap(report -> report.guessedForms().stream())
            .collect(Collectors.toSet()));
  }
}

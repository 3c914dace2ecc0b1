package org.rtstream.web.write;

import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Observation;
import org.rtstream.feed.ReadReport;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.HistoryProblems;
import org.rtstream.tracking.Span;
import org.rtstream.web.http.Guard;
import org.rtstream.web.upload.PushHeaders;
import org.rtstream.web.upload.SentCounts;
import org.rtstream.web.upload.Upload;

/** Judges a feed against what is stored, and then stores it or only says what it would do. */
final class FeedWrite {
  /** So much of the stored series before a feed's dates shows whether the two fit together. */
  private static final int CONTEXT_DAYS = 70;

  private final Daemon daemon;
  private final Write write;
  private final Upload upload;
  private final boolean replace;
  private final WriteWarnings warnings = new WriteWarnings();
  private final FormCheck forms;

  /** Refuses the whole feed for what the filter would reject later, when the sender has gone. */
  FeedWrite(Daemon daemon, Write write, Upload upload, boolean replace, Context request) {
    this.daemon = daemon;
    this.write = write;
    this.upload = upload;
    this.replace = replace;
    upload.report().warnings().forEach(warnings::add);
    if (replace && upload.report().rowsRejected() > 0 && !upload.options().skipBadRows()) {
      ReadReport.Rejection first = upload.report().rejected().get(0);
      throw new InputException(
          "replacing would withdraw the counts of the bad rows (line "
              + first.line()
              + ": "
              + first.reason()
              + "), so nothing was stored; mend them, or add skip_bad_rows=true");
    }
    upload.series().forEach(this::checkDates);
    write.checkRoom(upload.series());
    forms =
        new FormCheck(
            upload.series(),
            upload.forms(),
            key -> write.stored(key, Limits.EARLIEST_DATE),
            warnings);
    Set<SeriesKey> sent = upload.series().keySet();
    Configuration configuration = daemon.configuration();
    warnings.checkPresets(sent, configuration);
    configuration
        .geography()
        .warningFor(sent.stream().map(SeriesKey::region).toList())
        .ifPresent(warnings::add);
    Predicate<String> visible = region -> region.startsWith(Guard.regionPrefix(request));
    // Another part may bring the regions that this one lacks.
    Set<String> configured = PushHeaders.of(request).more() ? Set.of() : configuration.regions();
    if (!configured.isEmpty() || sent.stream().anyMatch(key -> daemon.view().get(key) == null)) {
      warnings.checkNames(
          sent,
          daemon.archive().storedSeries().stream()
              .filter(key -> visible.test(key.region()))
              .toList(),
          configured.stream().filter(visible).toList());
    }
  }

  Map<String, @Nullable Object> store() {
    upload.series().forEach((key, sent) -> write.add(edit(key, sent, replace)));
    return write.finish();
  }

  /** The same answer without an id, and each series' R before and after. */
  Map<String, @Nullable Object> rehearse() throws InterruptedException {
    Function<SeriesKey, History> stored = key -> write.stored(key, Limits.EARLIEST_DATE);
    DryRun dryRun =
        new DryRun(
            daemon.configuration(),
            stored,
            key -> {
              SentCounts sent = upload.series().get(key);
              return sent == null ? stored.apply(key) : edit(key, sent, true).after();
            });
    List<Map<String, @Nullable Object>> rows = new ArrayList<>();
    for (Map.Entry<SeriesKey, SentCounts> series : upload.series().entrySet()) {
      SeriesEdit edit = edit(series.getKey(), series.getValue(), true);
      rows.add(dryRun.row(edit, write.rehearse(edit)));
    }
    Map<String, @Nullable Object> fields = write.fields();
    fields.put("id", null);
    fields.put("series", rows);
    return fields;
  }

  List<String> warnings() {
    return warnings.lines();
  }

  /** Unless the whole series is needed, a day's counts cost the same however long it is. */
  private SeriesEdit edit(SeriesKey key, SentCounts sent, boolean whole) {
    List<Observation> counts = sent.observations();
    SeriesView known = daemon.view().get(key);
    LocalDate from = Limits.EARLIEST_DATE;
    if (!whole && known != null) {
      Stream<LocalDate> dates =
          Stream.concat(
              counts.stream().map(Observation::date), Stream.ofNullable(known.lastDate()));
      from = dates.min(Comparator.naturalOrder()).orElseThrow().minusDays(CONTEXT_DAYS);
    }
    SeriesEdit edit = new SeriesEdit(write.stored(key, from));
    counts.forEach(count -> edit.put(forms.read(count)));
    if (replace) {
      edit.withdrawTheRest(
          requireNonNullElse(upload.options().date("from"), LocalDate.MIN),
          requireNonNullElse(upload.options().date("to"), LocalDate.MAX));
    }
    FormCheck.withdrawMisread(edit, warnings);
    List<String> problems = HistoryProblems.ofCounts(edit.after());
    if (!problems.isEmpty() && !whole && known != null) {
      // The last weeks alone can mislead.
      return edit(key, sent, true);
    }
    problems.forEach(problem -> warnings.add(key, problem));
    return edit;
  }

  private void checkDates(SeriesKey key, SentCounts sent) {
    History values = sent.values();
    String fault = sent.spanFault();
    SeriesView known = values.isEmpty() ? null : daemon.view().get(key);
    List<LocalDate> stored = known == null ? List.of() : known.dates();
    for (LocalDate date :
        stored.isEmpty() ? List.<LocalDate>of() : List.of(values.firstDate(), values.lastDate())) {
      fault = fault != null ? fault : Span.fault(date, stored.get(0), stored.get(1));
    }
    for (Observation one :
        values.lastPublication() == Integer.MIN_VALUE
            ? List.<Observation>of()
            : values.observations()) {
      if (one.reportedOn() != null && one.reportedOn().isBefore(one.date())) {
        fault = fault != null ? fault : Limits.publicationFault(one);
        warnings.add(key, "a reported_on is before its date, so that count may not be whole");
      }
    }
    if (fault != null) {
      throw new InputException(key + ": " + fault + " (nothing was stored)");
    }
  }
}

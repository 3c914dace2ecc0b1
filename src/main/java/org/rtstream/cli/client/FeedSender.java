package org.rtstream.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.ProgressMeter;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.web.upload.SentCounts;

/**
 * Sends a feed that has been read, as strict messages in parts. A series stays in one part unless
 * it is larger than the daemon takes, so that the daemon can judge, replace and rehearse it whole.
 */
final class FeedSender {
  /** A dry run replays each series, and must answer before the request times out. */
  private static final int REHEARSED_AT_ONCE = 500;

  private final PartedWrite write;
  private final DaemonFeed limits;
  private final boolean dryRun;
  private final boolean replace;
  private final FeedOptions options;
  private final ByteArrayOutputStream part = new ByteArrayOutputStream();
  private final List<JsonNode> rehearsed = new ArrayList<>();

  FeedSender(
      PartedWrite write, DaemonFeed limits, FeedOptions options, boolean dryRun, boolean replace) {
    this.write = write;
    this.limits = limits;
    this.options = options;
    this.dryRun = dryRun;
    this.replace = replace;
  }

  /** Returns a dry run's row for each series. */
  List<JsonNode> send(SortedMap<SeriesKey, SentCounts> feed, ProgressMeter progress)
      throws InterruptedException {
    int seen = 0;
    for (SeriesKey series : feed.keySet()) {
      List<Observation> rows = Messages.inRows(requireNonNull(feed.get(series)).observations());
      byte[] messages = messages(rows);
      if (part.size() + messages.length > limits.partBytes()
          || (dryRun && ++seen % REHEARSED_AT_ONCE == 0)) {
        flush(true);
      }
      if (messages.length <= limits.maxBodyBytes()) {
        part.writeBytes(messages);
      } else if (dryRun) {
        throw new InputException(
            series
                + " is larger than the daemon's service.max-body-mb, so it cannot be rehearsed"
                + " whole");
      } else {
        sendByDates(rows, options.date("from"), options.date("to"), !series.equals(feed.lastKey()));
      }
      progress.add(1);
    }
    flush(false);
    return rehearsed;
  }

  /** Halves a series until it fits. Each half is the whole truth only for its own dates. */
  private void sendByDates(
      List<Observation> rows, @Nullable LocalDate from, @Nullable LocalDate to, boolean more)
      throws InterruptedException {
    byte[] messages = messages(rows);
    LocalDate first = rows.get(0).date();
    long days = ChronoUnit.DAYS.between(first, rows.get(rows.size() - 1).date());
    if (messages.length <= limits.partBytes() || days == 0) {
      post(messages, from, to, more);
      return;
    }
    LocalDate middle = first.plusDays(days / 2);
    int early = (int) rows.stream().filter(row -> !row.date().isAfter(middle)).count();
    sendByDates(rows.subList(0, early), from, middle, true);
    sendByDates(rows.subList(early, rows.size()), middle.plusDays(1), to, more);
  }

  private void flush(boolean more) throws InterruptedException {
    if (part.size() > 0) {
      post(part.toByteArray(), options.date("from"), options.date("to"), more);
      part.reset();
    }
  }

  private void post(byte[] messages, @Nullable LocalDate from, @Nullable LocalDate to, boolean more)
      throws InterruptedException {
    StringJoiner route = new StringJoiner("&", "observations?", "").setEmptyValue("observations");
    if (dryRun) {
      route.add("dry_run=true");
    }
    if (replace) {
      route.add(
          "replace=true" + (from == null ? "" : "&from=" + from) + (to == null ? "" : "&to=" + to));
    }
    write.send(route.toString(), messages, more).path("series").forEach(rehearsed::add);
  }

  private static byte[] messages(List<Observation> rows) {
    StringBuilder lines = new StringBuilder();
    Messages.write(rows, (series, message) -> lines.append(message).append('\n'));
    return lines.toString().getBytes(UTF_8);
  }
}

package org.rtstream.web.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.Context;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Messages;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.archive.TopicReplica;
import org.rtstream.stream.wire.Announced;
import org.rtstream.stream.wire.Json;
import org.rtstream.web.upload.SentCounts;
import org.rtstream.web.write.SeriesEdit;
import org.rtstream.web.write.SeriesLocks;
import org.rtstream.web.write.Write;

/** Some lines of a backup, on their way back in. Nothing in them is judged or guessed. */
final class RestoredPart {
  private static final ObjectMapper STRICT =
      Json.MAPPER.copy().enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES);

  private final Daemon daemon;
  private final Messages messages;
  private final SortedMap<SeriesKey, SentCounts> counts = new TreeMap<>();
  private final Map<SeriesKey, Announced> announced = new LinkedHashMap<>();
  private final List<BackupRoutes.AlertLine> alerts = new ArrayList<>();
  private final Map<String, List<TopicReplica.Entry>> records = new HashMap<>();

  RestoredPart(Daemon daemon, BufferedReader lines) throws IOException {
    this.daemon = daemon;
    messages = new Messages(daemon.configuration().extraSignals());
    BackupFile.checkHeader(lines.readLine());
    int number = 2;
    for (String line = lines.readLine();
        line != null && !BackupFile.isTrailer(line);
        line = lines.readLine()) {
      try {
        read(line);
      } catch (IllegalArgumentException | InputException e) {
        throw new InputException(
            "line " + number + " is no line of a backup: " + e.getMessage(), e);
      }
      number++;
    }
  }

  /** Returns the fields of the answer. Storing the same again changes nothing. */
  Map<String, @Nullable Object> store(SeriesLocks locks, Context request)
      throws InterruptedException {
    try (Write write =
        new Write(
            daemon,
            locks,
            request,
            "restore",
            counts.keySet(),
            sent -> daemon.inbox().send(sent, true))) {
      write.checkRoom(counts);
      storeAlerts();
      // Before the counts, or a filter that gets a moment's rest would announce their state anew.
      announced.keySet().removeIf(series -> !getsCounts(series));
      daemon.inbox().announced(announced);
      BackupRoutes.replicas(daemon)
          .forEach((kind, replica) -> replica.send(records.getOrDefault(kind, List.of())));
      counts.forEach(
          (key, sent) -> {
            SeriesEdit edit = new SeriesEdit(write.stored(key, Limits.EARLIEST_DATE));
            sent.observations().forEach(edit::put);
            write.add(edit);
          });
      return write.finish();
    }
  }

  /** False for a sum of regions that this daemon's geography lacks. */
  private boolean getsCounts(SeriesKey series) {
    return counts.containsKey(series)
        || !daemon.configuration().geography().children(series.region()).isEmpty()
        || daemon.archive().storedSeries().contains(series);
  }

  private void read(String line) {
    if (BackupFile.isCount(line)) {
      messages.parseRestored(line.getBytes(UTF_8)).forEach(SentCounts.into(counts));
      return;
    }
    JsonNode object = BackupFile.parse(line);
    String kind = object.size() == 1 && object.isObject() ? object.fieldNames().next() : "";
    switch (kind) {
      case BackupRoutes.ALERT -> alerts.add(content(object, BackupRoutes.AlertLine.class));
      case BackupRoutes.ANNOUNCED -> {
        var one = content(object, BackupRoutes.AnnouncedLine.class);
        if (!one.announced().ids().isEmpty()) {
          announced.put(one.series(), one.announced());
        }
      }
      case BackupRoutes.ARCHIVE, BackupRoutes.WRITES -> {
        var one = content(object, BackupRoutes.RecordLine.class);
        records
            .computeIfAbsent(kind, first -> new ArrayList<>())
            .add(new TopicReplica.Entry(one.key(), one.value()));
      }
      default -> throw new InputException("it is of an unknown kind");
    }
  }

  private void storeAlerts() throws InterruptedException {
    if (alerts.isEmpty()) {
      return;
    }
    daemon.catchUp();
    Map<String, Integer> stored = new HashMap<>();
    daemon.view().alerts().forEach(cells -> stored.merge(cells.get(0), 1, Integer::sum));
    daemon
        .inbox()
        .restoreAlerts(
            alerts.stream()
                .filter(alert -> alert.occurrence() > stored.getOrDefault(alert.cells().get(0), 0))
                .map(BackupRoutes.AlertLine::cells)
                .toList());
    // So that the next part, or a repeat, finds them.
    daemon.catchUp();
  }

  private static <T> T content(JsonNode line, Class<T> type) {
    return STRICT.convertValue(line.elements().next(), type);
  }
}

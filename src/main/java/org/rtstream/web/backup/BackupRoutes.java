package org.rtstream.web.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.rtstream.feed.Limits;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.archive.ArchiveService;
import org.rtstream.stream.archive.TopicReplica;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.stream.wire.Announced;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.geography.Geography;
import org.rtstream.web.http.Guard;
import org.rtstream.web.http.Parameters;
import org.rtstream.web.http.WebSettings;
import org.rtstream.web.upload.Body;
import org.rtstream.web.upload.UploadBudget;
import org.rtstream.web.write.SeriesLocks;
import org.rtstream.web.write.Write;

/** Gives all that cannot be worked out again, and takes it back in parts. */
public record BackupRoutes(
    Daemon daemon, Supplier<WebSettings> settings, SeriesLocks locks, UploadBudget budget) {
  static final String ALERT = "alert";
  static final String ANNOUNCED = "announced";
  static final String ARCHIVE = "archive";
  static final String WRITES = "writes";

  /**
   * One announcement.
   *
   * @param occurrence from 1; a series that was deleted and sent again can repeat an id
   */
  record AlertLine(List<String> cells, int occurrence) {}

  /** Follows the last count of each series. */
  record AnnouncedLine(SeriesKey series, Announced announced) {}

  /** A record of the archive or of the write log. Its value has a version of its own. */
  record RecordLine(String key, byte[] value) {}

  public void get(Context request) throws IOException, InterruptedException {
    checkRight(request);
    Write.catchUp(daemon);
    ArchiveService service = daemon.archive();
    boolean caughtUp = service.awaitStored();
    if (caughtUp) {
      service.archive().awaitComplete(Instant.now());
    }
    BackupFile file =
        new BackupFile(
            new BufferedOutputStream(
                request
                    .contentType(BackupFile.MEDIA_TYPE)
                    .header("Cache-Control", "no-store")
                    .outputStream(),
                1 << 16));
    // The alerts come first, and each series' status later, so no announcement can be doubled.
    Map<String, Integer> seen = new HashMap<>();
    List<List<String>> alerts = daemon.view().alerts();
    alerts.forEach(
        cells -> file.line(ALERT, new AlertLine(cells, seen.merge(cells.get(0), 1, Integer::sum))));
    long counts = 0;
    long series = 0;
    // A parent's state must be back before its children's counts are.
    Geography geography = daemon.configuration().geography();
    List<SeriesKey> parentsFirst = new ArrayList<>(service.storedSeries());
    parentsFirst.sort(Comparator.comparing(key -> geography.children(key.region()).isEmpty()));
    for (SeriesKey key : parentsFirst) {
      List<Observation> stored = service.stored(key, Limits.EARLIEST_DATE).observations();
      SeriesView known = daemon.view().get(key);
      Status status = known == null ? Status.NEW : known.status();
      Messages.write(Messages.inRows(stored), (same, message) -> file.line(message));
      file.line(
          ANNOUNCED,
          new AnnouncedLine(key, new Announced(status.announcedState(), status.announcedIds())));
      counts += stored.size();
      series += stored.isEmpty() ? 0 : 1;
    }
    replicas(daemon)
        .forEach(
            (kind, replica) ->
                replica
                    .ascending("")
                    .forEach(entry -> file.line(kind, new RecordLine(entry.key(), entry.bytes()))));
    file.end(
        Map.of("series", series, "counts", counts, "alerts", alerts.size(), "caught_up", caughtUp));
  }

  /** Takes the header of a backup, and any run of its lines. */
  public void post(Context request) throws IOException, InterruptedException {
    checkRight(request);
    Write.checkReady(daemon);
    try (Body body = new Body(request, settings.get().maxBodyBytes());
        var unused = budget.lease(body);
        BufferedReader lines = new BufferedReader(new InputStreamReader(body.unpacked(), UTF_8))) {
      request.json(new RestoredPart(daemon, lines).store(locks, request));
    }
  }

  static SortedMap<String, TopicReplica> replicas(Daemon daemon) {
    ArchiveService service = daemon.archive();
    return new TreeMap<>(
        Map.of(ARCHIVE, service.archive().records(), WRITES, service.writes().records()));
  }

  private static void checkRight(Context request) {
    Parameters.of(request).allowOnly(List.of());
    if (!Guard.regionPrefix(request).isEmpty()) {
      throw new HttpResponseException(
          403, "a backup covers all regions, but this token is limited to some");
    }
  }
}

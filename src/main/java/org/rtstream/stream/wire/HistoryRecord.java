package org.rtstream.stream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;

/** A value on the history topic: the counts for one date, as published on one day. */
public final class HistoryRecord {
  private HistoryRecord() {}

  /** Empty for a tombstone. Throws for anything else that is no such record. */
  public static List<Observation> decode(byte @Nullable [] record) {
    List<Observation> day = new ArrayList<>();
    if (record == null) {
      return day;
    }
    try (JsonParser json = Json.MAPPER.getFactory().createParser(record)) {
      json.nextToken();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        if (json.nextToken() == JsonToken.START_ARRAY) {
          while (json.nextToken() == JsonToken.START_OBJECT) {
            day.addAll(Messages.readStored(json));
          }
        } else if (json.currentName().equals("version")) {
          StoredFormat.HISTORY.check(json.getIntValue());
        }
      }
      if (day.isEmpty()) {
        throw new IllegalArgumentException("the record holds no count");
      }
      return day;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static byte[] encode(List<Observation> day) {
    day.sort(
        Comparator.comparing(Observation::age)
            .thenComparing(Observation::days)
            .thenComparing(Observation::signal));
    var record =
        new StringJoiner(
            ",", "{\"version\":" + StoredFormat.HISTORY.version() + ",\"observations\":[", "]}");
    Messages.write(day, (series, message) -> record.add(message));
    return record.toString().getBytes(UTF_8);
  }
}

package org.rtstream.stream.wire;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;

/** The daemon's topics. Each is defined by the file of its name in {@code topics/}. */
public enum Topic {
  OBSERVATIONS,
  REJECTED,
  KEYED,
  HISTORY,
  STATUS,
  ESTIMATES,
  FORECASTS,
  ALERTS,
  SMOOTHED,
  HIERARCHY,
  ARCHIVE,
  WRITES,
  FILTER_PUBLISHED_CHANGELOG,
  FILTER_DEFERRED_CHANGELOG,
  FILTER_ARRIVALS_CHANGELOG;

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Its partitions, configuration and JSON Schema. */
  public JsonNode definition() {
    try (InputStream file =
        requireNonNull(
            Topic.class.getResourceAsStream("/org/rtstream/topics/" + label() + ".json"))) {
      return Json.MAPPER.readTree(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

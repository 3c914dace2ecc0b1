package org.rtstream.stream.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;

/**
 * Record keys: JSON objects that begin with the region and the disease. Compaction compares bytes,
 * so their spelling must never change.
 */
public final class RecordKeys {
  public static final Json.Layout FIELDS =
      new Json.Layout(
          List.of("region", "disease", "date", "method", "reported_on", "part"), column -> false);

  private RecordKeys() {}

  public static byte[] series(SeriesKey series) {
    return end(open(series));
  }

  /** What every longer key of the series begins with. */
  public static byte[] prefix(SeriesKey series) {
    return open(series).append(',').toString().getBytes(UTF_8);
  }

  public static byte[] estimate(SeriesKey series, LocalDate date, String method) {
    return end(with(with(open(series), "date", date), "method", method));
  }

  public static byte[] day(SeriesKey series, LocalDate date, @Nullable LocalDate reportedOn) {
    StringBuilder key = with(open(series), "date", date);
    return end(reportedOn == null ? key : with(key, "reported_on", reportedOn));
  }

  public static byte[] part(SeriesKey series, Object part) {
    return end(with(open(series), "part", part));
  }

  /** Sorts after every longer key of the series. */
  public static byte[] afterPrefix(SeriesKey series) {
    byte[] bound = prefix(series);
    bound[bound.length - 1]++;
    return bound;
  }

  /** What the series' keys begin with whose part begins so. */
  public static byte[] partPrefix(SeriesKey series, String start) {
    byte[] whole = part(series, start);
    return Arrays.copyOf(whole, whole.length - "\"}".length());
  }

  /** Sorts before the series' keys of this date, and after those of earlier dates. */
  public static byte[] beforeDay(SeriesKey series, LocalDate date) {
    return with(open(series), "date", date).toString().getBytes(UTF_8);
  }

  public static SeriesKey seriesOf(byte[] key) {
    return parse(key).series();
  }

  /** Null for bytes that are no key of a series. */
  public static @Nullable SeriesKey ownerOf(byte[] key) {
    try {
      SeriesKey series = seriesOf(key);
      return series.region().isEmpty() ? null : series;
    } catch (UncheckedIOException e) {
      return null;
    }
  }

  /** The fields of a key. Those that it lacks are empty. */
  public record Key(
      SeriesKey series, String dateText, String method, String reportedOn, String part) {
    /** Several times faster than {@link LocalDate#parse}. */
    public LocalDate date() {
      return LocalDate.of(
          Integer.parseInt(dateText, 0, 4, 10),
          Integer.parseInt(dateText, 5, 7, 10),
          Integer.parseInt(dateText, 8, 10, 10));
    }
  }

  public static Key parse(byte[] key) {
    try {
      List<String> cells = FIELDS.cells(key);
      return new Key(
          new SeriesKey(cells.get(0), cells.get(1)),
          cells.get(2),
          cells.get(3),
          cells.get(4),
          cells.get(5));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** All records of a series share a partition, which keeps them in order. */
  public static int partition(SeriesKey series, int partitions) {
    return Utils.toPositive(Utils.murmur2(series(series))) % partitions;
  }

  private static StringBuilder open(SeriesKey series) {
    return with(
        Json.text(new StringBuilder(96).append("{\"region\":"), series.region()),
        "disease",
        series.disease());
  }

  private static StringBuilder with(StringBuilder key, String field, Object value) {
    return Json.text(key.append(",\"").append(field).append("\":"), value.toString());
  }

  private static byte[] end(StringBuilder key) {
    return key.append('}').toString().getBytes(UTF_8);
  }
}

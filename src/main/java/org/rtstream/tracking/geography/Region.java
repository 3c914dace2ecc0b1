package org.rtstream.tracking.geography;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry of a {@link Geography}.
 *
 * @param id what feeds call it
 * @param name what people call it
 * @param population NaN if unknown
 * @param holidays calendars, dates and ranges, as {@link Holidays} reads them
 * @param shape a GeoJSON geometry, as text
 */
public record Region(
    String id,
    String name,
    @Nullable String parent,
    double population,
    List<String> holidays,
    @Nullable String shape) {
  /** A region of which nothing is known. */
  static Region named(String id) {
    return new Region(id, id, null, Double.NaN, List.of(), null);
  }
}

package org.rtstream.stream.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.wire.Json;
import org.rtstream.stream.wire.ResultRecords;
import org.rtstream.tracking.Alert;

/** What a webhook is sent: an alert's record, and after its fields a sentence and a link. */
record AlertMessage(String id, byte[] body) {
  /**
   * Words an alert.
   *
   * @param names gives what people call a region
   * @param page the address of the daemon's page, if there is one
   * @throws IllegalArgumentException if the record is no alert
   */
  static AlertMessage of(byte[] record, UnaryOperator<String> names, @Nullable URI page) {
    List<String> cells;
    try {
      cells = ResultRecords.ALERT.cells(record);
    } catch (IOException e) {
      throw new IllegalArgumentException(e);
    }
    UnaryOperator<String> cell = column -> cells.get(Alert.COLUMNS.indexOf(column));
    String region = cell.apply("region");
    String disease = cell.apply("disease");
    if (!cell.apply("id").matches("\\w+")) {
      throw new IllegalArgumentException("it has no id");
    }
    String link =
        page == null
            ? ""
            : page.toString().replaceFirst("/*$", "/#region=")
                + URLEncoder.encode(region, UTF_8)
                + (disease.isEmpty() ? "" : "&disease=" + URLEncoder.encode(disease, UTF_8));
    // Chat programs take what stands in angle brackets for a link or a mention.
    String where =
        new SeriesKey(names.apply(region), disease).toString().replace('<', '‹').replace('>', '›');
    String text = (sentence(where, cell) + " " + link).strip();
    String fields = ResultRecords.ALERT.object(cells);
    String words = Json.MAPPER.createObjectNode().put("text", text).put("link", link).toString();
    return new AlertMessage(
        cell.apply("id"),
        (fields.substring(0, fields.length() - 1) + "," + words.substring(1)).getBytes(UTF_8));
  }

  private static String sentence(String where, UnaryOperator<String> cell) {
    String date = cell.apply("as_of");
    if (cell.apply("state").equals(Alert.State.UNKNOWN.label()) || cell.apply("q50").isEmpty()) {
      return "R in "
          + where
          + " is no longer estimated, as of "
          + date
          + ": the counts are too few.";
    }
    boolean above = cell.apply("state").equals(Alert.State.ABOVE.label());
    double probability = Double.parseDouble(cell.apply("p_above_1"));
    long percent = Math.round(100 * (above ? probability : 1 - probability));
    if (percent <= 50) {
      // A state lasts until the far threshold is passed, so a revision can bring back one that the
      // newest R alone does not bear out.
      return String.format(
          Locale.ROOT,
          "The alert for %s %s, as of %s: R is about %.2f, and above 1 with a probability of %d%%.",
          where,
          above ? "stands" : "has ended",
          date,
          Double.parseDouble(cell.apply("q50")),
          Math.round(100 * probability));
    }
    return String.format(
        Locale.ROOT,
        "Infections in %s are %s%s, as of %s: R is about %.2f, and %s 1 with a probability of"
            + " %s%%.",
        where,
        percent > 90 ? "" : "likely ",
        above ? "growing" : "declining",
        date,
        Double.parseDouble(cell.apply("q50")),
        above ? "above" : "below",
        percent > 99 ? "over 99" : percent);
  }
}

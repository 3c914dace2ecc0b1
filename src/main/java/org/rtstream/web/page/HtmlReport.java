package org.rtstream.web.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Base64;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.Row;
import org.rtstream.tracking.estimation.Progress;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.forecasts.TrackRecord;
import org.rtstream.tracking.forecasts.WeeklySeries;
import org.rtstream.tracking.geography.Geography;

/**
 * Writes the page's view and its data as one HTML file that needs no server and no network.
 *
 * <p>Each series is written as it comes, compressed by itself. So neither the command nor the
 * browser ever holds more than one series unpacked.
 */
public final class HtmlReport implements AutoCloseable {
  private static final String DATA = "<!-- data -->";

  private final Writer out;
  private final String tail;
  private final ObjectNode index = JsonNodeFactory.instance.objectNode();
  private final ArrayNode rows = index.putArray("regions");
  private final ArrayNode remarks = index.putArray("remarks");

  /** Begins the file. {@link #close} ends it, and closes the writer. */
  public HtmlReport(Writer out, Geography geography) {
    this.out = out;
    index.set("places", GeographyJson.of(geography, ""));
    String frame =
        Assets.text("report.html")
            .replace("{{icon}}", dataUrl("image/svg+xml", Assets.text(Assets.ICON)))
            .replace("/* styles */", Assets.text(Assets.UPLOT_STYLE) + Assets.text(Assets.STYLE))
            .replace(
                "/* libraries */",
                String.join(";\n", Assets.SCRIPTS.stream().map(Assets::text).toList()))
            .replace("/* imports */", imports());
    write(frame.substring(0, frame.indexOf(DATA)));
    tail = frame.substring(frame.indexOf(DATA) + DATA.length());
  }

  /** Adds a sentence that concerns every series. */
  public void remark(String sentence) {
    remarks.add(sentence);
  }

  /**
   * Adds one series.
   *
   * @param weeks its forecasts by the week
   */
  public void add(Study study, List<Forecast> weeks, @Nullable TrackRecord record) {
    List<Estimate> estimates = study.estimates();
    if (estimates.isEmpty()) {
      addFailure(study.series(), "no day has an estimate");
      return;
    }
    Estimate latest = estimates.get(estimates.size() - 1);
    List<Alert> alerts = study.alerts();
    Alert.State state =
        alerts.isEmpty() ? Alert.State.UNKNOWN : alerts.get(alerts.size() - 1).state();
    List<String> signals =
        study.states().stream()
            .filter(day -> !Double.isNaN(day.observed()))
            .map(Study.State::name)
            .distinct()
            .toList();
    WeeklySeries weekly = WeeklySeries.of(study.outlook());
    Sheet sheet =
        new Sheet()
            .lines("settings", study.settings().describe(signals))
            .estimates(cells(estimates))
            .forecasts(cells(study.forecasts()))
            .alerts(cells(alerts))
            .weekly(weekly)
            .details(study, weeks);
    if (record != null) {
      sheet.trackRecord(record);
    }
    embed("sheet-" + rows.size(), sheet.json());
    ObjectNode row =
        Sheet.object(Estimate.COLUMNS, Estimate::numeric, latest.cells())
            .put("last_date", study.outlook().asOf().toString())
            .put("alert_state", state.label());
    row.put("jump", study.notes().contains(Progress.JUMP));
    row.set("glance", Sheet.glance(weekly));
    if (record != null && !record.outcomes().isEmpty()) {
      row.set("scores", Sheet.scores(record.outcomes()));
    }
    rows.add(row);
  }

  /** Lists a series that has no results, with the reason. */
  public void addFailure(SeriesKey series, String reason) {
    rows.addObject()
        .put("region", series.region())
        .put("disease", series.disease())
        .put("problem", reason);
  }

  @Override
  public void close() {
    try (out) {
      embed("index", index.toString());
      out.write(tail);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** As base64, in which no region's name can end the element. */
  private void embed(String id, String json) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(Base64.getEncoder().wrap(packed))) {
      gzip.write(json.getBytes(UTF_8));
    } catch (IOException e) {
      throw failure(e);
    }
    write(
        "<script type=\"text/plain\" id=\"" + id + "\">" + packed.toString(UTF_8) + "</script>\n");
  }

  /** An import map that holds the modules themselves. Such modules have no relative names. */
  private static String imports() {
    ObjectNode map = JsonNodeFactory.instance.objectNode();
    ObjectNode imports = map.putObject("imports");
    Assets.modules("report.js")
        .forEach(
            (name, source) ->
                imports.put(
                    name,
                    dataUrl(
                        "text/javascript",
                        Assets.IMPORT.matcher(source).replaceAll("from \"$1\""))));
    return map.toString();
  }

  private static String dataUrl(String type, String text) {
    return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }

  private static List<List<String>> cells(List<? extends Row> rows) {
    return rows.stream().map(Row::cells).toList();
  }

  private void write(String text) {
    try {
      out.write(text);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static UncheckedIOException failure(IOException e) {
    return new UncheckedIOException("cannot write the report: " + e.getMessage(), e);
  }
}

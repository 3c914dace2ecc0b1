package org.rtstream.web.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.rtstream.feed.Limits;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.forecasts.WeeklySeries;
import org.rtstream.tracking.forecasts.Weeks;
import org.rtstream.web.http.Guard;
import org.rtstream.web.read.FitCache;
import org.rtstream.web.read.Query;

/** The live page. What it and the dashboards read under {@code /page} is no part of the API. */
public final class PageRoutes {
  private static final String FILES = "/assets/";
  private static final String POLICY =
      "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
  private static final LocalDate FOREVER = LocalDate.of(9999, 12, 31);

  private final Daemon daemon;
  private final FitCache fits;
  private final TrackRecordCache records = new TrackRecordCache();

  public PageRoutes(Daemon daemon, FitCache fits) {
    this.daemon = daemon;
    this.fits = fits;
  }

  /** Whether a path is one of the page's own files, which hold no data and so need no token. */
  public static boolean isFile(String path) {
    return path.equals("/")
        || (path.startsWith(FILES) && path.substring(FILES.length()).matches("\\w[\\w.-]*"));
  }

  public void addTo(RoutesConfig routes) {
    routes.get("/", request -> file(request, "index.html"));
    List<String> names = new ArrayList<>(Assets.modules("live.js").keySet());
    names.addAll(Assets.SCRIPTS);
    names.addAll(List.of(Assets.UPLOT_STYLE, Assets.STYLE, Assets.ICON));
    names.forEach(name -> routes.get(FILES + name, request -> file(request, name)));
    routes.get("/page/pulse", this::pulse);
    routes.get("/page/results", request -> send(request, results(series(request))));
    routes.get("/page/details", request -> send(request, details(series(request))));
    routes.get("/page/record", request -> send(request, record(series(request))));
    routes.get(
        "/page/places",
        request ->
            send(
                request,
                GeographyJson.of(daemon.configuration().geography(), Guard.regionPrefix(request))
                    .toString()));
    routes.get("/page/glances", this::glances);
    routes.get(
        "/page/markers",
        request ->
            send(
                request,
                MapMarkers.of(
                        daemon.configuration().geography(), new Query(request, daemon).series())
                    .toString()));
  }

  private static void file(Context request, String name) {
    request
        .contentType(TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8")
        .header("Cache-Control", "no-cache")
        .header("Content-Security-Policy", POLICY)
        .result(Assets.text(name));
  }

  /** Cheap to ask for every few seconds. The page reads the rest only when this changes. */
  private void pulse(Context request) {
    long revision = Query.loadedView(daemon).revision();
    request
        .header("Cache-Control", "no-store")
        .json(
            Map.of(
                "revision",
                revision + " " + LocalDate.now(ZoneOffset.UTC) + " " + daemon.configuration().id(),
                "geography",
                daemon.configuration().geography().version(),
                "obstacles",
                daemon.obstacles()));
  }

  private SeriesView series(Context request) {
    List<SeriesView> found = new Query(request, daemon).series();
    if (found.size() != 1) {
      throw new HttpResponseException(404, "there is no such series");
    }
    return found.get(0);
  }

  /** Changes with a series' counts, and with its parent's. */
  static String countsId(History history) {
    History parent = history.parent();
    return Arrays.hashCode(history.toBytes()) + (parent == null ? "" : " " + countsId(parent));
  }

  private void glances(Context request) {
    ArrayNode all = JsonNodeFactory.instance.arrayNode();
    for (SeriesView series : new Query(request, daemon).series()) {
      SeriesKey key = series.key();
      all.add(
          Sheet.glance(
                  WeeklySeries.of(daemon.configuration().settingsFor(key), series.usableHistory()))
              .put("region", key.region())
              .put("disease", key.disease()));
    }
    send(request, all.toString());
  }

  private String details(SeriesView series) {
    Study study = fits.of(series);
    return new Sheet().details(study, Weeks.forecast(study.outlook())).json();
  }

  private String record(SeriesView series) {
    Settings settings = daemon.configuration().settingsFor(series.key()).forFilter();
    return new Sheet().trackRecord(records.of(settings, series.usableHistory())).json();
  }

  private String results(SeriesView series) {
    SeriesKey key = series.key();
    History history = series.usableHistory();
    Settings settings = daemon.configuration().settingsFor(key);
    List<String> inUse = new ArrayList<>(settings.forFilter().describe(history.signals()));
    Settings smoother = settings.forSmoother();
    if (smoother != null) {
      inUse.add(1, "smoother: " + smoother.describe().get(0));
    }
    String filter = series.filterMethod();

    return new Sheet()
        .text("countsId", countsId(history))
        .weekly(WeeklySeries.of(settings, history))
        .text("settingsId", settings.forFilter().id())
        .lines("settings", inUse)
        .estimates(
            series.methods().stream()
                .sorted(Comparator.comparing(method -> !method.equals(filter)))
                .flatMap(
                    method ->
                        series
                            .estimates(method, Limits.EARLIEST_DATE.minusYears(1), FOREVER)
                            .stream())
                .toList())
        .forecasts(series.forecast())
        .alerts(daemon.view().alerts(key))
        .json();
  }

  private static void send(Context request, String json) {
    request
        .contentType("application/json; charset=utf-8")
        .header("Cache-Control", "no-store")
        .result(json);
  }
}

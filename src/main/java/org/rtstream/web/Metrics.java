package org.rtstream.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmGcMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.model.registry.MultiCollector;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.Role;
import org.rtstream.stream.view.View;
import org.rtstream.web.http.Guard;
import org.rtstream.web.read.RegionRow;

/** One instance's meters. The gauges of its series are read from the view at each scrape. */
public final class Metrics implements AutoCloseable {
  private static final List<SeriesGauge> GAUGES =
      List.of(
          new SeriesGauge(
              "rtstream_r", "The median of R on the newest date", "q50", Double::parseDouble),
          new SeriesGauge(
              "rtstream_r_lower", "The lower end of its 95% interval", "q025", Double::parseDouble),
          new SeriesGauge(
              "rtstream_r_upper", "The upper end of its 95% interval", "q975", Double::parseDouble),
          new SeriesGauge(
              "rtstream_p_above_1",
              "The probability that R is above 1",
              "p_above_1",
              Double::parseDouble),
          new SeriesGauge(
              "rtstream_alert_state",
              "As announced: 1 above, -1 below, 0 unknown",
              "announced_state",
              state -> state.equals("above") ? 1 : state.equals("below") ? -1 : 0),
          new SeriesGauge(
              "rtstream_data_age_days",
              "Days from the newest date observed to today in UTC",
              "data_age_days",
              Double::parseDouble),
          new SeriesGauge(
              "rtstream_jump",
              "1 while the last counts are far above what was forecast",
              "jump",
              jump -> jump.equals("true") ? 1 : 0),
          new SeriesGauge(
              "rtstream_problem",
              "Present, as 1, for a series with a problem",
              "problem",
              problem -> 1));

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final JvmGcMetrics collections = new JvmGcMetrics();

  /** A gauge made from one column of the regions' table, wherever that has a value. */
  private record SeriesGauge(
      String name, String help, String column, ToDoubleFunction<String> value) {}

  public Metrics() {
    List.of(
            collections,
            new JvmMemoryMetrics(),
            new JvmThreadMetrics(),
            new ProcessorMetrics(),
            new UptimeMetrics())
        .forEach(binder -> binder.bindTo(registry));
  }

  public MeterRegistry registry() {
    return registry;
  }

  void watch(Daemon daemon) {
    Gauge.builder("rtstream.ready", () -> daemon.obstacles().isEmpty() ? 1 : 0)
        .description("1 while /readyz succeeds")
        .register(registry);
    Gauge.builder("rtstream.healthy", () -> daemon.failures().isEmpty() ? 1 : 0)
        .description("1 while /healthz succeeds")
        .register(registry);
    if (daemon.has(Role.WEB)) {
      registry
          .getPrometheusRegistry()
          .register(
              (MultiCollector)
                  () -> daemon.viewLoaded() ? collect(daemon.view()) : MetricSnapshots.of());
    }
  }

  void scrape(Context request) {
    if (!Guard.regionPrefix(request).isEmpty()) {
      throw new HttpResponseException(
          403, "the metrics cover all regions, but this token is limited to some");
    }
    request
        .contentType("text/plain; version=0.0.4; charset=utf-8")
        .result(registry.scrape().getBytes(UTF_8));
  }

  @Override
  public void close() {
    collections.close();
    registry.close();
  }

  private static MetricSnapshots collect(View view) {
    LocalDate today = LocalDate.now(ZoneOffset.UTC);
    List<List<String>> rows =
        view.all().stream().map(series -> RegionRow.cells(series, today)).toList();
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    for (SeriesGauge gauge : GAUGES) {
      int column = RegionRow.LAYOUT.columns().indexOf(gauge.column());
      GaugeSnapshot.Builder points = GaugeSnapshot.builder().name(gauge.name()).help(gauge.help());
      for (List<String> row : rows) {
        if (!row.get(column).isEmpty()) {
          points.dataPoint(
              GaugeDataPointSnapshot.builder()
                  .labels(Labels.of("region", row.get(0), "disease", row.get(1)))
                  .value(gauge.value().applyAsDouble(row.get(column)))
                  .build());
        }
      }
      all.metricSnapshot(points.build());
    }
    int pending = RegionRow.LAYOUT.columns().indexOf("pending");
    return all.metricSnapshot(
            single("rtstream_series", "Series that have observations", rows.size()))
        .metricSnapshot(
            single(
                "rtstream_series_pending",
                "Series whose results lag their history",
                rows.stream().filter(row -> row.get(pending).equals("true")).count()))
        .build();
  }

  private static GaugeSnapshot single(String name, String help, long value) {
    return GaugeSnapshot.builder()
        .name(name)
        .help(help)
        .dataPoint(GaugeDataPointSnapshot.builder().value((double) value).build())
        .build();
  }
}

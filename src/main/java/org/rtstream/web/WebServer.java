package org.rtstream.web;

import static java.util.Objects.requireNonNull;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.config.SizeUnit;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.router.Endpoint;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.InputException;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.Role;
import org.rtstream.stream.archive.NotReadyException;
import org.rtstream.web.backup.BackupRoutes;
import org.rtstream.web.http.Guard;
import org.rtstream.web.http.WebSettings;
import org.rtstream.web.page.PageRoutes;
import org.rtstream.web.read.FitCache;
import org.rtstream.web.read.FitRoute;
import org.rtstream.web.read.ReadRoutes;
import org.rtstream.web.upload.UploadBudget;
import org.rtstream.web.write.SeriesLocks;
import org.rtstream.web.write.WriteRoutes;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server. Every instance has the probes and the metrics; the web role adds the rest. */
public final class WebServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

  private static final long MOST_DISCARDED_BYTES = 16 << 20;

  private final Daemon daemon;
  private volatile WebSettings settings;
  private final Metrics metrics;
  private final InetAddress address;
  private final Javalin server;

  /** Starts listening. */
  public WebServer(
      Daemon daemon, WebSettings settings, Metrics metrics, InetAddress address, int port) {
    this.daemon = daemon;
    this.settings = settings;
    this.metrics = metrics;
    this.address = address;
    metrics.watch(daemon);
    server = Javalin.create(this::configure);
    // Left to itself, Javalin answers 200 to HEAD without running the route.
    for (Endpoint route : endpoints()) {
      if (route.method.equals(HandlerType.GET)) {
        server.unsafe.internalRouter.addHttpEndpoint(
            new Endpoint(HandlerType.HEAD, route.path, route.handler));
      }
    }
    server.start(address.getHostAddress(), port);
    if (daemon.has(Role.WEB)) {
      daemon.servesPageAt(url());
    }
  }

  /** Later requests meet these tokens and hosts. */
  public void reconfigure(WebSettings changed) {
    settings = changed;
  }

  /** Where a browser on this machine finds it. */
  public URI url() {
    String host =
        address.isAnyLocalAddress()
            ? "127.0.0.1"
            : address.isLoopbackAddress() && address.getAddress().length > 4
                ? "::1"
                : address.getHostAddress();
    return URI.create(
        "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port());
  }

  /** Each route as a method and a path. */
  public List<String> routes() {
    return endpoints().stream()
        .filter(route -> route.method.isHttpMethod() && !route.method.equals(HandlerType.HEAD))
        .map(route -> route.method.name() + " " + route.path)
        .toList();
  }

  private List<Endpoint> endpoints() {
    return server.unsafe.internalRouter.allHttpHandlers().stream()
        .map(entry -> entry.endpoint)
        .toList();
  }

  @Override
  public void close() {
    server.stop();
  }

  /** The routes of the web role. */
  private void addRoutes(RoutesConfig routes) {
    ReadRoutes reads = new ReadRoutes(daemon);
    SeriesLocks locks = new SeriesLocks();
    UploadBudget budget = new UploadBudget();
    WriteRoutes writes = new WriteRoutes(daemon, () -> settings, locks, budget, metrics.registry());
    BackupRoutes backups = new BackupRoutes(daemon, () -> settings, locks, budget);
    routes.get("/api/v1/regions", reads::regions);
    routes.get("/api/v1/estimates", reads::estimates);
    routes.get("/api/v1/observations", reads::observations);
    routes.get("/api/v1/forecasts", reads::forecasts);
    routes.get("/api/v1/alerts", reads::alerts);
    FitCache fits = new FitCache(daemon::configuration);
    routes.get("/api/v1/fits", new FitRoute(daemon, fits)::get);
    new PageRoutes(daemon, fits).addTo(routes);
    routes.post("/api/v1/observations", writes::post);
    routes.get("/api/v1/feed", writes::feed);
    routes.get("/api/v1/writes", writes::log);
    routes.post("/api/v1/writes/{id}/undo", writes::undo);
    routes.get("/api/v1/backup", backups::get);
    routes.post("/api/v1/backup", backups::post);
    routes.delete("/api/v1/regions", writes::delete);
    routes.delete("/api/v1/regions/{region}", writes::delete);
    routes.get(
        "/api/v1/openapi.json",
        request ->
            request
                .contentType("application/json")
                .result(requireNonNull(WebServer.class.getResourceAsStream("openapi.json"))));
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    config.jetty.multipartConfig.maxTotalRequestSize(settings.maxBodyBytes(), SizeUnit.BYTES);
    RoutesConfig routes = config.routes;
    routes.before(request -> new Guard(settings, address, PageRoutes::isFile).check(request));
    routes.get("/healthz", request -> probe(request, daemon.failures(), "ok"));
    routes.get("/readyz", request -> probe(request, daemon.obstacles(), "ready"));
    routes.get("/metrics", metrics::scrape);
    if (daemon.has(Role.WEB)) {
      addRoutes(routes);
    }
    routes.exception(
        HttpResponseException.class,
        (fault, request) -> refuse(request, fault.getStatus(), fault.getMessage()));
    routes.exception(
        InputException.class, (fault, request) -> refuse(request, 400, fault.getMessage()));
    routes.exception(
        NotReadyException.class, (fault, request) -> refuse(request, 503, fault.getMessage()));
    routes.exception(
        KafkaException.class,
        (fault, request) ->
            refuse(
                request,
                503,
                fault.getMessage()
                    + (request.method().equals(HandlerType.GET)
                        ? ""
                        : "; some rows may be stored, and it is safe to send all again")));
    routes.exception(
        IOException.class,
        (fault, request) ->
            refuse(request, 400, "the body could not be read: " + fault.getMessage()));
    routes.exception(
        Exception.class,
        (fault, request) -> {
          LOG.error("{} {} failed", request.method(), request.path(), fault);
          refuse(request, 500, "the daemon failed; its log has the cause");
        });
  }

  private void probe(Context request, List<String> obstacles, String success) {
    String warning =
        daemon.warnings().stream()
            .map(one -> "warning: " + one + "\n")
            .collect(Collectors.joining());
    request
        .status(obstacles.isEmpty() ? 200 : 503)
        .result((obstacles.isEmpty() ? success : String.join("\n", obstacles)) + "\n" + warning);
  }

  private static void discard(InputStream body) {
    try {
      body.skipNBytes(MOST_DISCARDED_BYTES);
    } catch (IOException e) {
      LOG.debug("The body has ended", e);
    }
  }

  private static void refuse(Context request, int status, @Nullable String message) {
    try {
      if (request.res().isCommitted()) {
        // Breaks the connection, so that half an answer is not taken for a whole one.
        request.res().sendError(-1);
        return;
      }
      if (request.req().getContentLengthLong() > 0 && request.header("Expect") == null) {
        // A client that is still sending would meet a closed connection, and never see the reason.
        discard(request.req().getInputStream());
      }
    } catch (IOException e) {
      LOG.debug("The client has gone", e);
      return;
    }
    request.res().resetBuffer();
    if (status == 503) {
      request.header("Retry-After", "5");
    }
    request.status(status).json(Map.of("error", String.valueOf(message)));
  }
}

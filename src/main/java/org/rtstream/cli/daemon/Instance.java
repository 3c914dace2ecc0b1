package org.rtstream.cli.daemon;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Section;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.Role;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.EmbeddedBroker;
import org.rtstream.stream.kafka.TopicOptions;
import org.rtstream.stream.runtime.DataDirectory;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.stream.runtime.Ports;
import org.rtstream.stream.runtime.ServiceSettings;
import org.rtstream.tracking.Configuration;
import org.rtstream.web.Metrics;
import org.rtstream.web.WebServer;
import org.rtstream.web.http.WebSettings;
import org.slf4j.LoggerFactory;

/** One running daemon with all that it needs, from the data directory to the web server. */
public final class Instance implements AutoCloseable {
  public static final int DEFAULT_PORT = 8080;
  static final int DEFAULT_KAFKA_PORT = 9092;

  private static final long POLL_MS = 100;

  /**
   * Where and as what to run.
   *
   * @param cluster null for an embedded broker on {@code kafkaPort}
   */
  public record Plan(
      Path data,
      InetAddress address,
      int port,
      @Nullable Cluster cluster,
      int kafkaPort,
      String topicPrefix,
      TopicOptions topics,
      Set<Role> roles) {}

  /** The parts of the settings that only a daemon reads. */
  private record Checked(ServiceSettings service, WebSettings web) {
    static Checked of(Configuration configuration) {
      Section section = configuration.section("service");
      var checked =
          new Checked(ServiceSettings.read(section), WebSettings.read(section, System.getenv()));
      section.check();
      FeedOptions.from(configuration.section("feed"));
      return checked;
    }
  }

  private final Parts parts = new Parts();
  private final Daemon daemon;
  private final WebServer web;
  private final Cluster cluster;

  /** Starts everything. Whatever can be refused quickly is checked before the broker starts. */
  public Instance(Plan plan, Configuration configuration, PrintWriter err) {
    Checked checked = Checked.of(configuration);
    ServiceSettings service = checked.service();
    WebSettings webSettings = checked.web();
    try {
      DataDirectory data = parts.add(DataDirectory.open(plan.data()));
      Ports.free(plan.address(), plan.port(), "--port");
      if (plan.cluster() == null && plan.port() != 0 && plan.port() == plan.kafkaPort()) {
        throw new InputException(
            "--port and --kafka-port are both " + plan.port() + "; they must differ");
      }
      EmbeddedBroker broker =
          plan.cluster() == null
              ? parts.add(EmbeddedBroker.start(data.broker(), plan.kafkaPort()))
              : null;
      cluster =
          broker == null ? requireNonNull(plan.cluster()) : broker.cluster(plan.topicPrefix());
      if (broker != null) {
        err.println("The embedded broker is up at " + cluster.servers());
      }
      Metrics metrics = parts.add(new Metrics());
      daemon =
          parts.add(
              new Daemon(
                  cluster,
                  plan.topics(),
                  data,
                  plan.roles(),
                  configuration,
                  service,
                  metrics.registry()));
      if (broker != null) {
        broker.outliveFatalFaults(daemon.health());
      }
      web = parts.add(new WebServer(daemon, webSettings, metrics, plan.address(), plan.port()));
    } catch (RuntimeException e) {
      parts.close();
      throw e;
    }
    configuration.settingsFor(new SeriesKey("", "")).forFilter().describe().forEach(err::println);
    if (!plan.address().isLoopbackAddress() && webSettings.tokens().isEmpty()) {
      err.println(
          "warning: off loopback a write needs a token, and there is none; set "
              + WebSettings.TOKEN_VARIABLE
              + " or service.tokens");
    }
  }

  /** Puts other settings in force, or throws and keeps the old ones. */
  public void reconfigure(Configuration configuration) {
    Checked checked = Checked.of(configuration);
    daemon.reconfigure(configuration, checked.service());
    web.reconfigure(checked.web());
  }

  public Daemon daemon() {
    return daemon;
  }

  public WebServer web() {
    return web;
  }

  public Cluster cluster() {
    return cluster;
  }

  void awaitReady(Shutdown shutdown) throws InterruptedException {
    await(shutdown, () -> daemon.obstacles().isEmpty());
    if (daemon.has(Role.WEB) && daemon.viewLoaded()) {
      Set<String> unmet = new TreeSet<>(daemon.configuration().regions());
      daemon.view().all().forEach(series -> unmet.remove(series.key().region()));
      if (!unmet.isEmpty()) {
        LoggerFactory.getLogger(Instance.class)
            .warn("The settings have regions that no feed has yet: {}", unmet);
      }
    }
  }

  /** Waits for a condition or a signal to stop. Throws if the daemon has died. */
  void await(Shutdown shutdown, BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean() && !shutdown.requestedWithin(POLL_MS)) {
      if (!daemon.alive()) {
        throw new IllegalStateException(
            "a part of the daemon has stopped; the log above has the cause");
      }
    }
  }

  @Override
  public void close() {
    parts.close();
  }
}

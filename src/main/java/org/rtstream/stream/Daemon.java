package org.rtstream.stream;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.archive.ArchiveService;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.kafka.HangingTransactions;
import org.rtstream.stream.kafka.Inbox;
import org.rtstream.stream.kafka.TopicOptions;
import org.rtstream.stream.kafka.Topics;
import org.rtstream.stream.runtime.DataDirectory;
import org.rtstream.stream.runtime.DiskSpace;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.runtime.Health;
import org.rtstream.stream.runtime.LoadTracker;
import org.rtstream.stream.runtime.Loop;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.stream.runtime.ServiceSettings;
import org.rtstream.stream.view.View;
import org.rtstream.stream.view.ViewReader;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Configuration;

/** The Kafka side of one instance: its roles, running against a cluster. */
public final class Daemon implements AutoCloseable {
  private static final String SERVICES = "the filter and the smoother did not start again";
  private static final long TRANSACTIONS_LOOK_MS = 10_000;

  /** New settings restart the filter. For so long that does not count against readiness. */
  private static final long RESTART_MS = 30_000;

  private final Parts parts = new Parts();
  private final List<Loop> loops = new ArrayList<>();
  private final Health health = new Health();
  private final Set<Role> roles;
  private final String instanceId;
  private final Path state;
  private final Admin admin;
  private final ClusterMonitor monitor;
  private final Inbox inbox;
  private final @Nullable View view;
  private final @Nullable ViewReader reader;
  private final @Nullable ArchiveService archive;
  private final AtomicReference<@Nullable URI> page = new AtomicReference<>();
  private volatile DaemonContext shared;
  private volatile Services services;
  private volatile long reconfiguredAtMs;

  /** Creates the missing topics and starts the roles; they are loading when this returns. */
  public Daemon(
      Cluster cluster,
      TopicOptions topics,
      DataDirectory data,
      Set<Role> roles,
      Configuration configuration,
      ServiceSettings service,
      MeterRegistry meters) {
    this.roles = Set.copyOf(roles);
    instanceId = data.instanceId();
    try {
      Admin connected = cluster.connect();
      admin = connected;
      parts.add(() -> connected.close(Duration.ZERO));
      state = data.state(cluster.answer(admin.describeCluster().clusterId()));
      int cores = Runtime.getRuntime().availableProcessors();
      ExecutorService workers = Executors.newFixedThreadPool(Math.max(2, cores), Daemon::worker);
      parts.add(workers::shutdownNow);
      DiskSpace disk = data.disk();
      shared =
          new DaemonContext(
              cluster,
              Topics.prepare(cluster, admin, topics),
              configuration,
              service,
              workers,
              new LoadTracker(),
              health,
              disk,
              meters);
      monitor = new ClusterMonitor(shared, admin, () -> configuration().id());
      startGuards();
      inbox = parts.add(new Inbox(cluster, disk::shortage));
      if (has(Role.WEB) || has(Role.SMOOTHER)) {
        view =
            parts.add(
                new View(state.resolve(cluster.group("view")), () -> configuration().geography()));
        reader = parts.add(new ViewReader(shared, viewedTopics(), view));
        loop("view", reader::round);
      } else {
        view = null;
        reader = null;
      }
      archive =
          has(Role.WEB)
              ? parts.add(
                  new ArchiveService(
                      shared,
                      admin,
                      state,
                      view(),
                      requireNonNull(reader),
                      () -> service().archiveRetention()))
              : null;
      if (has(Role.FILTER)) {
        parts.add(ArchiveService.startArchiver(shared));
      }
      services = startServices(shared);
      parts.add(() -> services.close());
    } catch (RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  public boolean has(Role role) {
    return roles.contains(role);
  }

  /** Complete under the web role, and absent from an instance that is only a filter. */
  public View view() {
    return requireNonNull(view);
  }

  /** Only under the web role. */
  public ArchiveService archive() {
    return requireNonNull(archive);
  }

  /** Says where this instance serves its page, for the links in alerts. */
  public void servesPageAt(URI url) {
    page.set(url);
  }

  /** Why writes are refused for now, or null. */
  public @Nullable String writeRefusal() {
    return shared.disk().shortage();
  }

  public Inbox inbox() {
    return inbox;
  }

  public Health health() {
    return health;
  }

  /** The settings now in force. */
  public Configuration configuration() {
    return shared.configuration();
  }

  public ServiceSettings service() {
    return shared.service();
  }

  /**
   * Puts other settings in force. The filter and the smoother start again, and rebuild the series
   * that these change; reads and writes go on meanwhile. If it throws, the old settings stay.
   */
  public synchronized void reconfigure(Configuration configuration, ServiceSettings service) {
    DaemonContext before = services.shared();
    if (configuration.id().equals(before.configuration().id())
        && configuration.geography().version().equals(before.configuration().geography().version())
        && service.equals(before.service())
        && !services.closed()) {
      shared = before.with(configuration, service);
      return;
    }
    reconfiguredAtMs = System.currentTimeMillis();
    services.close();
    try {
      services = startServices(before.with(configuration, service));
    } catch (RuntimeException e) {
      restart(before);
      throw e;
    }
    shared = services.shared();
  }

  /** Whether the view has caught up since the start. Until then its answers would be partial. */
  public boolean viewLoaded() {
    return reader == null || reader.loaded();
  }

  /** Waits until the view holds all that is committed now. */
  public void catchUp() throws InterruptedException {
    requireNonNull(reader).catchUp();
  }

  public boolean kafkaReachable() {
    return monitor.reachable();
  }

  /** Why this instance is not ready; empty if it is. */
  public List<String> obstacles() {
    List<String> obstacles = new ArrayList<>();
    if (!kafkaReachable()) {
      obstacles.add("Kafka does not answer");
    }
    if (services.loading() && System.currentTimeMillis() - reconfiguredAtMs > RESTART_MS) {
      obstacles.add("the filter is loading its stores");
    }
    if (!viewLoaded()) {
      obstacles.add("the results are being loaded");
    }
    return obstacles;
  }

  /** What is broken and will not heal by itself, each with its cause; empty if nothing is. */
  public List<String> failures() {
    List<String> failures = new ArrayList<>(health.failures());
    if (!alive()) {
      failures.add("a part has stopped");
    }
    return failures;
  }

  /** What an operator should know, though no restart would help. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(health.warnings());
    Set<String> others = monitor.otherSettings();
    if (!others.isEmpty()) {
      warnings.add(
          "settings differ between instances: this one has "
              + configuration().id()
              + ", others have "
              + others);
    }
    String shortage = shared.disk().shortage();
    if (shortage != null) {
      warnings.add(shortage);
    }
    return warnings;
  }

  /** False once a part has stopped for good, and only a restart can help. */
  public boolean alive() {
    return services.alive() && loops.stream().allMatch(Loop::alive);
  }

  @Override
  public synchronized void close() {
    parts.close();
  }

  private void startGuards() {
    loop("monitor", monitor::round);
    loop("disk", new DiskGuard(shared, admin)::round);
    HangingTransactions transactions = new HangingTransactions(shared, admin);
    loop(
        "transactions",
        () -> {
          Thread.sleep(TRANSACTIONS_LOOK_MS);
          if (kafkaReachable()) {
            transactions.look();
          }
        });
  }

  private Services startServices(DaemonContext context) {
    Services started = new Services(context);
    try {
      if (has(Role.FILTER)) {
        started.startFilter(admin, state, instanceId, monitor::reachable, page::get);
      }
      if (has(Role.SMOOTHER)) {
        started.startSmoother(view(), requireNonNull(reader), instanceId);
      }
      health.clear(SERVICES);
      return started;
    } catch (RuntimeException e) {
      started.close();
      throw e;
    }
  }

  private void restart(DaemonContext context) {
    try {
      services = startServices(context);
    } catch (RuntimeException e) {
      health.fail(SERVICES, Faults.causes(e));
    }
  }

  private Set<Topic> viewedTopics() {
    Set<Topic> topics = EnumSet.of(Topic.HISTORY, Topic.HIERARCHY, Topic.STATUS, Topic.SMOOTHED);
    if (has(Role.WEB)) {
      topics.addAll(List.of(Topic.ESTIMATES, Topic.FORECASTS, Topic.ALERTS));
    }
    return topics;
  }

  private void loop(String name, Loop.Job job) {
    loops.add(parts.add(new Loop(name, job, health).start()));
  }

  private static Thread worker(Runnable job) {
    Thread thread = new Thread(job, "rtstream-update");
    thread.setDaemon(true);
    return thread;
  }
}

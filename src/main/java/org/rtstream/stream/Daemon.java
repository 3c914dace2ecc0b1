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
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.filter.FilterService;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.kafka.Inbox;
import org.rtstream.stream.kafka.Topics;
import org.rtstream.stream.runtime.DataDirectory;
import org.rtstream.stream.runtime.LoadTracker;
import org.rtstream.stream.runtime.Loop;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.stream.runtime.ServiceSettings;
import org.rtstream.stream.smoother.SmootherAssignment;
import org.rtstream.stream.smoother.SmootherService;
import org.rtstream.stream.view.View;
import org.rtstream.stream.view.ViewReader;
import org.rtstream.stream.webhook.Webhook;
import org.rtstream.stream.wire.Topic;
import org.rtstream.tracking.Configuration;

/** The Kafka side of one instance: its roles, running against a cluster. */
public final class Daemon implements AutoCloseable {
  private final Parts parts = new Parts();
  private final List<Loop> loops = new ArrayList<>();
  private final View view = new View();
  private final Set<Role> roles;
  private final DaemonContext shared;
  private final ClusterMonitor monitor;
  private final Inbox inbox;
  private final @Nullable ViewReader reader;
  private final @Nullable FilterService filter;

  /** Creates the missing topics and starts the roles; they are loading when this returns. */
  public Daemon(
      Cluster cluster,
      DataDirectory data,
      Set<Role> roles,
      Configuration configuration,
      ServiceSettings service,
      MeterRegistry meters) {
    this.roles = Set.copyOf(roles);
    try {
      Admin admin = cluster.connect();
      parts.add(() -> admin.close(Duration.ZERO));
      int cores = Runtime.getRuntime().availableProcessors();
      ExecutorService workers = Executors.newFixedThreadPool(Math.max(2, cores), Daemon::worker);
      parts.add(workers::shutdownNow);
      shared =
          new DaemonContext(
              cluster,
              Topics.prepare(cluster, admin),
              configuration,
              service,
              workers,
              new LoadTracker(),
              meters);
      String clientId = ClusterMonitor.clientId(configuration, data.instanceId());
      if (has(Role.FILTER)) {
        for (URI url : service.webhooks()) {
          loop("webhook", parts.add(new Webhook(shared, admin, url))::round);
        }
        Path state = data.state(cluster.answer(admin.describeCluster().clusterId()));
        filter = parts.add(new FilterService(shared, state, data.instanceId(), clientId));
      } else {
        filter = null;
      }
      monitor = new ClusterMonitor(shared, admin);
      loop("monitor", monitor::round);
      inbox = parts.add(new Inbox(cluster));
      reader = has(Role.WEB) || has(Role.SMOOTHER) ? startView() : null;
      if (reader != null && has(Role.SMOOTHER)) {
        SmootherAssignment share = parts.add(new SmootherAssignment(shared, clientId));
        loop("share", share::round);
        int threads = has(Role.FILTER) ? Math.max(1, cores - 1) : cores;
        loop(
            "smoother",
            parts.add(new SmootherService(shared, view, reader, share, threads))::round);
      }
    } catch (RuntimeException e) {
      parts.close();
      throw e;
    }
  }

  public boolean has(Role role) {
    return roles.contains(role);
  }

  /** Complete only under the web role. */
  public View view() {
    return view;
  }

  public Inbox inbox() {
    return inbox;
  }

  public Configuration configuration() {
    return shared.configuration();
  }

  public ServiceSettings service() {
    return shared.service();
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

  /** The hashes of other instances' settings, where they differ from this one's. */
  public Set<String> otherSettings() {
    return monitor.otherSettings();
  }

  /** Why this instance is not ready; empty if it is. */
  public List<String> obstacles() {
    List<String> obstacles = new ArrayList<>();
    if (!kafkaReachable()) {
      obstacles.add("Kafka does not answer");
    }
    if (filter != null && !filter.running()) {
      obstacles.add("the filter is loading its stores");
    }
    if (!viewLoaded()) {
      obstacles.add("the results are being loaded");
    }
    return obstacles;
  }

  /** False once a part has stopped for good, and only a restart can help. */
  public boolean alive() {
    return (filter == null || !filter.dead()) && loops.stream().allMatch(Loop::alive);
  }

  @Override
  public void close() {
    parts.close();
  }

  private ViewReader startView() {
    Set<Topic> topics = EnumSet.of(Topic.HISTORY, Topic.STATUS, Topic.SMOOTHED);
    if (has(Role.WEB)) {
      topics.addAll(List.of(Topic.ESTIMATES, Topic.FORECASTS, Topic.ALERTS));
    }
    ViewReader started = parts.add(new ViewReader(shared, topics, view));
    loop("view", started::round);
    return started;
  }

  private void loop(String name, Loop.Job job) {
    loops.add(parts.add(new Loop(name, job).start()));
  }

  private static Thread worker(Runnable job) {
    Thread thread = new Thread(job, "rtstream-update");
    thread.setDaemon(true);
    return thread;
  }
}

package org.rtstream.stream;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.filter.FilterService;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.runtime.Loop;
import org.rtstream.stream.runtime.Parts;
import org.rtstream.stream.runtime.WebhookTarget;
import org.rtstream.stream.smoother.SmootherAssignment;
import org.rtstream.stream.smoother.SmootherService;
import org.rtstream.stream.view.View;
import org.rtstream.stream.view.ViewReader;
import org.rtstream.stream.webhook.Webhook;

/** The filter, the webhooks and the smoother of one instance, under one set of settings. */
final class Services implements AutoCloseable {
  private final Parts parts = new Parts();
  private final List<Loop> loops = new ArrayList<>();
  private final DaemonContext shared;
  private @Nullable FilterService filter;
  private boolean closed;

  Services(DaemonContext shared) {
    this.shared = shared;
  }

  void startFilter(
      Admin admin,
      Path state,
      String instanceId,
      BooleanSupplier kafkaReachable,
      Supplier<@Nullable URI> ownPage) {
    for (WebhookTarget target : shared.service().webhooks()) {
      loop("webhook", parts.add(new Webhook(shared, admin, target, ownPage))::round);
    }
    FilterService started =
        parts.add(new FilterService(shared, state, instanceId, clientId(instanceId)));
    filter = started;
    loop("supervisor", () -> started.supervise(kafkaReachable));
  }

  /** It leaves a core to a filter that was started before it. */
  void startSmoother(View view, ViewReader reader, String instanceId) {
    SmootherAssignment assignment = parts.add(new SmootherAssignment(shared, clientId(instanceId)));
    loop("assignment", assignment::round);
    int threads =
        Math.max(1, Runtime.getRuntime().availableProcessors() - (filter == null ? 0 : 1));
    loop(
        "smoother",
        parts.add(new SmootherService(shared, view, reader, assignment, threads))::round);
  }

  DaemonContext shared() {
    return shared;
  }

  boolean loading() {
    return filter != null && !filter.running();
  }

  boolean alive() {
    return (filter == null || !filter.dead()) && loops.stream().allMatch(Loop::alive);
  }

  boolean closed() {
    return closed;
  }

  @Override
  public void close() {
    closed = true;
    parts.close();
  }

  private String clientId(String instanceId) {
    return ClusterMonitor.clientId(shared.configuration(), instanceId);
  }

  private void loop(String name, Loop.Job job) {
    loops.add(parts.add(new Loop(name, job, shared.health()).start()));
  }
}

package org.rtstream.stream;

import io.micrometer.core.instrument.Gauge;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.rtstream.stream.kafka.DaemonContext;
import org.rtstream.stream.kafka.Topics;
import org.rtstream.stream.wire.Topic;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Measures the disk, and tells of a shortage. Producers reach the embedded broker without passing
 * the daemon, so meanwhile its inbox is set to take no record of any size.
 */
final class DiskGuard {
  private static final Logger LOG = LoggerFactory.getLogger(DiskGuard.class);
  private static final String LARGEST_RECORD = "max.message.bytes";
  private static final long LOOK_MS = 250;

  private final DaemonContext shared;
  private final Admin admin;
  private boolean low;

  /** Null at first, as the last run may have ended during a shortage. */
  private @Nullable Boolean inboxShut;

  DiskGuard(DaemonContext shared, Admin admin) {
    this.shared = shared;
    this.admin = admin;
    Gauge.builder("rtstream.disk.low", () -> shared.disk().shortage() == null ? 0 : 1)
        .description("1 while writes are refused for want of disk space")
        .register(shared.meters());
  }

  void round() throws InterruptedException {
    shared.disk().measure();
    String shortage = shared.disk().shortage();
    if (shortage != null && !low) {
      LOG.warn("Reads go on, but {}", shortage);
    } else if (shortage == null && low) {
      LOG.info("The disk has room again");
    }
    low = shortage != null;
    if (shared.cluster().embedded() && !Boolean.valueOf(low).equals(inboxShut)) {
      Topics.set(shared.cluster(), admin, Topic.OBSERVATIONS, LARGEST_RECORD, low ? "0" : null);
      inboxShut = low;
    }
    Thread.sleep(LOOK_MS);
  }
}

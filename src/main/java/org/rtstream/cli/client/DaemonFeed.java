package org.rtstream.cli.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.Set;
import org.rtstream.stream.wire.Json;

/**
 * How a daemon reads files, and how much it takes at once.
 *
 * @param feed its {@code feed} settings
 * @param regions those of its geography
 * @param statesTimings whether its settings name a disease or a generation time
 */
record DaemonFeed(
    Map<String, Object> feed, Set<String> regions, long maxBodyBytes, boolean statesTimings) {
  /** What holds for any daemon. */
  static final DaemonFeed UNKNOWN = new DaemonFeed(Map.of(), Set.of(), 1 << 20, false);

  /** Parts of about this size keep the daemon's memory and each answer's wait small. */
  private static final long PART_BYTES = 4 << 20;

  static DaemonFeed ask(DaemonClient daemon) throws InterruptedException {
    try {
      JsonNode answer = daemon.get("feed");
      return answer.has("feed") ? Json.MAPPER.convertValue(answer, DaemonFeed.class) : UNKNOWN;
    } catch (DaemonClient.Refusal e) {
      // Release 0.1.0 lacks the route.
      if (e.status == 404) {
        return UNKNOWN;
      }
      throw e;
    }
  }

  /** The size at which a part is sent. */
  long partBytes() {
    return Math.min(PART_BYTES, maxBodyBytes);
  }
}

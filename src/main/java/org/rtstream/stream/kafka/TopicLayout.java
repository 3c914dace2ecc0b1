package org.rtstream.stream.kafka;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.Uuid;
import org.rtstream.stream.wire.Topic;

/**
 * The daemon's topics as the cluster has them.
 *
 * @param ids they differ once a topic has been deleted and created again
 * @param tombstoneRetention the shortest time for which a compacted topic remembers a deletion
 */
public record TopicLayout(
    Map<Topic, Integer> partitions, Map<Topic, Uuid> ids, Duration tombstoneRetention) {
  /** A local copy that was last up to date longer ago than this may have missed a deletion. */
  public Duration maxAgeOfCopies() {
    return tombstoneRetention.multipliedBy(5).dividedBy(6);
  }
}

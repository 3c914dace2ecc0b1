package org.rtstream.stream.kafka;

import org.jspecify.annotations.Nullable;
import org.rtstream.settings.InputException;

/**
 * How to create the topics that are missing.
 *
 * @param replicas null for three, or as many as the cluster has brokers
 * @param partitions for the topics that are divided by series; null for that of their definitions
 */
public record TopicOptions(@Nullable Integer replicas, @Nullable Integer partitions) {
  public static final TopicOptions DEFAULT = new TopicOptions(null, null);

  private static final int MOST = 1000;

  public TopicOptions {
    check("--replication-factor", replicas);
    check("--partitions", partitions);
  }

  private static void check(String flag, @Nullable Integer value) {
    if (value != null && (value < 1 || value > MOST)) {
      throw new InputException(flag + " is " + value + "; it must be from 1 to " + MOST);
    }
  }
}

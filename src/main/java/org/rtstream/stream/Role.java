package org.rtstream.stream;

/** The jobs that an instance can take on. */
public enum Role {
  /** Runs the topology, and delivers its alerts to webhooks. */
  FILTER,
  SMOOTHER,
  WEB
}

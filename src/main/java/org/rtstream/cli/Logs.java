package org.rtstream.cli;

import java.util.Map;
import org.apache.kafka.streams.errors.StreamsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sets up the daemon's log, on standard error. A {@code -D} flag in JAVA_OPTS wins. */
final class Logs {
  private Logs() {}

  /** Must run before anything logs. Kafka's own chatter is left out unless it is asked for. */
  static void configure(boolean verbose) {
    Map.of(
            "defaultLogLevel",
            verbose ? "warn" : "error",
            "log.org.rtstream",
            verbose ? "debug" : "info",
            "log.org.apache.kafka",
            verbose ? "warn" : "off",
            "log.org.apache.kafka.storage",
            verbose ? "warn" : "error",
            // These two report each append that is retried, which transactions make routine.
            "log.org.apache.kafka.clients.producer.internals.Sender",
            verbose ? "error" : "off",
            "log.kafka.server.ReplicaManager",
            verbose ? "warn" : "off",
            "showDateTime",
            "true",
            "dateTimeFormat",
            "yyyy-MM-dd'T'HH:mm:ssXXX",
            "showThreadName",
            "false",
            "showShortLogName",
            "true")
        .forEach(
            (key, value) ->
                System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value));
    Thread.setDefaultUncaughtExceptionHandler(
        (thread, fault) -> {
          Logger log = LoggerFactory.getLogger(Logs.class);
          // The filter reports its own faults, and replaces its thread.
          if (!(fault instanceof StreamsException)) {
            log.error("{} stopped: {}", thread.getName(), fault.toString());
          }
          log.debug("The cause:", fault);
        });
  }
}

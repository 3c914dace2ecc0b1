package org.rtstream.cli.io;

import org.apache.kafka.streams.errors.StreamsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Model.CommandSpec;

/** Sets up the daemon's log, on standard error. A {@code -D} flag in JAVA_OPTS wins. */
public final class Logs {
  private Logs() {}

  /** Must run before anything logs. Kafka's own chatter is left out unless it is asked for. */
  public static void configure(CommandSpec command) {
    boolean verbose = command.root().findOption("--verbose").getValue();
    set("defaultLogLevel", verbose ? "warn" : "error");
    set("log.org.rtstream", verbose ? "debug" : "info");
    set("log.org.apache.kafka", verbose ? "warn" : "off");
    set("log.org.apache.kafka.storage", verbose ? "warn" : "error");
    // Kafka Streams logs under the name of its subclass.
    set(
        "log.org.rtstream.stream.filter.FilterService$SummaryMetricsStreams",
        verbose ? "warn" : "off");
    // It tells when the filter has been fenced, or a store is found corrupt.
    set("log.org.apache.kafka.streams.processor.internals.StreamThread", "warn");
    // These report each request that is retried, which a start and transactions make routine.
    set("log.org.apache.kafka.clients.producer.internals.Sender", verbose ? "error" : "off");
    set("log.kafka.server.ReplicaManager", verbose ? "warn" : "off");
    set("log.kafka.server.ControllerApis", verbose ? "warn" : "off");
    set("showDateTime", "true");
    set("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ssXXX");
    set("showThreadName", "false");
    set("showShortLogName", "true");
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

  private static void set(String key, String value) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + key, value);
  }
}

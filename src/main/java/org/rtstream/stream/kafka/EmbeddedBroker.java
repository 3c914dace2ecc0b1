package org.rtstream.stream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.BrokerIdNotRegisteredException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.runtime.Health;
import org.rtstream.stream.runtime.Ports;

/** A real single-node Kafka in this process. It has no login, so it listens on loopback alone. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final String CONTROLLER = "CONTROLLER";

  private final KafkaRaftServer server;
  private final int port;
  private final AtomicBoolean failed = new AtomicBoolean();

  private EmbeddedBroker(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Returns once the broker takes requests. Port 0 picks a free one. */
  public static EmbeddedBroker start(Path directory, int port) {
    return start(directory, port, Map.of());
  }

  /** The same with further broker settings; those in {@code listeners} are added to its own. */
  public static EmbeddedBroker start(Path directory, int wantedPort, Map<String, String> extra) {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    int port = Ports.free(loopback, wantedPort, "--kafka-port");
    Properties config = config(directory, port, Ports.free(loopback, 0, "--kafka-port"));
    extra.forEach(
        (key, value) ->
            config.merge(
                key, value, (own, more) -> key.endsWith("listeners") ? own + "," + more : more));
    if (Files.exists(directory.resolve("meta.properties"))) {
      forgetLastRun(directory, Ports.free(loopback, 0, "--kafka-port"));
    } else {
      format(directory);
    }
    KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(config, false), Time.SYSTEM);
    server.startup();
    return new EmbeddedBroker(server, port);
  }

  public String servers() {
    return HOST + ":" + port;
  }

  public Cluster cluster(String topicPrefix) {
    return new Cluster(servers(), new Properties(), topicPrefix, true);
  }

  /**
   * Kafka halts the process when it cannot write its log. After this call only the broker stops, so
   * that reads go on. It holds for the whole JVM.
   */
  public void outliveFatalFaults(Health health) {
    Exit.Procedure stop =
        (status, message) -> {
          if (failed.compareAndSet(false, true)) {
            health.fail(
                "the embedded broker has stopped",
                "is its disk full or faulty? The log has the cause; mend that, and restart");
            Thread stopping = new Thread(server::shutdown, "rtstream-stop-broker");
            stopping.setDaemon(true);
            stopping.start();
          }
          throw new IllegalStateException("the embedded broker has stopped");
        };
    Exit.setHaltProcedure(stop);
    Exit.setExitProcedure(stop);
  }

  @Override
  public void close() {
    if (failed.get()) {
      return;
    }
    server.shutdown();
    server.awaitShutdown();
  }

  /**
   * Has the controller alone drop the last run's registration. After a crash the broker would
   * otherwise lead under it until it lapsed, and Kafka takes a commit that is under way at that
   * moment for complete without writing its markers. Readers of those partitions then wait for
   * ever.
   */
  private static void forgetLastRun(Path directory, int controllerPort) {
    Properties config = config(directory, 0, controllerPort);
    config.put("process.roles", "controller");
    config.put("listeners", CONTROLLER + "://" + HOST + ":" + controllerPort);
    config.remove("advertised.listeners");
    var controller = new KafkaRaftServer(KafkaConfig.fromProps(config, false), Time.SYSTEM);
    controller.startup();
    try (Admin admin =
        Admin.create(
            Map.of(
                "bootstrap.controllers",
                HOST + ":" + controllerPort,
                "enable.metrics.push",
                false))) {
      admin.unregisterBroker(1).all().get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof BrokerIdNotRegisteredException)) {
        throw new IllegalStateException(
            "cannot reopen Kafka in " + directory + ": " + Faults.causes(e), e);
      }
    } finally {
      controller.shutdown();
      controller.awaitShutdown();
    }
  }

  private static Properties config(Path directory, int port, int controllerPort) {
    Properties config = new Properties();
    String listener = "PLAINTEXT://" + HOST + ":" + port;
    config.put("process.roles", "broker,controller");
    config.put("node.id", "1");
    config.put("controller.quorum.voters", "1@" + HOST + ":" + controllerPort);
    config.put("controller.listener.names", CONTROLLER);
    config.put("listeners", listener + "," + CONTROLLER + "://" + HOST + ":" + controllerPort);
    config.put("advertised.listeners", listener);
    config.put("log.dirs", directory.toString());
    // A mistyped topic name should fail, not swallow a feed.
    config.put("auto.create.topics.enable", "false");
    for (String one :
        List.of(
            "offsets.topic.replication.factor",
            "offsets.topic.num.partitions",
            "transaction.state.log.replication.factor",
            "transaction.state.log.min.isr",
            "transaction.state.log.num.partitions",
            "share.coordinator.state.topic.replication.factor",
            "share.coordinator.state.topic.min.isr")) {
      config.put(one, "1");
    }
    // No replica stands in for the disk. Every topic is flushed, or a power cut could keep the
    // offset of an observation and lose the history that it went into.
    config.put("log.flush.interval.messages", "1");
    config.put("offsets.retention.minutes", String.valueOf(Duration.ofDays(3650).toMinutes()));
    config.put("log.cleaner.dedupe.buffer.size", String.valueOf(32 << 20));
    // A transaction that follows close on another waits this long between tries.
    config.put("add.partitions.to.txn.retry.backoff.ms", "5");
    // No other broker could take over, so a pause must not cost this one its partitions.
    config.put("broker.session.timeout.ms", String.valueOf(Duration.ofHours(1).toMillis()));
    // After a crash, these decide how soon work resumes.
    config.put("group.initial.rebalance.delay.ms", "0");
    config.put("broker.heartbeat.interval.ms", "500");

    config.put("transaction.abort.timed.out.transaction.cleanup.interval.ms", "1000");
    return config;
  }

  private static void format(Path directory) {
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(1)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(directory.toString())
          .setMetadataLogDirectory(directory.toString())
          .setControllerListenerName(CONTROLLER)
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new IllegalStateException(
          "cannot prepare " + directory + " for Kafka: " + e.getMessage(), e);
    }
  }
}

package org.rtstream.cli.daemon;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.Logs;
import org.rtstream.cli.options.KafkaFlags;
import org.rtstream.cli.options.SettingsFlags;
import org.rtstream.settings.InputException;
import org.rtstream.stream.Role;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.TopicOptions;
import org.rtstream.tracking.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description =
        "Run the daemon: counts in through Kafka or HTTP; estimates, forecasts and alerts out.")
public final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where the stores and the embedded broker's log lie (default rtstream-data).")
  Path data = Path.of("rtstream-data");

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The HTTP port (default 8080); 0 picks a free one.")
  int port = Instance.DEFAULT_PORT;

  @Option(
      names = {"--bind", "--host"},
      paramLabel = "ADDRESS",
      description = "The HTTP address (default 127.0.0.1). On any other, writes need a token.")
  String bind = "127.0.0.1";

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "The embedded broker's port (default 9092); 0 picks a free one.")
  @Nullable Integer kafkaPort;

  @Mixin KafkaFlags kafka = new KafkaFlags();

  @Option(
      names = "--replication-factor",
      paramLabel = "N",
      description =
          "The replicas of the topics that it creates (default 3, or as many as there are"
              + " brokers).")
  @Nullable Integer replicas;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description =
          "The partitions of the topics that it creates (default 6); so many filters can share the"
              + " work.")
  @Nullable Integer partitions;

  @Option(
      names = "--roles",
      paramLabel = "ROLE",
      split = ",",
      description = "Any of filter, smoother and web (default all).")
  @Nullable Set<Role> roles;

  @Mixin SettingsFlags settings = new SettingsFlags();

  @Override
  public Integer call() throws InterruptedException {
    Logs.configure(spec);
    PrintWriter err = spec.commandLine().getErr();
    Configuration configuration = settings.load();
    SettingsWatcher watcher = new SettingsWatcher(settings);
    Cluster cluster = kafka.cluster();
    if (cluster != null && kafkaPort != null) {
      throw new InputException(
          "--kafka-port is for the embedded broker, and --bootstrap-servers for an outside cluster;"
              + " give one");
    }
    var plan =
        new Instance.Plan(
            data,
            address(),
            port,
            cluster,
            requireNonNullElse(kafkaPort, Instance.DEFAULT_KAFKA_PORT),
            kafka.prefix,
            new TopicOptions(replicas, partitions),
            requireNonNullElse(roles, EnumSet.allOf(Role.class)));
    try (Shutdown shutdown = new Shutdown()) {
      try (Instance instance = new Instance(plan, configuration, err)) {
        instance.awaitReady(shutdown);
        if (!shutdown.requested()) {
          err.println(
              "rtstream is ready at "
                  + instance.web().url()
                  + " with Kafka at "
                  + instance.cluster().servers());
        }
        instance.await(
            shutdown,
            () -> {
              watcher.look(
                  System.currentTimeMillis(), instance::reconfigure, instance.daemon().health());
              return false;
            });
      }
      err.println("rtstream has stopped");
    }
    return 0;
  }

  private InetAddress address() {
    try {
      return InetAddress.getAllByName(bind)[0];
    } catch (UnknownHostException e) {
      throw new InputException(
          "--bind is \"" + bind + "\"; it must be an address of this machine", e);
    }
  }
}

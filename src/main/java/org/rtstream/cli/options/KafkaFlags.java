package org.rtstream.cli.options;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.InputException;
import org.rtstream.stream.kafka.Cluster;
import picocli.CommandLine.Option;

/** How to reach an outside Kafka cluster. */
public final class KafkaFlags {
  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "A Kafka cluster's brokers, separated by commas.")
  @Nullable String servers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, such as those for SASL and TLS.")
  @Nullable Path config;

  @Option(
      names = "--topic-prefix",
      paramLabel = "NAME",
      description = "What the topics' names begin with (default rt).")
  public String prefix = "rt";

  /** The outside cluster, or null if none is named. */
  public @Nullable Cluster cluster() {
    Cluster.checkedPrefix(prefix);
    Properties client = new Properties();
    if (config != null) {
      try (Reader file = Files.newBufferedReader(config)) {
        client.load(file);
      } catch (IOException | IllegalArgumentException e) {
        throw new InputException(
            config
                + ": "
                + (Files.exists(config)
                    ? "it cannot be read as a properties file"
                    : "there is no such file"),
            e);
      }
    }
    String named = servers != null ? servers : client.getProperty("bootstrap.servers");
    if (named == null && config != null) {
      throw new InputException("--kafka-config is for an outside cluster; add --bootstrap-servers");
    }
    return named == null ? null : new Cluster(named, client, prefix);
  }
}

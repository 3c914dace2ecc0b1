package org.rtstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.rtstream.cli.daemon.Instance;
import org.rtstream.cli.options.SettingsFile;
import org.rtstream.stream.Daemon;
import org.rtstream.stream.Role;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.TopicOptions;
import org.rtstream.stream.wire.Topic;
import org.rtstream.testing.Api;
import org.rtstream.testing.Cli;
import org.rtstream.testing.Scratch;
import org.rtstream.testing.TestKafka;
import org.rtstream.tracking.Configuration;
import org.rtstream.web.WebServer;

/** A whole daemon in this JVM, on a free port and on its own topics of the shared broker. */
public final class TestDaemon implements AutoCloseable {
  public static final String NO_SMOOTHER = "smoother: {enabled: false}\n";

  private final Instance instance;
  private final Instance.Plan plan;
  private final Path settings;
  private boolean closed;

  private TestDaemon(Instance.Plan plan, String yaml) {
    this.plan = plan;
    settings = Scratch.file("settings.yaml", yaml);
    instance =
        new Instance(
            plan,
            Configuration.of(SettingsFile.read(settings)),
            new PrintWriter(Writer.nullWriter()));
    eventually(() -> assertThat(instance.daemon().obstacles()).isEmpty());
  }

  /** Returns once it is ready, with every role and these settings. */
  public static TestDaemon start(String yaml) {
    return start(yaml, TestKafka.newPrefix(), Role.values());
  }

  /** Instances with the same prefix work together. */
  public static TestDaemon start(String yaml, String prefix, Role... roles) {
    Cluster cluster = new Cluster(TestKafka.servers(), new Properties(), prefix);
    return start(yaml, Scratch.folder(), cluster, prefix, TopicOptions.DEFAULT, roles);
  }

  /** Without a cluster, it runs the broker in its data directory. */
  public static TestDaemon start(
      String yaml, Path data, Cluster cluster, String prefix, TopicOptions topics, Role... roles) {
    return new TestDaemon(
        new Instance.Plan(
            data, InetAddress.getLoopbackAddress(), 0, cluster, 0, prefix, topics, Set.of(roles)),
        yaml);
  }

  /** Puts other settings in force, as a changed file would. */
  public void reconfigure(String yaml) throws IOException {
    Files.writeString(settings, yaml);
    instance.reconfigure(Configuration.of(SettingsFile.read(settings)));
  }

  public Cluster cluster() {
    return instance.cluster();
  }

  /** Stops this one, and starts another on its topics and its data directory. */
  public TestDaemon restart(String yaml) {
    close();
    return new TestDaemon(plan, yaml);
  }

  public Api api() {
    return new Api(instance.web().url());
  }

  public WebServer web() {
    return instance.web();
  }

  public Daemon daemon() {
    return instance.daemon();
  }

  public String prefix() {
    return plan.topicPrefix();
  }

  /** Its settings file, to give a command the same. */
  public Path settings() {
    return settings;
  }

  /** Runs {@code estimate} on a feed, with this daemon's settings. */
  public Cli estimate(String feed, Object... flags) {
    return Cli.run(
        Stream.concat(
                Stream.of("estimate", Scratch.file("feed.csv", feed), "--config", settings),
                Stream.of(flags))
            .toArray());
  }

  /** Writes straight to the inbox topic. */
  public void produce(List<String> messages) {
    TestKafka.send(cluster().servers(), instance.cluster().name(Topic.OBSERVATIONS), messages);
  }

  public List<ConsumerRecord<String, String>> records(Topic topic) {
    return TestKafka.read(cluster().servers(), instance.cluster().name(topic));
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      instance.close();
    }
  }
}

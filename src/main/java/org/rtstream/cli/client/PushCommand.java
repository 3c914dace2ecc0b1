package org.rtstream.cli.client;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.daemon.Instance;
import org.rtstream.cli.io.Logs;
import org.rtstream.cli.options.FeedFlags;
import org.rtstream.cli.options.KafkaFlags;
import org.rtstream.cli.options.SettingsFile;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.Inbox;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Span;
import org.rtstream.web.http.WebSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "push", description = "Send files to a daemon. Sending the same again is harmless.")
public final class PushCommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();
  @Mixin FeedFlags feed = new FeedFlags();

  @Option(
      names = "--url",
      paramLabel = "URL",
      description =
          "The daemon's address (default http://127.0.0.1:8080). A token is taken from"
              + " RTSTREAM_TOKEN.")
  @Nullable String url;

  @Mixin KafkaFlags kafka = new KafkaFlags();

  @Option(
      names = "--disease",
      paramLabel = "NAME",
      description = "Select this disease, or name the disease of a file without any.")
  @Nullable String disease;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "YAML settings; their feed section says how to read the files.")
  @Nullable Path config;

  @Override
  public Integer call() throws InterruptedException {
    Logs.configure(spec);
    PrintWriter err = spec.commandLine().getErr();
    Cluster cluster = kafka.cluster();
    if (cluster != null && url != null) {
      throw new InputException("--url and --bootstrap-servers are two ways in; give one");
    }
    Poster poster =
        new Poster(
            requireNonNullElse(url, "http://127.0.0.1:" + Instance.DEFAULT_PORT),
            System.getenv(WebSettings.TOKEN_VARIABLE));
    List<Observation> observations = read(err);
    long series = checkSpans(observations);
    if (cluster == null) {
      poster.send(observations);
    } else {
      cluster.checkInbox();
      try (Inbox inbox = new Inbox(cluster)) {
        inbox.send(observations);
      }
    }
    err.println("Kafka has " + observations.size() + " observations of " + series + " series");
    return 0;
  }

  private List<Observation> read(PrintWriter err) {
    Configuration configuration =
        Configuration.of(config == null ? Map.of() : SettingsFile.read(config));
    FeedOptions options =
        feed.options(configuration.section("feed"), configuration.extraSignals())
            .withKnownRegions(configuration.geography().ids());
    List<Observation> observations = new ArrayList<>();
    feed.read(disease == null ? options : options.withDisease(disease), err, observations::add);
    return observations;
  }

  /** Refuses a mistyped year before anything is sent. Returns the number of series. */
  private static long checkSpans(List<Observation> observations) {
    Map<SeriesKey, LongSummaryStatistics> days = new HashMap<>();
    for (Observation one : observations) {
      var ofSeries = days.computeIfAbsent(one.series(), series -> new LongSummaryStatistics());
      if (!one.withdrawn()) {
        ofSeries.accept(one.date().toEpochDay());
      }
    }
    days.forEach(
        (series, span) -> {
          String fault =
              span.getCount() == 0
                  ? null
                  : Span.fault(
                      LocalDate.ofEpochDay(span.getMin()), LocalDate.ofEpochDay(span.getMax()));
          if (fault != null) {
            throw new InputException(series + ": " + fault);
          }
        });
    return days.size();
  }
}

package org.rtstream.cli.client;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.Logs;
import org.rtstream.cli.io.ProgressMeter;
import org.rtstream.cli.options.FeedFlags;
import org.rtstream.cli.options.KafkaFlags;
import org.rtstream.cli.options.SettingsFile;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.ReadReport;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Section;
import org.rtstream.stream.kafka.Cluster;
import org.rtstream.stream.kafka.Inbox;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.tools.Csv;
import org.rtstream.web.upload.Certainty;
import org.rtstream.web.upload.SentCounts;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "push", description = "Send files to a daemon. Sending the same again is harmless.")
public final class PushCommand implements Callable<Integer> {
  @Spec @Nullable CommandSpec spec;

  @Mixin FeedFlags feed = new FeedFlags();

  @Mixin UrlFlag url = new UrlFlag();

  @Option(
      names = "--dry-run",
      description =
          "Store nothing, and print what would change, with each series' R before and after.")
  boolean dryRun;

  @Option(
      names = "--replace",
      description =
          "Withdraw the stored counts of these series that the files lack; with --from or --to,"
              + " only of those dates.")
  boolean replace;

  @Mixin KafkaFlags kafka = new KafkaFlags();

  @Option(
      names = "--disease",
      paramLabel = "NAME",
      description = "Select this disease, or name the disease of a file without any.")
  @Nullable String disease;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description =
          "YAML settings; their feed section says how to read the files, in place of the daemon's.")
  @Nullable Path config;

  private final SortedMap<SeriesKey, SentCounts> counts = new TreeMap<>();
  private final Map<String, Certainty> forms = new TreeMap<>();
  private long observations;

  @Override
  public Integer call() throws InterruptedException {
    CommandLine command = requireNonNull(spec).commandLine();
    Logs.configure(requireNonNull(spec));
    Cluster cluster = kafka.cluster();
    if (cluster == null) {
      toDaemon(command.getOut(), command.getErr());
    } else {
      toKafka(cluster, command.getErr());
    }
    if (!dryRun) {
      command
          .getErr()
          .println("Kafka has " + observations + " observations of " + counts.size() + " series");
    }
    return 0;
  }

  private void toDaemon(PrintWriter out, PrintWriter err) throws InterruptedException {
    DaemonClient daemon = url.client();
    DaemonFeed standing;
    try {
      standing = DaemonFeed.ask(daemon);
    } catch (IllegalStateException e) {
      // A fault of the file comes first, as it will still be there when the daemon is back.
      read(DaemonFeed.UNKNOWN, err);
      throw e;
    }
    FeedOptions options = read(standing, err);
    PartedWrite write = new PartedWrite(daemon, Messages.MEDIA_TYPE, forms);
    List<JsonNode> rehearsed;
    try (ProgressMeter progress = sending(err)) {
      rehearsed = new FeedSender(write, standing, options, dryRun, replace).send(counts, progress);
    }
    if (!rehearsed.isEmpty()) {
      out.print(Csv.line(rehearsed.get(0).propertyStream().map(Map.Entry::getKey).toList()));
      rehearsed.forEach(
          row -> out.print(Csv.line(row.valueStream().map(cell -> cell.asText("")).toList())));
      out.flush();
    }
    write.report(err);
  }

  private void toKafka(Cluster cluster, PrintWriter err) {
    if (url.url != null) {
      throw new InputException("--url and --bootstrap-servers are two ways in; give one");
    }
    if (dryRun || replace) {
      throw new InputException(
          (dryRun ? "--dry-run" : "--replace")
              + " needs the stored counts, which only a daemon has; give --url");
    }
    read(DaemonFeed.UNKNOWN, err);
    cluster.checkInbox();
    try (ProgressMeter progress = sending(err);
        Inbox inbox = new Inbox(cluster)) {
      List<Observation> batch = new ArrayList<>();
      for (SentCounts series : counts.values()) {
        batch.addAll(series.observations());
        progress.add(1);
        if (batch.size() >= 100_000) {
          inbox.send(batch);
          batch.clear();
        }
      }
      inbox.send(batch);
    }
  }

  private ProgressMeter sending(PrintWriter err) {
    return new ProgressMeter("sending", counts.size(), err);
  }

  /** Reads every file, and refuses a mistyped year before anything is sent. */
  private FeedOptions read(DaemonFeed daemon, PrintWriter err) {
    Configuration own = Configuration.of(config == null ? Map.of() : SettingsFile.read(config));
    Section mapping = own.section("feed");
    if (mapping.keys().isEmpty() && !daemon.feed().isEmpty()) {
      err.println("reading by the daemon's feed settings: " + daemon.feed());
      mapping = Section.of("feed", daemon.feed());
    }
    Set<String> regions = new HashSet<>(daemon.regions());
    regions.addAll(own.geography().ids());
    FeedOptions general =
        feed.options(mapping, own.extraSignals())
            .withKnownRegions(regions)
            .withDiseaseUse(
                FeedOptions.DiseaseUse.ofDaemon(daemon.statesTimings() || own.statesTimings()));
    FeedOptions options = disease == null ? general : general.withDisease(disease);
    Set<String> fields = new HashSet<>();
    List<ReadReport> reports =
        feed.read(options, err, SentCounts.into(counts).andThen(one -> fields.add(one.signal())));
    for (ReadReport report : reports) {
      observations += report.observations();
      Certainty.of(fields, report, options)
          .forEach(
              (field, certainty) ->
                  forms.merge(field, certainty, (a, b) -> a.compareTo(b) < 0 ? a : b));
    }
    counts.forEach(
        (series, sent) -> {
          if (sent.spanFault() != null) {
            throw new InputException(series + ": " + sent.spanFault());
          }
        });
    return options;
  }
}

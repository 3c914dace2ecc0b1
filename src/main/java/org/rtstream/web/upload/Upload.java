package org.rtstream.web.upload;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.FeedReader;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.ReadReport;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.web.http.Parameters;

/** The body of a POST, read into counts and a report. Nothing is sent yet. */
public final class Upload {
  /** The parameters that say what to do with a feed. All others say how to read it. */
  private static final List<String> MODES = List.of("dry_run", "replace");

  private final SortedMap<SeriesKey, SentCounts> series = new TreeMap<>();
  private final Consumer<Observation> sink = SentCounts.into(series);
  private final FeedOptions options;
  private final ReadReport report;
  private final Map<String, Certainty> forms;

  public Upload(Context request, Body body, FeedOptions defaults) throws IOException {
    Parameters given = Parameters.of(request);
    String type = requireNonNullElse(request.header("Content-Type"), "").toLowerCase(Locale.ROOT);
    boolean strict = type.startsWith(Messages.MEDIA_TYPE);
    if (strict) {
      // The dates only bound what a replacement withdraws.
      given.allowOnly(given.flag("replace") ? List.of("dry_run", "replace", "from", "to") : MODES);
    }
    options =
        options(
            given,
            strict ? FeedOptions.defaults().withExtraSignals(defaults.extraSignals()) : defaults);
    try (InputStream in = strict ? body.unpacked() : body.open()) {
      report = strict ? readMessages(in) : FeedReader.read(in, "the body", options, sink);
    } catch (InputException e) {
      // Only the reader can unpack a zip file or a workbook.
      if (String.valueOf(e.getMessage()).contains("bytes once unpacked")) {
        throw new HttpResponseException(413, e.getMessage() + " (service.max-body-mb)");
      }
      throw e;
    } catch (OutOfMemoryError e) {
      series.clear();
      throw new HttpResponseException(
          413, "the body is too large for the daemon's heap; 'rtstream push' sends it in parts");
    }
    Set<String> fields = new HashSet<>();
    series.values().forEach(sent -> fields.addAll(sent.values().fieldNames()));
    forms = strict ? PushHeaders.of(request).forms() : Certainty.of(fields, report, options);
  }

  public SortedMap<SeriesKey, SentCounts> series() {
    return series;
  }

  public ReadReport report() {
    return report;
  }

  public FeedOptions options() {
    return options;
  }

  /** See {@link Certainty#of}. */
  public Map<String, Certainty> forms() {
    return forms;
  }

  private static FeedOptions options(Parameters given, FeedOptions defaults) {
    FeedOptions options =
        given.all("region").isEmpty() ? defaults : defaults.withRegions(List.of());
    for (String name : given.names()) {
      if (name.replace('-', '_').equals("dry_run") && !name.equals("dry_run")) {
        throw new InputException(name + " is not a parameter; did you mean \"dry_run\"?");
      }
      boolean repeats = name.equals("region") || name.equals("column");
      for (String value :
          MODES.contains(name)
              ? List.<String>of()
              : repeats ? given.all(name) : List.of(given.one(name))) {
        options = options.with(name, value);
      }
    }
    return options;
  }

  private ReadReport readMessages(InputStream body) throws IOException {
    Messages messages = new Messages(options.extraSignals());
    LocalDate today = options.today();
    List<ReadReport.Rejection> listed = new ArrayList<>();
    long accepted = 0;
    long observations = 0;
    long rejected = 0;
    long number = 0;
    // Latin-1 hands each line's bytes on unchanged, for the parser to judge.
    BufferedReader lines = new BufferedReader(new InputStreamReader(body, ISO_8859_1));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      number++;
      try {
        if (!line.isBlank()) {
          List<Observation> row = messages.parse(line.getBytes(ISO_8859_1), today);
          row.forEach(sink);
          observations += row.size();
          accepted++;
        }
      } catch (InputException e) {
        if (rejected++ < ReadReport.MAX_LISTED) {
          listed.add(new ReadReport.Rejection(number, String.valueOf(e.getMessage())));
        }
      }
    }
    return new ReadReport(
        List.of("one message a line"), List.of(), accepted, observations, rejected, listed);
  }
}

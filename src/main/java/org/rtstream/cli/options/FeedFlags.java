package org.rtstream.cli.options;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.cli.io.Download;
import org.rtstream.cli.io.ProgressMeter;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.FeedReader;
import org.rtstream.feed.Observation;
import org.rtstream.feed.ReadReport;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Section;
import org.rtstream.tracking.Configuration;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files to read and how to read them, for every command that takes a feed. */
public final class FeedFlags {
  private static final int BAD_ROWS_SHOWN = 5;
  private static final int LONGEST_TIMEOUT = 86_400;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "CSV, TSV, xlsx, Parquet, JSON or JSON Lines, also gzipped or in a zip; an http(s) URL;"
              + " or - for standard input.")
  public List<String> files = new ArrayList<>();

  @Option(
      names = "--column",
      paramLabel = "NAME=HEADER",
      description =
          "Read date, region, age, cases, cases_total, wastewater, site, positives, tests ... from"
              + " this column.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--signal",
      paramLabel = "NAME",
      description =
          "What a file counts, where its headers do not say: cases, deaths_total, ed_visits_percent"
              + " ...")
  @Nullable String signal;

  @Option(
      names = "--region",
      paramLabel = "NAME",
      description = "Select this region (repeatable), or name the region of a file without any.")
  List<String> regions = new ArrayList<>();

  @Option(names = "--from", paramLabel = "DATE", description = "Leave out earlier dates.")
  @Nullable String from;

  @Option(names = "--to", paramLabel = "DATE", description = "Leave out later dates.")
  @Nullable String to;

  @Option(
      names = "--reported-on",
      paramLabel = "DATE",
      description = "The day on which this snapshot was published.")
  @Nullable String reportedOn;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy|ymd",
      description = "How to read 01/02/03, where the file does not show it.")
  @Nullable String dateOrder;

  @Option(
      names = "--weeks",
      paramLabel = "iso|mmwr",
      description = "Whether numbered weeks end on Sunday (iso) or on Saturday (mmwr).")
  @Nullable String weeks;

  @Option(
      names = "--day-one",
      paramLabel = "DATE",
      description = "The date of day 1, for a file with day numbers.")
  @Nullable String dayOne;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where the file does not show it.")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The text encoding, if not UTF-8, UTF-16, Windows-1252 or Shift-JIS.")
  @Nullable String encoding;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet of a workbook, or the file in a zip.")
  @Nullable String sheet;

  @Option(names = "--skip-bad-rows", description = "List bad rows and go on without them.")
  boolean skipBadRows;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long a URL's server may stay silent (default 30).")
  int timeoutSeconds = 30;

  /**
   * Reads every file in turn, and says in a few lines how. Act on the observations only once this
   * has returned: a bad row throws after the good ones have been passed on.
   */
  public List<ReadReport> read(FeedOptions options, PrintWriter err, Consumer<Observation> sink) {
    List<ReadReport> reports = new ArrayList<>();
    long observations =
        readEach(
            options,
            err,
            err,
            sink,
            (name, report) -> {
              reports.add(report);
              err.println(
                  name
                      + ": "
                      + String.join(
                          "; ",
                          report.how().stream()
                              .filter(fact -> !fact.startsWith(ReadReport.UNREAD))
                              .toList()));
              report.warnings().forEach(warning -> err.println(name + ": warning: " + warning));
              if (report.rowsRejected() > 0) {
                String bad = badRows(name, report, BAD_ROWS_SHOWN);
                if (!options.skipBadRows()) {
                  throw new InputException(bad + "\nMend the file, or add --skip-bad-rows.");
                }
                err.println(
                    bad + "\n" + name + ": warning: bad rows skipped: " + report.rowsRejected());
              }
            });
    if (observations == 0) {
      throw noCounts();
    }
    return reports;
  }

  /**
   * Reads every file, hands on its name and report, and returns the number of observations. A long
   * read shows on {@code err}.
   */
  public long readEach(
      FeedOptions options,
      PrintWriter err,
      PrintWriter warnings,
      Consumer<Observation> sink,
      BiConsumer<String, ReadReport> done) {
    if (timeoutSeconds < 1 || timeoutSeconds > LONGEST_TIMEOUT) {
      throw new InputException(
          "timeout is "
              + timeoutSeconds
              + "; it must be from 1 to "
              + LONGEST_TIMEOUT
              + " seconds");
    }
    boolean several = files.size() > 1;
    Overlaps overlaps = new Overlaps();
    List<ReadReport> reports = new ArrayList<>();
    for (String file : files) {
      String name = nameOf(file);
      ReadReport report;
      try (ProgressMeter unused = new ProgressMeter("reading", 0, err)) {
        report =
            several
                ? readOne(
                    file,
                    options.asOneOfSeveral(),
                    sink.andThen(value -> overlaps.add(name, value)))
                : readOne(file, options, sink);
      }
      reports.add(report);
      done.accept(name, report);
    }
    overlaps.warning().ifPresent(warnings::println);
    for (String flag : several ? reports.get(0).idleFlags() : List.<String>of()) {
      if (reports.stream().allMatch(report -> report.idleFlags().contains(flag))) {
        warnings.println("warning: " + ReadReport.noEffect(flag));
      }
    }
    return reports.stream().mapToLong(ReadReport::observations).sum();
  }

  /**
   * The options of a command that runs the model itself, and so knows whether timings were given.
   */
  public FeedOptions options(Configuration configuration) {
    return options(configuration.section("feed"), configuration.extraSignals())
        .withDiseaseUse(
            configuration.statesTimings()
                ? FeedOptions.DiseaseUse.IGNORE
                : FeedOptions.DiseaseUse.NAME_SERIES);
  }

  public static InputException noCounts() {
    return new InputException("no counts were found, or --region, --from and --to leave none");
  }

  /** The {@code feed} settings, overridden by the flags. */
  public FeedOptions options(Section feedSettings, Set<String> extraSignals) {
    FeedOptions options = FeedOptions.from(feedSettings).withExtraSignals(extraSignals);
    for (String column : columns) {
      options = options.with("column", column);
    }
    options = regions.isEmpty() ? options : options.withRegions(regions);
    options = with(options, "signal", signal);
    options = with(options, "from", from);
    options = with(options, "to", to);
    options = with(options, "reported-on", reportedOn);
    options = with(options, "date-order", dateOrder);
    options = with(options, "weeks", weeks);
    options = with(options, "day-one", dayOne);
    options = with(options, "decimal", decimal);
    options = with(options, "encoding", encoding);
    options = with(options, "sheet", sheet);
    return with(options, "skip-bad-rows", skipBadRows ? "true" : null);
  }

  private ReadReport readOne(String file, FeedOptions options, Consumer<Observation> sink) {
    if (file.equals("-")) {
      return FeedReader.read(System.in, nameOf(file), options, sink);
    }
    try (InputStream in =
        Download.isUrl(file)
            ? Download.open(file, Duration.ofSeconds(timeoutSeconds), options.maxBytes())
            : Files.newInputStream(Path.of(file))) {
      return FeedReader.read(in, nameOf(file), options, sink);
    } catch (NoSuchFileException e) {
      throw new InputException(file + ": there is no such file", e);
    } catch (AccessDeniedException e) {
      throw new InputException(file + ": permission to read it is denied", e);
    } catch (IOException e) {
      throw new InputException(nameOf(file) + ": " + e.getMessage(), e);
    }
  }

  public static String nameOf(String file) {
    return file.equals("-") ? "standard input" : Download.isUrl(file) ? Download.shown(file) : file;
  }

  /** Names the first bad rows, one a line. */
  public static String badRows(String name, ReadReport report, int most) {
    List<String> lines = new ArrayList<>();
    for (ReadReport.Rejection row : report.rejected()) {
      if (lines.size() < most) {
        lines.add(name + ", line " + row.line() + ": " + row.reason());
      }
    }
    if (report.rowsRejected() > lines.size()) {
      lines.add("... and " + (report.rowsRejected() - lines.size()) + " more");
    }
    return String.join("\n", lines);
  }

  private static FeedOptions with(FeedOptions options, String name, @Nullable String value) {
    return value == null ? options : options.with(name, value);
  }
}

package org.rtstream.cli.batch;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Scenario;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;
import org.rtstream.tracking.Span;
import org.rtstream.tracking.estimation.Study;
import org.rtstream.tracking.forecasts.Hubverse;
import org.rtstream.tracking.tools.Csv;

/** One file for a forecast hub: its round, its name, and the regions that it lacks. */
final class HubSubmission {
  private final Batch batch;
  private final Hubverse hubverse;
  private final List<Scenario> scenarios;
  private final int days;
  private final String model;
  private final Map<SeriesKey, String> lacking = new ConcurrentHashMap<>();
  private final Set<String> signals = ConcurrentHashMap.newKeySet();

  HubSubmission(
      Configuration configuration,
      Batch batch,
      @Nullable LocalDate reference,
      Map<String, String> targets,
      List<Scenario> scenarios,
      int days,
      PrintWriter err) {
    this.batch = batch;
    this.scenarios = scenarios;
    this.days = days;
    model = configuration.settingsFor(batch.histories().get(0).series()).model();
    LocalDate last =
        batch.histories().stream()
            .map(history -> lastDay(configuration, history))
            .max(Comparator.naturalOrder())
            .orElseThrow();
    if (reference != null && reference.getDayOfWeek() != DayOfWeek.SATURDAY) {
      throw new InputException(
          "--reference-date is "
              + reference
              + ", but a hub's weeks end on a Saturday, such as "
              + Hubverse.roundAfter(reference));
    }
    if (reference != null && !reference.isAfter(last)) {
      err.println(
          "warning: the feed runs to "
              + last
              + ", so weeks from "
              + reference
              + " until then are as reported, and no forecast; --to cuts the feed");
    }
    Set<String> seen = new HashSet<>();
    for (History history : targets.isEmpty() ? List.<History>of() : batch.histories()) {
      if (!seen.add(history.series().region())) {
        throw new InputException(
            "--target would give several diseases of "
                + history.series().region()
                + " one name; choose one with the setting feed.disease");
      }
    }
    hubverse =
        new Hubverse(
            reference != null ? reference : Hubverse.roundAfter(last),
            targets,
            scenarios.size() > 1);
  }

  /** Whether a folder is a team's own in a hub, which takes no other file. */
  static boolean isInHub(Path folder) {
    Path parent = folder.toAbsolutePath().normalize().getParent();
    return parent != null && parent.endsWith("model-output");
  }

  /** The hub's name: the round, the team and the model. A team's own folder gives the last two. */
  Path fileIn(Path folder) {
    Object id =
        isInHub(folder)
            ? folder.toAbsolutePath().normalize().getFileName()
            : "rtstream-" + model.replace('-', '_');
    return folder.resolve(hubverse.reference() + "-" + id + ".csv");
  }

  List<String> columns() {
    return hubverse.columns();
  }

  /** Any thread may call this. */
  String lines(Study study) {
    Set<String> forecast =
        study.forecasts().stream().map(Forecast::signal).collect(Collectors.toSet());
    signals.addAll(forecast);
    Set<String> absent = new TreeSet<>(hubverse.targets().keySet());
    absent.removeAll(forecast);
    if (hubverse.isTooOld(study.outlook())) {
      lacking.put(
          study.series(), "the counts end over " + Hubverse.OLDEST_DAYS + " days before the round");
      return "";
    } else if (forecast.isEmpty()) {
      lacking.put(study.series(), "the counts are too few for a forecast");
    } else if (!absent.isEmpty()) {
      lacking.put(study.series(), "there is no forecast of " + String.join(", ", absent));
    }
    String location = batch.codeOf(study.series().region());
    return scenarios.stream()
        .map(scenario -> Csv.lines(hubverse.rows(study.outlook(), location, scenario, days)))
        .collect(Collectors.joining());
  }

  /** Names every region that lacks rows, and refuses a target that no region has. */
  void conclude(PrintWriter err) {
    if (!signals.isEmpty() && !signals.containsAll(hubverse.targets().keySet())) {
      throw new InputException(
          "--target names "
              + hubverse.targets().keySet()
              + ", but the forecast has "
              + new TreeSet<>(signals));
    }
    batch.failures().keySet().forEach(series -> lacking.put(series, "the run failed"));
    SortedMap<String, List<String>> byReason = new TreeMap<>();
    new TreeMap<>(lacking)
        .forEach(
            (series, reason) -> {
              String code = batch.codeOf(series.region());
              byReason
                  .computeIfAbsent(reason, r -> new ArrayList<>())
                  .add(series + (code.equals(series.region()) ? "" : " (" + code + ")"));
            });
    byReason.forEach(
        (reason, regions) ->
            err.println(
                "warning: the hub's file lacks " + String.join(", ", regions) + ": " + reason));
  }

  /** Counts that are dated by the start of their week reach past their date. */
  private static LocalDate lastDay(Configuration configuration, History history) {
    Counts counts =
        Preparation.counts(configuration.settingsFor(history.series()), Span.usable(history));
    return counts.date(counts.days() - 1);
  }
}

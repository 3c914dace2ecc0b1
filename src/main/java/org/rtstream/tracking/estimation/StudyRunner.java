package org.rtstream.tracking.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Fit;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.Forecast;
import org.rtstream.tracking.History;
import org.rtstream.tracking.HistoryProblems;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.Span;

/** Studies one whole series at once, by any method: the engine without Kafka. */
public final class StudyRunner {
  private final Settings settings;
  private final History history;
  private final SeriesKey series;
  private final Request request;
  private final DoubleConsumer progress;
  private final Counts counts;
  private final Details details = new Details();
  private List<Estimate> estimates = new ArrayList<>();
  private List<Alert> alerts = new ArrayList<>();

  private StudyRunner(
      Settings settings, History history, Request request, DoubleConsumer progress) {
    this.progress = progress;
    this.settings = settings;
    this.history = history;
    this.series = history.series();
    this.request = request;
    this.counts = settings.suitableCounts(history);
  }

  /**
   * Studies a history that is not empty.
   *
   * @throws InputException if the feed does not suit the model, or the request the method
   * @throws ArithmeticException if the maths fails
   */
  public static Study study(Settings settings, History history, Request request) {
    return study(settings, history, request, part -> {});
  }

  /**
   * The same, telling parts of the work as they are done, on any thread. They add up to 1 at most.
   */
  public static Study study(
      Settings settings, History history, Request request, DoubleConsumer progress) {
    StudyRunner runner = new StudyRunner(settings, Span.usable(history), request, progress);
    HistoryProblems.strayDates(history).ifPresent(runner.details::note);
    return runner.assemble(settings.isFilter() ? runner.filter() : runner.smooth());
  }

  private Outlook filter() {
    int lag = Objects.requireNonNullElse(request.lag(), Integer.MAX_VALUE);
    FilterRun pass = new FilterRun(settings, series, counts, null);
    while (!pass.finished()) {
      Alert.State before = pass.alert().state();
      Details recorded = request.withDetails() ? details : null;
      if (request.withAlerts()) {
        pass.step(recorded);
      } else {
        pass.stepWithoutAlert(recorded);
      }
      pass.collect(lag, estimates);
      progress.accept(1.0 / counts.days());
      if (request.withAlerts() && pass.alert().worthAnnouncingAfter(before)) {
        alerts.add(pass.alert());
      }
    }
    pass.filter().conclude(details);
    if (pass.filter().jump()) {
      details.note(Progress.JUMP);
    }
    if ((request.lag() != null || request.withAlerts()) && RealTimeReplay.needed(history, counts)) {
      RealTimeReplay hindsight = RealTimeReplay.replay(settings, history, counts, lag);
      estimates = request.lag() == null ? estimates : hindsight.estimates();
      alerts = request.withAlerts() ? hindsight.alerts() : alerts;
    }
    return pass.outlook();
  }

  private Outlook smooth() {
    if (request.lag() != null) {
      throw new InputException(
          "--lag needs a filter (etkf or enkf); "
              + settings.method()
              + " fits each window whole, with hindsight");
    }
    if (request.withAlerts()) {
      // As in the daemon, alerts come from the filter.
      alerts =
          study(settings.forFilter(), history, new Request(null, true, false, List.of(), 0))
              .alerts();
    }
    List<SmootherWindows.Job> jobs = SmootherWindows.windows(settings, series, counts);
    Fit fit = null;
    for (int i = 0; i < jobs.size(); i++) {
      SmootherWindows.Job job = jobs.get(i);
      boolean last = i == jobs.size() - 1;
      Details own = new Details();
      fit =
          job.fit(request.withDetails() ? own : null, part -> progress.accept(part / jobs.size()));
      estimates.addAll(job.rows(fit));
      LocalDate from = i == 0 ? LocalDate.MIN : job.from();
      LocalDate to = last ? LocalDate.MAX : job.to();
      own.states().stream()
          .filter(s -> !s.date().isBefore(from) && !s.date().isAfter(to))
          .forEach(details::add);
      fit.notes().forEach(details::note);
      if (last) {
        own.parameters().forEach(details::add);
        own.curves().forEach(details::add);
        own.notes().forEach(details::note);
      }
    }
    return new Outlook(series, settings.origin(), counts, Objects.requireNonNull(fit));
  }

  private Study assemble(Outlook outlook) {
    List<Forecast> forecasts = new ArrayList<>();
    request
        .scenarios()
        .forEach(scenario -> forecasts.addAll(outlook.forecast(scenario, request.forecastDays())));
    List<Study.Parameter> parameters = new ArrayList<>();
    for (Details.Parameter parameter : details.parameters()) {
      if (parameter.prior() != null) {
        parameters.add(
            new Study.Parameter(
                series, parameter.name(), "prior", Study.Band.of(parameter.prior())));
      }
      parameters.add(
          new Study.Parameter(
              series, parameter.name(), "posterior", Study.Band.of(parameter.posterior())));
    }
    MinimumCounts evidence = new MinimumCounts(settings, series, counts);
    int daysOfData = evidence.daysOfData();
    if (daysOfData == 0) {
      details.note("not estimated: there is no count above 0");
    } else if (daysOfData < MinimumCounts.DAYS_NEEDED) {
      details.note(
          (evidence.restarted()
                  ? "the days since counts resumed on "
                      + counts.date(counts.days() - daysOfData)
                      + " are not estimated yet: "
                  : "not estimated: ")
              + MinimumCounts.DAYS_NEEDED
              + " days of counts are needed, and there are "
              + daysOfData);
    }
    return new Study(
        settings,
        series,
        estimates,
        alerts,
        forecasts,
        ExcludedReports.addTo(details.states(), settings, history).stream()
            .map(this::state)
            .toList(),
        parameters,
        details.curves().stream().map(Study.Curve::of).toList(),
        details.notes().stream().distinct().toList(),
        outlook);
  }

  private Study.State state(Details.State state) {
    return new Study.State(
        series,
        state.date(),
        state.name(),
        state.age(),
        state.observed(),
        state.flag().label(),
        Study.Band.of(state.value()));
  }
}

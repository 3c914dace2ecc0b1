package org.rtstream.model.variational;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.rtstream.assimilation.variational.SlidingWindow.Window;
import org.rtstream.model.Details;
import org.rtstream.model.Summary;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.variational.MeasurementBuilder.Report;

/**
 * The MRSFE of Nadler et al., equation 22: the mean absolute error of a forecast of the next
 * report, made from the reports before it. The static model is the first window's fit, left to run.
 */
record ForecastErrors(WindowSetup setup) {
  void write(List<Window> fixed, List<Window> hybrid, Details details) {
    Window first = fixed.get(0);
    List<double[]> free = new ArrayList<>(List.of(first.state().mean()));
    for (int time = 0; time < setup.counts().days(); time++) {
      free.add(setup.step().step(time, free.get(time), null));
    }
    for (Gauge gauge : setup.coordinates().spec().gauges()) {
      List<Report> reports =
          setup.reports().stream()
              .filter(report -> report.gauge().equals(gauge) && report.day() >= first.end())
              .toList();
      if (reports.isEmpty()) {
        continue;
      }
      String[] kinds = {"static", "fixed", "hybrid"};
      double[] errors = {
        meanError(reports, report -> setup.expected(report, free.get(report.day() + 1))),
        meanError(reports, report -> forecast(fixed, report)),
        meanError(reports, report -> forecast(hybrid, report))
      };
      for (int i = 0; i < kinds.length; i++) {
        String name = "mrsfe_" + gauge.signal() + "_" + kinds[i];
        details.add(new Details.Parameter(name, null, Summary.exact(errors[i])));
      }
      details.note(
          String.format(
              Locale.ROOT,
              "mean error in forecasting the next report of %s (MRSFE, %d reports from %s): static"
                  + " model %.1f, fixed covariances %.1f, hybrid %.1f",
              gauge.signal(),
              reports.size(),
              setup.counts().date(reports.get(0).day()),
              errors[0],
              errors[1],
              errors[2]));
    }
  }

  /** From the window that ends as the report's day begins. */
  private double forecast(List<Window> windows, Report report) {
    Window window = windows.get(report.day() - windows.get(0).end());
    return setup.expected(report, window.meanAt(setup.step(), report.day() + 1));
  }

  private static double meanError(List<Report> reports, ToDoubleFunction<Report> forecast) {
    return reports.stream()
        .mapToDouble(report -> Math.abs(forecast.applyAsDouble(report) - report.observed()))
        .average()
        .orElseThrow();
  }
}

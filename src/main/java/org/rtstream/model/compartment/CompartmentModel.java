package org.rtstream.model.compartment;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Filter;
import org.rtstream.model.Fit;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.Run;
import org.rtstream.model.compartment.spec.EpidemicStart;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.ModelSpec;

/** Makes a {@link ModelSpec} a model under the ETKF, the EnKF and ESMDA. */
public record CompartmentModel(ModelSpec spec) implements Model {
  private static final int KEPT_DAYS = 56;

  /** A window reaches so far beyond what it speaks for: deaths tell of R a month before. */
  private static final int MARGIN_DAYS = 35;

  @Override
  public List<String> describe() {
    return spec.describe();
  }

  @Override
  public int defaultMembers(Method method) {
    if (method.isFilter()) {
      return 200;
    }
    return spec.origin() == null ? 500 : 5000;
  }

  @Override
  public double defaultInflation() {
    return spec.tuning().inflation();
  }

  @Override
  public boolean observes(String signal) {
    return spec.reads(signal);
  }

  @Override
  public @Nullable String objection(Counts counts) {
    List<String> signals =
        spec.gauges().stream()
            .filter(gauge -> gauge.errors() != null)
            .map(Gauge::signal)
            .distinct()
            .toList();
    if (signals.stream().allMatch(signal -> counts.track(signal) == null)) {
      return Objects.requireNonNullElse(
          spec.objection(counts),
          "it needs " + String.join(" or ", signals) + ", which the feed does not have");
    }
    EpidemicStart origin = spec.origin();
    if (origin != null && counts.day(origin.start()) < -EpidemicStart.LONGEST_LEAD_DAYS) {
      return "its start, %s, is more than a year before the feed's first date, %s"
          .formatted(origin.start(), counts.firstDate());
    }
    if (origin != null && counts.day(origin.start()) >= counts.days()) {
      return "its start, %s, is after the feed's last date".formatted(origin.start());
    }
    return spec.objection(counts);
  }

  @Override
  public Filter filter(Run run) {
    return new CompartmentFilter(spec, run);
  }

  @Override
  public Filter resume(Run run, ByteBuffer saved) {
    return new CompartmentFilter(spec, run).restore(saved);
  }

  @Override
  public List<Window> windows(Counts counts, Method method) {
    int days = counts.days();
    if (spec.origin() != null || days <= KEPT_DAYS + 2 * MARGIN_DAYS) {
      return Model.super.windows(counts, method);
    }
    List<Window> windows = new ArrayList<>();
    int first = -Math.floorMod(counts.firstDate().toEpochDay(), KEPT_DAYS);
    IntStream.iterate(first, from -> from < days, from -> from + KEPT_DAYS)
        .forEach(
            from ->
                windows.add(
                    new Window(
                        Math.max(0, from - MARGIN_DAYS),
                        Math.min(days, from + KEPT_DAYS + MARGIN_DAYS),
                        Math.max(0, from),
                        Math.min(days, from + KEPT_DAYS))));
    return windows;
  }

  @Override
  public Fit fit(Counts window, Run run, @Nullable Details details) {
    Counts counts = spec.regroup(window);
    EpidemicStart origin = spec.origin();
    EsmdaProblem problem =
        origin == null
            ? WindowProblem.of(spec, counts, run)
            : new WholeEpidemicProblem(spec, origin, counts, run.members(), run.seed());
    if (problem == null || problem.data().isEmpty()) {
      return EsmdaFit.NOTHING;
    }
    return new EsmdaFit(spec, counts, problem).fit(run, details);
  }

  @Override
  public Simulation simulate(LocalDate start, int days, long seed) {
    return CompartmentSimulator.simulate(spec, start, days, seed);
  }
}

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

/** Makes a {@link Mechanism} a model under the ETKF, the EnKF and ESMDA. */
public record CompartmentModel(Mechanism mechanism) implements Model {
  private static final int KEPT_DAYS = 56;

  /** A window reaches so far beyond what it speaks for: deaths tell of R a month before. */
  private static final int MARGIN_DAYS = 35;

  @Override
  public List<String> describe() {
    return mechanism.describe();
  }

  @Override
  public int defaultMembers(Method method) {
    if (method.isFilter()) {
      return 200;
    }
    return mechanism.origin() == null ? 500 : 5000;
  }

  @Override
  public double defaultInflation() {
    return mechanism.tuning().inflation();
  }

  @Override
  public boolean observes(String signal) {
    return mechanism.reads(signal);
  }

  @Override
  public @Nullable String objection(Counts counts) {
    List<String> signals =
        mechanism.gauges().stream()
            .filter(gauge -> gauge.errors() != null)
            .map(Gauge::signal)
            .distinct()
            .toList();
    if (signals.stream().allMatch(signal -> counts.track(signal) == null)) {
      return Objects.requireNonNullElse(
          mechanism.objection(counts),
          "it needs " + String.join(" or ", signals) + ", which the feed does not have");
    }
    Origin origin = mechanism.origin();
    if (origin != null && counts.day(origin.start()) < -Origin.LONGEST_LEAD_DAYS) {
      return "its start, %s, is more than a year before the feed's first date, %s"
          .formatted(origin.start(), counts.firstDate());
    }
    if (origin != null && counts.day(origin.start()) >= counts.days()) {
      return "its start, %s, is after the feed's last date".formatted(origin.start());
    }
    return mechanism.objection(counts);
  }

  @Override
  public Filter filter(Run run) {
    return new CompartmentFilter(mechanism, run);
  }

  @Override
  public Filter resume(Run run, ByteBuffer saved) {
    return new CompartmentFilter(mechanism, run).restore(saved);
  }

  @Override
  public List<Window> windows(Counts counts, Method method) {
    int days = counts.days();
    if (mechanism.origin() != null || days <= KEPT_DAYS + 2 * MARGIN_DAYS) {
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
    Counts counts = mechanism.regroup(window);
    Origin origin = mechanism.origin();
    Course course =
        origin == null
            ? WindowCourse.of(mechanism, counts, run)
            : new OriginCourse(mechanism, origin, counts, run.members(), run.seed());
    if (course == null || course.data().isEmpty()) {
      return Smoothing.NOTHING;
    }
    return new Smoothing(mechanism, counts, course).fit(run.seed(), details);
  }

  @Override
  public Simulation simulate(LocalDate start, int days, long seed) {
    return Simulator.simulate(mechanism, start, days, seed);
  }
}

package org.rtstream.model.variational;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Filter;
import org.rtstream.model.Fit;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.Run;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.CompartmentModel;
import org.rtstream.model.compartment.spec.ModelSpec;

/**
 * Makes a {@link ModelSpec} a model under 4D-Var and annealing, and leaves the ensemble methods to
 * {@link CompartmentModel}. The model must have one susceptible compartment, list the newly
 * infected first among the others, and have gauges without ages or delays.
 */
public class VariationalModel implements Model {
  /** A first wave is fitted in one piece. Later windows keep their dates as the history grows. */
  private static final int FIRST_KEPT_DAYS = 224;

  private static final int KEPT_DAYS = 112;

  /** Long enough before to forget the first guess, and after for deaths to tell of infections. */
  private static final int LEAD_DAYS = 84;

  private static final int TRAIL_DAYS = 35;

  /** The members of a variational run are the draws from which it forecasts. */
  private static final int DRAWS = 500;

  private final CompartmentModel ensembles;
  private final VariationalSettings settings;

  public VariationalModel(ModelSpec spec, VariationalSettings settings) {
    ensembles = new CompartmentModel(spec);
    this.settings = settings;
  }

  @Override
  public List<String> describe() {
    return Stream.concat(ensembles.describe().stream(), Stream.of(settings.describe())).toList();
  }

  @Override
  public int defaultMembers(Method method) {
    return variational(method) ? DRAWS : ensembles.defaultMembers(method);
  }

  @Override
  public double defaultInflation() {
    return ensembles.defaultInflation();
  }

  @Override
  public boolean observes(String signal) {
    return ensembles.observes(signal);
  }

  /** The model alone decides, because it may derive what its gauges read. */
  @Override
  public @Nullable String objection(Counts counts) {
    ModelSpec spec = ensembles.spec();
    String lack = spec.objection(counts);
    return lack != null ? lack : overflow(spec, counts);
  }

  @Override
  public Filter filter(Run run) {
    return ensembles.filter(run);
  }

  @Override
  public Filter resume(Run run, ByteBuffer saved) {
    return ensembles.resume(run, saved);
  }

  @Override
  public List<Window> windows(Counts counts, Method method) {
    if (!variational(method)) {
      return ensembles.windows(counts, method);
    }
    List<Window> windows = new ArrayList<>();
    int days = counts.days();
    for (int from = 0; from < days; ) {
      int to = Math.min(days, from + (from == 0 ? FIRST_KEPT_DAYS : KEPT_DAYS));
      windows.add(
          new Window(Math.max(0, from - LEAD_DAYS), Math.min(days, to + TRAIL_DAYS), from, to));
      from = to;
    }
    return windows;
  }

  @Override
  public Fit fit(Counts window, Run run, @Nullable Details details) {
    if (!variational(run.method())) {
      return ensembles.fit(window, run, details);
    }
    WindowSetup setup = setup(window);
    if (setup == null) {
      return PathFit.nothing(List.of());
    }
    return run.method() == Method.ANNEALING
        ? new AnnealingFitting(setup, settings, run).fit(details)
        : new WindowFitting(setup, Objects.requireNonNull(settings.sliding()), run).fit(details);
  }

  @Override
  public Simulation simulate(LocalDate start, int days, long seed) {
    return ensembles.simulate(start, days, seed);
  }

  @Nullable WindowSetup setup(Counts window) {
    return WindowSetup.of(new StateCoordinates(ensembles.spec()), window, settings);
  }

  /** Catches a population that was given in thousands, or for another region. */
  private static @Nullable String overflow(ModelSpec spec, Counts counts) {
    double people = Arrays.stream(spec.diagram().untouchedState()).sum();
    Track cases = spec.regroup(counts).track("cases");
    double most =
        cases == null ? 0 : Arrays.stream(cases.totals()).filter(Double::isFinite).max().orElse(0);
    return most <= people || !spec.reads("cases")
        ? null
        : String.format(
            Locale.ROOT,
            "the feed has %,.0f cases, but the population is set to %,.0f; correct it, or leave it"
                + " out if people are infected more than once",
            most,
            people);
  }

  private static boolean variational(Method method) {
    return method == Method.FOUR_D_VAR || method == Method.ANNEALING;
  }
}

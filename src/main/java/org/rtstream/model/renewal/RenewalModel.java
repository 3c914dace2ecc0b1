package org.rtstream.model.renewal;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.Diseases;
import org.rtstream.model.Filter;
import org.rtstream.model.Fit;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.ModelType;
import org.rtstream.model.Run;
import org.rtstream.model.Timing;
import org.rtstream.model.renewal.observation.SignalModel;
import org.rtstream.settings.Section;
import org.rtstream.signal.Signal;

/** The default model. It needs only a series of counts and a generation time. */
public final class RenewalModel implements Model {
  public static final ModelType TYPE =
      new ModelType(
          "renewal", List.of(Method.ETKF, Method.ENKF, Method.ESMDA), List.of(), RenewalModel::new);

  /** With orthogonal noise, 96 members gain only 1% on the scoreboard. */
  static final int FILTER_MEMBERS = 40;

  /** For the spread that linear steps and a small ensemble lose. From the scoreboards. */
  private static final double INFLATION = 1.002;

  private final RenewalSettings settings;
  private final Timing timing;

  private RenewalModel(Section section, Timing timing) {
    this.settings = RenewalSettings.read(section, timing);
    this.timing = timing;
  }

  @Override
  public List<String> describe() {
    return describe(settings.signals().stream().map(SignalModel::name).toList());
  }

  @Override
  public List<String> describe(List<String> signals) {
    List<String> lines = new ArrayList<>();
    lines.add("generation time: " + timing.describe(Diseases.GENERATION_TIME));
    for (SignalModel model : settings.signals()) {
      if (signals.contains(model.name())
          && (settings.signalsChosen()
              || model.signal() != Signal.ACTIVE
              || !signals.contains("cases"))) {
        lines.add("delay to " + model.name() + ": " + model.description());
      }
    }
    return lines;
  }

  @Override
  public int defaultMembers(Method method) {
    return method == Method.ETKF ? FILTER_MEMBERS : method == Method.ENKF ? 400 : 256;
  }

  @Override
  public double defaultInflation() {
    return INFLATION;
  }

  @Override
  public boolean observes(String signal) {
    return settings.signals().stream().anyMatch(model -> model.name().equals(signal));
  }

  @Override
  public @Nullable String objection(Counts counts) {
    List<String> wanted = settings.signals().stream().map(SignalModel::name).toList();
    return wanted.stream().anyMatch(signal -> counts.track(signal) != null)
        ? null
        : "the renewal model needs one of "
            + String.join(", ", wanted)
            + ", and the feed has none of them";
  }

  @Override
  public Filter filter(Run run) {
    return new RenewalFilter(settings, run, null);
  }

  @Override
  public Filter resume(Run run, ByteBuffer saved) {
    return RenewalFilter.read(settings, run, saved);
  }

  @Override
  public Fit fit(Counts window, Run run, @Nullable Details details) {
    return RenewalFit.of(settings, run, window, details);
  }

  @Override
  public List<Window> windows(Counts counts, Method method) {
    return RenewalFit.windows(settings, counts);
  }

  @Override
  public Simulation simulate(LocalDate start, int days, long seed) {
    return WaveSimulator.simulate(settings, start, days, seed);
  }
}

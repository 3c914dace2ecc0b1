package org.rtstream.model.detection;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.ModelType;
import org.rtstream.model.Timing;
import org.rtstream.model.Track;
import org.rtstream.model.compartment.ode.Rate;
import org.rtstream.model.compartment.spec.Blueprint;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Wording;
import org.rtstream.model.variational.VariationalModel;
import org.rtstream.model.variational.VariationalSettings;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;
import org.rtstream.settings.Spelling;

/** What is measured of the {@link Stages}. */
public final class SeirDetection implements Blueprint.Holder {
  private static final String SILENT = "active_asymptomatic";
  private static final String MILD = "active_mild";
  private static final String SEVERE = "active_severe";

  /** No 4D-Var: its window is shorter than the way from infection to recovery or death. */
  public static final ModelType TYPE =
      new ModelType(
          "seir-detection",
          List.of(Method.ANNEALING, Method.ETKF, Method.ENKF, Method.ESMDA),
          List.of(SILENT, MILD, SEVERE),
          SeirDetection::model);

  /** Whose recoveries and deaths the feed counts. */
  private enum Outcomes {
    DETECTED,
    ALL
  }

  private final Stages stages;
  private final Outcomes outcomes;
  private final List<String> measured;
  private final double mildShare;
  private final Blueprint blueprint;

  private SeirDetection(Section settings, Timing timing) {
    stages = new Stages(settings);
    Tuning tuning = Tuning.read(settings, Tuning.STANDARD);
    outcomes = settings.choice("outcomes", Outcomes.DETECTED);
    List<String> given = settings.texts("measured");
    measured = given.isEmpty() ? List.of("cases", "active", "recovered", "deaths") : given;
    mildShare = settings.number("mild-share-of-active", 0.6, Range.SHARE);
    if (stages.wanes && outcomes == Outcomes.ALL && tuning.compare() != Tuning.Compare.TOTALS) {
      settings.reject(
          "outcomes",
          "is all and immune-share is below 1, so the recovered total can fall; set compare to"
              + " totals");
    }
    List<Gauge> gauges = readGauges(settings);
    blueprint =
        new Blueprint(stages.diagram, stages.unknowns(), gauges, tuning, description(timing));
  }

  private static Model model(Section settings, Timing timing) {
    SeirDetection spec = new SeirDetection(settings, timing);
    PaperTwin twin = PaperTwin.read(settings, spec.stages, spec.gauges());
    return new VariationalModel(spec, VariationalSettings.withoutWindow(settings)) {
      @Override
      public Simulation simulate(LocalDate start, int days, long seed) {
        return twin == null ? super.simulate(start, days, seed) : twin.simulate(start, days, seed);
      }
    };
  }

  private List<Gauge> readGauges(Section settings) {
    Map<String, String> sums = new LinkedHashMap<>();
    sums.put("cases", "cases");
    sums.put("active", "As_det Sym_det Sys_det H1_det H2_det H3_det C2_det C3_det");
    sums.put(MILD, "Sym_det");
    sums.put(SEVERE, "Sys_det");
    sums.put("recovered", outcomes == Outcomes.ALL ? "R" : "recovered");
    sums.put("deaths", outcomes == Outcomes.ALL ? "D" : "deaths");
    sums.put("hospitalized", "H1_det H2_det H3_det C2_det C3_det");
    sums.put("icu", "C2_det C3_det");
    sums.put(SILENT, "As_det");
    for (String signal : measured) {
      if (!sums.containsKey(signal)) {
        settings.reject(
            "measured", "has \"" + signal + "\"; " + Spelling.hint(signal, sums.keySet()));
      }
    }
    double relative = settings.number("relative-error", 0.05, Range.between(1e-5, 2));
    Section least = settings.section("least-error");
    List<Gauge> all = new ArrayList<>();
    sums.forEach(
        (signal, names) -> {
          var errors =
              new Gauge.Errors(
                  relative, least.number(signal, 4, Range.atLeast(0.1)), Double.MAX_VALUE);
          boolean used = measured.contains(signal);
          if (used || !signal.startsWith("active_")) {
            Gauge gauge = Gauge.of(signal, Track.ALL_AGES, stages.sum(names, Rate.ONE));
            all.add(gauge.withErrors(used ? errors : null));
          }
        });
    return List.copyOf(all);
  }

  @Override
  public Blueprint blueprint() {
    return blueprint;
  }

  private List<String> description(Timing timing) {
    List<String> lines = new ArrayList<>(List.of(Wording.population(stages.people)));
    lines.add(
        "measured where the feed has them: "
            + String.join(", ", measured)
            + "; recoveries and deaths are those of "
            + (outcomes == Outcomes.ALL ? "all infections" : "detected cases"));
    lines.add(stages.describe());
    lines.addAll(Wording.timing(stages.diagram, timing));
    return lines;
  }

  /** Active cases follow from the totals, and their parts from the settings, until reported. */
  @Override
  public Counts regroup(Counts counts) {
    Counts whole = counts;
    Track cases = counts.track("cases");
    Track recovered = counts.track("recovered");
    Track deaths = counts.track("deaths");
    double[] levels = new double[counts.days()];
    if (cases != null && recovered != null && deaths != null) {
      Arrays.setAll(levels, d -> cases.totals()[d] - recovered.totals()[d] - deaths.totals()[d]);
      whole = untilReported(whole, "active", levels, 1);
    }
    Track active = whole.track("active");
    if (active != null) {
      whole = untilReported(whole, MILD, active.values(), mildShare);
      whole = untilReported(whole, SEVERE, active.values(), 1 - mildShare);
    }
    return whole;
  }

  /** Active cases also count where only their parts are measured, which may come from them. */
  @Override
  public boolean reads(String signal) {
    return measured.contains(signal) || signal.equals("active");
  }

  @Override
  public @Nullable String objection(Counts counts) {
    Counts whole = regroup(counts);
    List<String> missing = measured.stream().filter(s -> whole.track(s) == null).toList();
    return measured.size() - missing.size() >= Math.min(2, measured.size())
        ? null
        : "seir-detection needs at least two of the signals that it measures ("
            + String.join(", ", measured)
            + "), and the feed lacks "
            + String.join(", ", missing);
  }

  private static Counts untilReported(Counts counts, String signal, double[] whole, double share) {
    Track own = counts.track(signal);
    double[] levels = new double[counts.days()];
    boolean reported = false;
    for (int day = 0; day < levels.length; day++) {
      reported |= own != null && own.reported(day);
      levels[day] = own != null && reported ? own.values()[day] : share * whole[day];
    }
    List<Track> tracks = new ArrayList<>(counts.tracks());
    tracks.removeIf(track -> track.signal().equals(signal));
    tracks.add(Track.daily(signal, Track.ALL_AGES, levels));
    return new Counts(counts.firstDate(), counts.days(), tracks);
  }
}

package org.rtstream.model.renewal.bank;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.Analysis;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;
import org.rtstream.model.Run;
import org.rtstream.model.renewal.ensemble.OrthogonalNoise;
import org.rtstream.model.renewal.ensemble.ProcessNoise;
import org.rtstream.model.renewal.ensemble.PseudoObservation;
import org.rtstream.model.renewal.ensemble.RankOneUpdate;
import org.rtstream.model.renewal.ensemble.StateReader;
import org.rtstream.model.renewal.ensemble.StateWriter;
import org.rtstream.model.renewal.ensemble.Variable;
import org.rtstream.model.renewal.latent.LatentSettings;
import org.rtstream.model.renewal.latent.LatentState;
import org.rtstream.model.renewal.observation.Interpretation;
import org.rtstream.model.renewal.observation.SignalModel;
import org.rtstream.model.renewal.observation.SignalState;

/** One ensemble filter of the bank: an account of the epidemic and its reports, with a weight. */
public final class Hypothesis {
  static final int NO_SIGNAL = -1;

  private final LatentState latent;
  private final List<SignalState> signals;

  /** The index of its regime. */
  int regime;

  double weight;

  /** Its weight at the end of yesterday, of the day before, and so on. */
  double[] earlierWeights;

  /** For how many more days it is kept apart from its regime's own filter; 0 for that one. */
  int trialDays;

  /** The signal in which it assumes a level shift that no report has been flagged with yet. */
  int unflaggedShift = NO_SIGNAL;

  /** Whether it foresaw the last report much better than the leader did. */
  boolean gaining;

  /** What it has done, newest first; kept only for the smoother. */
  @Nullable Lineage lineage;

  private int drawn;
  private @Nullable OrthogonalNoise noise;

  Hypothesis(LatentState latent, List<SignalState> signals, int regime, int drawn, int memoryDays) {
    this.latent = latent;
    this.signals = new ArrayList<>(signals);
    this.regime = regime;
    this.drawn = drawn;
    earlierWeights = new double[memoryDays];
  }

  public LatentState latent() {
    return latent;
  }

  public List<SignalState> signals() {
    return signals;
  }

  public double weight() {
    return weight;
  }

  public boolean onTrial() {
    return trialDays > 0;
  }

  public @Nullable Lineage lineage() {
    return lineage;
  }

  /** A twin with no weight yet. */
  Hypothesis branch(int branchRegime) {
    Hypothesis twin =
        new Hypothesis(
            latent.copy(),
            signals.stream().map(signal -> signal.map(Variable::copy)).toList(),
            branchRegime,
            drawn(),
            earlierWeights.length);
    twin.lineage = lineage;
    return twin;
  }

  /** Takes over the weights of one that is dropped. */
  void absorb(Hypothesis other) {
    weight += other.weight;
    Vectors.addScaled(earlierWeights, 1, other.earlierWeights);
  }

  /** Noise that is uncorrelated with the ensemble as it now stands. */
  ProcessNoise noise(Run run, long epochDay) {
    List<Variable> leading = new ArrayList<>();
    latent.addLeadingVariables(leading, run.population() > 0);
    if (signals.size() > 1) {
      signals.forEach(signal -> signal.addLeadingVariables(leading));
    }
    noise = new OrthogonalNoise(run.seed(), run.members(), epochDay, drawn(), leading);
    return noise;
  }

  /** Updates the ensemble by a report of one of its signals. */
  void assimilate(int signal, Interpretation report, Analysis analysis, RandomStream random) {
    PseudoObservation observation = report.pseudoObservation();
    RankOneUpdate update = observation.update(report.predicted(), analysis, random);
    latent.apply(update);
    signals.forEach(one -> one.apply(update));
    signals.get(signal).hold(0, new double[0]);
    if (lineage != null) {
      lineage = new Lineage(lineage, new Lineage.Seen(signal, report.operator(), observation));
    }
  }

  /** Keeps infections in units of the first signal, since their size sets the demographic noise. */
  double restoreScale(SignalModel first) {
    double excess = signals.get(0).ascertainment().mean() - Math.log(first.typicalAscertainment());
    if (excess != 0) {
      latent.rescale(excess);
      signals.forEach(signal -> signal.ascertainment().shift(-excess));
    }
    return excess;
  }

  boolean holdsCounts() {
    for (SignalState signal : signals) {
      if (signal.heldDays() > 0) {
        return true;
      }
    }
    return false;
  }

  private int drawn() {
    return noise == null ? drawn : noise.drawn();
  }

  void write(StateWriter out) {
    out.numbers(signals.size());
    signals.forEach(signal -> signal.write(out));
    latent.write(out);
    out.numbers(regime, drawn(), weight, trialDays, unflaggedShift).array(earlierWeights);
  }

  static Hypothesis read(LatentSettings settings, StateReader in) {
    List<SignalState> signals =
        Stream.generate(() -> SignalState.read(in)).limit(in.integer()).toList();
    Hypothesis read =
        new Hypothesis(LatentState.read(settings, in), signals, in.integer(), in.integer(), 0);
    read.weight = in.number();
    read.trialDays = in.integer();
    read.unflaggedShift = in.integer();
    read.earlierWeights = in.array();
    return read;
  }
}

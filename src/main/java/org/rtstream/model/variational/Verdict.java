package org.rtstream.model.variational;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.rtstream.assimilation.variational.Annealing;
import org.rtstream.assimilation.variational.Gaussian;
import org.rtstream.model.Summary;

/**
 * Says whether the measurements determine the unknowns.
 *
 * <p>A plateau is the test of Armstrong et al., and it is not enough: leaving out a measurement can
 * only lower the least cost, so a good optimiser reaches a plateau with too few of them. The starts
 * must also agree, the path must fit, and the data must narrow each constant.
 */
record Verdict(Setup setup, Annealing.Result result, Gaussian first) {
  /** Costs that differ by less than this, or by a hundredth, are equally good. */
  private static final double SAME_COST = 2;

  /** The reports may be off by twice their stated errors. */
  private static final double WORST_MISFIT = 4;

  /** A constant is determined if the data cut the sd of its prior to this share. */
  private static final double NARROWED = 0.25;

  List<String> sentences() {
    Annealing.Start best = result.best();
    int starts = result.starts().size();
    double limit = best.cost() + Math.max(SAME_COST, best.cost() / 100);
    long agreeing = result.starts().stream().filter(start -> start.cost() <= limit).count();
    List<String> doubts = new ArrayList<>();
    if (!best.plateau()) {
      doubts.add("the cost is still rising, so no R is given (more annealing steps may help)");
    }
    if (starts > 1 && agreeing == 1) {
      doubts.add("no second start found the lowest cost (more starts may help)");
    }
    if (best.misfit() > WORST_MISFIT) {
      doubts.add("the model cannot follow the reports within their errors");
    }
    List<String> sentences = new ArrayList<>();
    sentences.add(
        String.format(
            Locale.ROOT,
            "annealing from %s to %s: %s at a cost of %.1f, reached by %d of %d starts; the reports"
                + " are off by %.2f times their errors",
            setup.counts().firstDate(),
            setup.counts().date(setup.counts().days() - 1),
            best.plateau() ? "a plateau" : "no plateau",
            best.cost(),
            agreeing,
            starts,
            Math.sqrt(best.misfit())));
    Coordinates coordinates = setup.coordinates();
    for (int i = coordinates.changing(); i < coordinates.size(); i++) {
      Scale scale = coordinates.scales().get(i - coordinates.firstUnknown());
      String name = scale.unknown().parameter().name();
      Summary value = scale.summary(first.mean()[i], first.sd(i));
      sentences.add(
          String.format(
              Locale.ROOT,
              "%s is %.3f (95%% interval %.3f to %.3f)",
              name,
              value.q50(),
              value.q025(),
              value.q975()));
      if (first.sd(i) > NARROWED * scale.priorSd()) {
        doubts.add(name + " rests largely on its prior");
      }
    }
    sentences.add(
        doubts.isEmpty()
            ? "verdict: the measurements determine the unknowns, if the model is right"
            : "verdict: the measurements do not determine the unknowns: "
                + String.join("; ", doubts));
    return sentences;
  }
}

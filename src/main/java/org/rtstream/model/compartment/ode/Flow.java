package org.rtstream.model.compartment.ode;

import java.util.BitSet;
import java.util.List;

/**
 * An arrow in a diagram. It carries rate · from people a day, or for an infection rate · from · Σ
 * weight · source.
 *
 * @param sources who infects; empty unless it is an infection
 * @param tallies those that count the people who pass
 */
public record Flow(
    Compartment from, Compartment to, Rate rate, List<Source> sources, List<Compartment> tallies) {
  /** An infectious compartment, and how much each person in it counts. */
  public record Source(Compartment compartment, Rate weight) {}

  public boolean infection() {
    return !sources.isEmpty();
  }

  /** If this flow changes a marked compartment, marks those that decide how much it carries. */
  void markUpstream(BitSet marked) {
    boolean matters = marked.get(from.index()) || marked.get(to.index());
    for (Compartment tally : tallies) {
      matters |= marked.get(tally.index());
    }
    if (matters) {
      marked.set(from.index());
      for (Source source : sources) {
        marked.set(source.compartment().index());
      }
    }
  }

  /** Σ weight · source, or 1 if it is no infection. */
  double exposure(double[] state, double[] parameters) {
    double sum = infection() ? 0 : 1;
    for (Source source : sources) {
      sum += source.weight().value(parameters) * state[source.compartment().index()];
    }
    return sum;
  }
}

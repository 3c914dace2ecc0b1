package org.rtstream.model.compartment.ode;

/**
 * A box in a diagram. Its size is a number of people.
 *
 * @param age an age group, or {@code all}
 * @param index its place in a state
 * @param people its size before the epidemic: above 0 for the susceptible, and 0 for all others
 * @param tally whether it only counts those who pass along some flows, and holds nobody
 */
public record Compartment(String name, String age, int index, double people, boolean tally) {
  public boolean susceptible() {
    return people > 0;
  }

  /** This compartment as a source of infection. */
  public Flow.Source weighted(Rate weight) {
    return new Flow.Source(this, weight);
  }

  public Flow.Source weighted(double weight) {
    return weighted(Rate.of(weight));
  }
}

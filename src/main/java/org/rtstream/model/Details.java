package org.rtstream.model;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what a run knows beyond R. Runs that are given none skip that work. */
public final class Details {
  /**
   * A compartment, or a signal's fit, on one day.
   *
   * @param name a signal's name, for a fit; then {@code observed} is on the same footing as {@code
   *     value}
   * @param age an age group, or {@code all}
   * @param observed NaN for a hidden state, or a day with no report
   */
  public record State(
      LocalDate date, String name, String age, Summary value, double observed, ReportFlag flag) {}

  /** A constant of the model, before and after the data. */
  public record Parameter(String name, @Nullable Summary prior, Summary posterior) {}

  /** One line in a diagnostic chart, such as the cost against the annealing step. */
  public record Curve(
      String chart, String axisX, String axisY, String label, double[] x, double[] y) {}

  private final List<State> states = new ArrayList<>();
  private final List<Parameter> parameters = new ArrayList<>();
  private final List<Curve> curves = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  public void add(State state) {
    states.add(state);
  }

  public void add(Parameter parameter) {
    parameters.add(parameter);
  }

  public void add(Curve curve) {
    curves.add(curve);
  }

  /** A sentence for the user, such as a verdict on the fit. */
  public void note(String sentence) {
    notes.add(sentence);
  }

  public List<State> states() {
    return List.copyOf(states);
  }

  public List<Parameter> parameters() {
    return List.copyOf(parameters);
  }

  public List<Curve> curves() {
    return List.copyOf(curves);
  }

  public List<String> notes() {
    return List.copyOf(notes);
  }
}

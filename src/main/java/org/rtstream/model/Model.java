package org.rtstream.model;

import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An epidemic model with its settings. It is immutable and shared between threads, and all that it
 * returns is a pure function of the arguments. Days are counted from the first of the {@link
 * Counts}.
 */
public interface Model {
  /** The values in use, a line each, to be shown with every result. A default is called one. */
  List<String> describe();

  /** The same, leaving out what does not concern a feed with these signals. */
  default List<String> describe(List<String> signals) {
    return describe();
  }

  int defaultMembers(Method method);

  /** The multiplicative inflation where the settings name none. */
  default double defaultInflation() {
    return 1;
  }

  /** Whether the counts of a signal are evidence for R. Too few of them give no trend. */
  default boolean observes(String signal) {
    return true;
  }

  /** Says what the feed lacks for this model, or returns null if it will do. */
  @Nullable String objection(Counts counts);

  /** A filter that has seen no day yet. */
  Filter filter(Run run);

  /** A filter that goes on, to the last bit, from where {@link Filter#toBytes} left one. */
  Filter resume(Run run, ByteBuffer saved);

  /**
   * How a window method splits the history. The kept parts tile it in order, and should be anchored
   * to dates, so that a new day changes only the last windows.
   */
  default List<Window> windows(Counts counts, Method method) {
    return List.of(new Window(0, counts.days(), 0, counts.days()));
  }

  /** Fits one window, given as counts of its own, by a method that is no filter. */
  Fit fit(Counts window, Run run, @Nullable Details details);

  /** An epidemic with a known R, as this model would have it reported. */
  Simulation simulate(LocalDate start, int days, long seed);

  /** A fit sees days [from, to), and speaks for days [keepFrom, keepTo). */
  record Window(int from, int to, int keepFrom, int keepTo) {}

  /** A feed, and the true effective R on each of its days. */
  record Simulation(Counts counts, double[] r) {}
}

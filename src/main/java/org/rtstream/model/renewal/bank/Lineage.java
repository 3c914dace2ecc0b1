package org.rtstream.model.renewal.bank;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.renewal.ensemble.PseudoObservation;
import org.rtstream.model.renewal.latent.LatentState;
import org.rtstream.model.renewal.observation.ObservationOperator;

/** What a hypothesis and its ancestors have done, newest first: the smoother's record. */
public record Lineage(@Nullable Lineage earlier, Event event) {
  /** One thing that happened to a hypothesis. */
  public sealed interface Event {}

  /** It was drawn from a prior. */
  public record Opened(LatentState.Prior prior) implements Event {}

  /** It assimilated a report. */
  public record Seen(int signal, ObservationOperator operator, PseudoObservation observation)
      implements Event {}

  /** It assumed a change point, so many days back and of about this size. */
  public record Changed(int signal, ChangePoint kind, int daysAgo, double size, double sd)
      implements Event {}

  /**
   * It ended a day, with these means by age.
   *
   * @param rescaled what was then added to all log infections
   */
  public record Ended(double[] logR, double[] incidence, double[] ascertainment, double rescaled)
      implements Event {}

  /** The events from the first on. */
  public List<Event> events() {
    List<Event> events = new ArrayList<>();
    for (Lineage node = this; node != null; node = node.earlier) {
      events.add(node.event);
    }
    Collections.reverse(events);
    return events;
  }
}

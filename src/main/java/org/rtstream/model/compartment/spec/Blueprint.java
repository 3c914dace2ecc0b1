package org.rtstream.model.compartment.spec;

import java.util.List;
import org.rtstream.model.compartment.ode.Diagram;

/** The parts of a {@link ModelSpec} that are settled once its settings are read. */
public record Blueprint(
    Diagram diagram,
    List<Unknown> unknowns,
    List<Gauge> gauges,
    Tuning tuning,
    List<String> description) {
  public Blueprint {
    unknowns = List.copyOf(unknowns);
    gauges = List.copyOf(gauges);
    description = List.copyOf(description);
  }

  /** A model that keeps those parts in a blueprint. */
  public interface Holder extends ModelSpec {
    Blueprint blueprint();

    @Override
    default Diagram diagram() {
      return blueprint().diagram();
    }

    @Override
    default List<Unknown> unknowns() {
      return blueprint().unknowns();
    }

    @Override
    default List<Gauge> gauges() {
      return blueprint().gauges();
    }

    @Override
    default Tuning tuning() {
      return blueprint().tuning();
    }

    @Override
    default List<String> describe() {
      return blueprint().description();
    }
  }
}

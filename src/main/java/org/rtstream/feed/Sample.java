package org.rtstream.feed;

import org.jspecify.annotations.Nullable;
import org.rtstream.signal.Signal;

/**
 * Where a wastewater value comes from. Values of different samples stand side by side, as those of
 * age groups do, so an {@link Observation} keeps its sample in the place of its age.
 *
 * @param site empty where the feed names none; likewise the laboratory and the gene target
 */
public record Sample(String site, String lab, String target) {
  /** No name may hold a control character. */
  private static final String SEPARATOR = "\u001f";

  /** The sample of an observation of wastewater or of one of its companions; else null. */
  public static @Nullable Sample of(Observation observation) {
    return Signal.ofField(observation.signal()) == Signal.WASTEWATER
        ? ofGroup(observation.age())
        : null;
  }

  /** Undoes {@link #group}. */
  public static Sample ofGroup(String group) {
    String[] parts = group.split(SEPARATOR, -1);
    return parts.length == 3
        ? new Sample(parts[0], parts[1], parts[2])
        : new Sample(group.equals(Observation.ALL_AGES) ? "" : group, "", "");
  }

  /** What stands for the sample in {@link Observation#age}. */
  public String group() {
    if (!lab.isEmpty() || !target.isEmpty()) {
      return String.join(SEPARATOR, site, lab, target);
    }
    return site.isEmpty() ? Observation.ALL_AGES : site;
  }

  /** The name in results, such as {@code Seafield (SEPA)}. Gene targets share one. */
  public String label() {
    if (lab.isEmpty()) {
      return site.isEmpty() ? Observation.ALL_AGES : site;
    }
    return site.isEmpty() ? lab : site + " (" + lab + ")";
  }
}

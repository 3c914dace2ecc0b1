package org.rtstream.tracking.geography;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Phrases;
import org.rtstream.settings.Spelling;
import org.rtstream.tracking.format.Fingerprint;

/**
 * Regions inside regions. It is immutable, and answers for any id: a region that it lacks has no
 * parent, no children and no population. A parent needs no entry of its own.
 */
public final class Geography {
  public static final Geography NONE = new Geography(List.of());

  private static final int NAMES_SHOWN = 5;

  private final SortedMap<String, Region> regions = new TreeMap<>();
  private final SortedMap<String, List<String>> children = new TreeMap<>();
  private final Set<String> unlisted = new HashSet<>();
  private final Map<String, Region> completed = new HashMap<>();
  private final String version;

  /**
   * Links the regions, in whatever order they come.
   *
   * @throws InputException naming a region that is repeated, or is its own ancestor
   */
  public Geography(List<Region> listed) {
    for (Region region : listed) {
      if (regions.put(region.id(), region) != null) {
        throw new InputException("the region \"" + region.id() + "\" is listed twice");
      }
    }
    for (Region region : List.copyOf(regions.values())) {
      String parent = region.parent();
      if (parent != null) {
        children.computeIfAbsent(parent, p -> new ArrayList<>()).add(region.id());
        if (regions.putIfAbsent(parent, Region.named(parent)) == null) {
          unlisted.add(parent);
        }
      }
    }
    regions.keySet().forEach(this::refuseCycle);
    regions.values().forEach(region -> completed.put(region.id(), complete(region)));
    version = Fingerprint.hex(regions.values().toString(), 16);
  }

  public boolean isEmpty() {
    return regions.isEmpty();
  }

  /** Every region, parents without an entry included, in order. */
  public Set<String> ids() {
    return Collections.unmodifiableSet(regions.keySet());
  }

  /**
   * A region's entry, with gaps filled: its population from its children if they all have one, and
   * its holidays from the nearest ancestor that has any.
   */
  public Region region(String id) {
    Region region = completed.get(id);
    return region != null ? region : Region.named(id);
  }

  public @Nullable String parent(String id) {
    return region(id).parent();
  }

  /** In order. */
  public List<String> children(String id) {
    return Collections.unmodifiableList(children.getOrDefault(id, List.of()));
  }

  /** A hash of everything here, names and shapes included. */
  public String version() {
    return version;
  }

  /** The id that somebody means by an id or a name, whatever its case and accents. */
  public Optional<String> find(String text) {
    if (regions.containsKey(text)) {
      return Optional.of(text);
    }
    String key = Vocabulary.key(text);
    List<String> found =
        regions.values().stream()
            .filter(r -> Vocabulary.key(r.id()).equals(key) || Vocabulary.key(r.name()).equals(key))
            .map(Region::id)
            .toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** The regions whose counts can bear on a region's results: its parent, and all inside that. */
  public Set<String> dependencies(String id) {
    String parent = parent(id);
    List<String> all = new ArrayList<>(List.of(parent == null ? id : parent));
    for (int i = 0; i < all.size(); i++) {
      all.addAll(children(all.get(i)));
    }
    return new LinkedHashSet<>(all);
  }

  /**
   * Refuses a parent that looks like a slip: it has no entry and no counts, and either only one
   * region names it, or it differs from another region in no more than case and accents.
   */
  public void refuseUnknownParents(Set<String> withCounts) {
    List<String> faults = new ArrayList<>();
    children.forEach(
        (parent, inside) -> {
          if (!unlisted.contains(parent) || withCounts.contains(parent)) {
            return;
          }
          List<String> others = new ArrayList<>(regions.keySet());
          others.remove(parent);
          others.removeAll(inside);
          String key = Vocabulary.key(parent);
          if (inside.size() == 1 || others.stream().map(Vocabulary::key).anyMatch(key::equals)) {
            String hint = Spelling.hint(parent, others);
            faults.add(
                "geography: the parent \"%s\" of \"%s\" is unknown; %s"
                    .formatted(
                        parent,
                        inside.get(0),
                        hint.endsWith("?") ? hint : "if it is meant, list it as a region"));
          }
        });
    if (!faults.isEmpty()) {
      throw new InputException(String.join("\n", faults));
    }
  }

  /** A warning that names those of a feed's regions that are not here, if there is a geography. */
  public Optional<String> warningFor(Collection<String> fed) {
    List<String> absent = fed.stream().filter(id -> !regions.containsKey(id)).distinct().toList();
    if (isEmpty() || absent.isEmpty()) {
      return Optional.empty();
    }
    String first = absent.get(0);
    Optional<String> meant =
        find(first)
            .or(
                () ->
                    ids().stream()
                        .filter(id -> id.replaceFirst("^0+", "").equals(first))
                        .findAny());
    return Optional.of(
        "the geography lacks "
            + Phrases.firstOf(absent, NAMES_SHOWN)
            + (absent.size() == 1 ? ", which runs alone" : ", which run alone")
            + meant.map(id -> "; is \"" + first + "\" its region \"" + id + "\"?").orElse(""));
  }

  private void refuseCycle(String id) {
    Set<String> path = new LinkedHashSet<>();
    for (Region at = regions.get(id); at != null; at = listedParent(at)) {
      if (!path.add(at.id())) {
        List<String> cycle = new ArrayList<>(path);
        cycle.subList(0, cycle.indexOf(at.id())).clear();
        throw new InputException(
            "the parents form a cycle: " + String.join(" in ", cycle) + " in " + at.id());
      }
    }
  }

  private @Nullable Region listedParent(Region region) {
    return region.parent() == null ? null : regions.get(region.parent());
  }

  private Region complete(Region region) {
    List<String> holidays = List.of();
    for (Region at = region; at != null && holidays.isEmpty(); at = listedParent(at)) {
      holidays = at.holidays();
    }
    return new Region(
        region.id(),
        region.name(),
        region.parent(),
        population(region.id()),
        holidays,
        region.shape());
  }

  private double population(String id) {
    double own = regions.getOrDefault(id, Region.named(id)).population();
    return Double.isNaN(own) && children.containsKey(id)
        ? children(id).stream().mapToDouble(this::population).sum()
        : own;
  }
}

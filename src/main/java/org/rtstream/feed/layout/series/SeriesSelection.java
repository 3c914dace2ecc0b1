package org.rtstream.feed.layout.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Limits;
import org.rtstream.feed.SeriesKey;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;

/** Names each curve's series, and keeps those that the options ask for. */
public final class SeriesSelection {
  /** Joins the parts of a region's name, as in {@code China / Hubei}. */
  static final String JOINT = " / ";

  private final Set<String> regions = new HashSet<>();
  private final String disease;
  private final String unnamedDisease;
  private String unnamedRegion = Limits.DEFAULT_REGION;

  public SeriesSelection(List<Curve> curves, FeedOptions options, String subject, ReadNotes notes) {

    this.disease = options.text("disease");
    this.unnamedDisease = disease.isEmpty() ? subject : disease;
    Set<String> present = new TreeSet<>();
    Set<String> diseases = new TreeSet<>();
    for (Curve curve : curves) {
      present.add(curve.region());
      diseases.add(curve.disease());
    }
    warnOfLookalikes(present, notes);
    if (!disease.isEmpty()
        && !diseases.isEmpty()
        && diseases.stream().noneMatch(name -> this.isWanted(name))) {
      throw new InputException(
          "it has no disease " + ReadNotes.quote(disease) + ", only " + ReadNotes.list(diseases));
    }
    if (options.regions().isEmpty() || present.isEmpty() || present.equals(Set.of(""))) {
      regions.addAll(present);
      unnamedRegion = options.regions().isEmpty() ? unnamedRegion : options.regions().get(0);
      if (options.regions().size() > 1 && !present.isEmpty()) {
        throw new InputException("it names no regions, so give one --region to name it, or none");
      }
      return;
    }
    present.stream().filter(options.relatedRegions()::contains).forEach(regions::add);
    List<String> absent = new ArrayList<>();
    for (String wanted : options.regions()) {
      List<String> found = matches(Labels.tidy(wanted), present);
      regions.addAll(found);
      // Beside the regions' columns, the total has no name of its own.
      if (found.isEmpty()
          && present.contains("")
          && (options.regions().size() == 1 || wanted.equals(unnamedRegion))) {
        regions.add("");
        unnamedRegion = wanted;
        continue;
      }
      if (found.isEmpty() && !options.relatedRegions().contains(wanted)) {
        String hint = Spelling.hint(wanted, present);
        absent.add(
            "it has no region "
                + ReadNotes.quote(wanted)
                + "; "
                + (hint.endsWith("?") ? hint : "it has " + ReadNotes.list(present)));
      }
    }
    notes.warnings.addAll(absent);
  }

  private static void warnOfLookalikes(Set<String> regions, ReadNotes notes) {
    Map<String, String> byKey = new HashMap<>();
    for (String region : regions) {
      String other = byKey.put(Spelling.letters(region), region);
      if (other != null) {
        notes.warnings.add(
            ReadNotes.list(List.of(other, region))
                + " are kept apart, but may be one region spelled in two ways");
        return;
      }
    }
  }

  /** The series of a curve, or null if it is not wanted. */
  public @Nullable SeriesKey seriesOf(Curve curve) {
    if (!regions.contains(curve.region()) || !isWanted(curve.disease())) {
      return null;
    }
    return new SeriesKey(
        curve.region().isEmpty() ? unnamedRegion : curve.region(),
        curve.disease().isEmpty() ? unnamedDisease : curve.disease());
  }

  private boolean isWanted(String name) {
    return disease.isEmpty() || name.isEmpty() || disease.equalsIgnoreCase(name);
  }

  /** Whether the options may select a region whose name has these parts. A blank one may be any. */
  static boolean mayBeWanted(List<String> parts, FeedOptions options) {
    String name =
        parts.stream()
            .filter(part -> !part.isEmpty())
            .distinct()
            .collect(Collectors.joining(JOINT));
    return name.isEmpty()
        || options.regions().isEmpty()
        || options.relatedRegions().contains(name)
        || options.regions().stream()
            .anyMatch(wanted -> !matches(Labels.tidy(wanted), Set.of(name)).isEmpty());
  }

  /**
   * The region of that very name; else those that differ in case or accents, or hold it as a part.
   */
  private static List<String> matches(String wanted, Set<String> present) {
    if (present.contains(wanted)) {
      return List.of(wanted);
    }
    String key = Vocabulary.key(wanted);
    List<String> whole = present.stream().filter(name -> Vocabulary.key(name).equals(key)).toList();
    return !whole.isEmpty()
        ? whole
        : present.stream()
            .filter(
                name ->
                    Arrays.stream(name.split(JOINT, -1))
                        .anyMatch(part -> Vocabulary.key(part).equals(key)))
            .toList();
  }
}

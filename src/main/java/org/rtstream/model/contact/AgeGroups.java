package org.rtstream.model.contact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;

/**
 * The model's age groups, and which of the feed's belong to each: those of the same name, or whose
 * range of years lies within its own. Others, such as an unknown age, are left out.
 */
record AgeGroups(List<String> names) {
  private static final Pattern YEARS = Pattern.compile("(\\d{1,3}) *(?:[-_–] *(\\d{1,3})|(\\+))?");
  private static final int OLDEST = 999;

  private record Years(int first, int last) {
    static @Nullable Years of(String label) {
      Matcher match = YEARS.matcher(label);
      if (!match.matches()) {
        return null;
      }
      int first = Integer.parseInt(match.group(1));
      int last = match.group(2) == null ? first : Integer.parseInt(match.group(2));
      return new Years(first, match.group(3) == null ? last : OLDEST);
    }
  }

  /** The tracks for all ages, and one for each group and signal. */
  Counts regroup(Counts counts) {
    List<Track> tracks = new ArrayList<>();
    for (String signal : List.of("cases", "deaths")) {
      for (String name : names) {
        List<Track> parts = parts(counts, signal, name);
        if (!parts.isEmpty() && !name.equals(Track.ALL_AGES)) {
          tracks.add(sum(parts, name, counts.days()));
        }
      }
      Track all = counts.track(signal);
      if (all != null) {
        tracks.add(all);
      }
    }
    return new Counts(counts.firstDate(), counts.days(), tracks);
  }

  @Nullable String objection(Counts counts) {
    if (names.equals(List.of(Track.ALL_AGES))) {
      return null;
    }
    List<String> given =
        counts.tracks().stream()
            .filter(track -> track.signal().equals("cases") || track.signal().equals("deaths"))
            .map(Track::age)
            .filter(age -> !age.equals(Track.ALL_AGES))
            .distinct()
            .toList();
    if (given.isEmpty()) {
      return "it needs cases or deaths by age, and the feed has no age groups;"
          + " without them, set seir-contact.matrix to well-mixed";
    }
    boolean covered = names.stream().allMatch(n -> given.stream().anyMatch(age -> holds(n, age)));
    boolean straddled =
        given.stream()
            .anyMatch(age -> Years.of(age) != null && names.stream().noneMatch(n -> holds(n, age)));
    return covered && !straddled
        ? null
        : "the feed's age groups (%s) do not add up to the model's (%s); set seir-contact.ages and"
                .formatted(String.join(", ", given), String.join(", ", names))
            + " seir-contact.population";
  }

  private static List<Track> parts(Counts counts, String signal, String group) {
    Track whole = counts.track(signal, group);
    return whole != null
        ? List.of(whole)
        : counts.tracks().stream()
            .filter(track -> track.signal().equals(signal) && holds(group, track.age()))
            .toList();
  }

  private static boolean holds(String group, String label) {
    Years outer = Years.of(group);
    Years inner = Years.of(label);
    return group.equals(label)
        || (outer != null
            && inner != null
            && outer.first() <= inner.first()
            && inner.last() <= outer.last());
  }

  /** A day has a sum if all parts that were ever reported by then are there, for the same days. */
  private static Track sum(List<Track> parts, String name, int days) {
    double[] unreported = new double[days];
    Arrays.fill(unreported, Double.NaN);
    Track sum = Track.daily(parts.get(0).signal(), name, unreported);
    boolean[] begun = new boolean[parts.size()];
    for (int day = 0; day < days; day++) {
      boolean first = true;
      for (int p = 0; p < begun.length; p++) {
        Track part = parts.get(p);
        begun[p] |= part.reported(day);
        if (begun[p]) {
          boolean alike = first || part.spans()[day] == sum.spans()[day];
          double before = first ? 0 : sum.values()[day];
          sum.values()[day] = alike ? before + part.values()[day] : Double.NaN;
          sum.totals()[day] = (first ? 0 : sum.totals()[day]) + part.totals()[day];
          sum.spans()[day] = part.spans()[day];
          sum.shares()[day] = part.shares()[day];
          sum.shareVariances()[day] = part.shareVariances()[day];
          first = false;
        }
      }
    }
    return sum;
  }
}

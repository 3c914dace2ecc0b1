package org.rtstream.feed.layout.roles;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rtstream.feed.FeedOptions;
import org.rtstream.feed.Limits;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.feed.cells.Vocabulary;
import org.rtstream.feed.layout.columns.Field;
import org.rtstream.feed.layout.columns.Fields;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.Labels;
import org.rtstream.feed.layout.dates.DateParser;

/** Reads headers that hold data: a region, an age or a reporting delay in each. */
final class WideColumns {
  private static final Pattern LAG =
      Pattern.compile(
          "(?i)(value|delay|lag|cases|d|t\\+|\\+)[ _]?(>=?)?(-?\\d{1,3})(\\+)?["
              + " _]?(d|days?|w|weeks?)?");

  private WideColumns() {}

  /** The columns of a reporting triangle, such as {@code value_0w} or {@code d3}; else empty. */
  static List<Measure.Source> lags(Fields fields, int span) {
    List<Measure.Source> sources = new ArrayList<>();
    boolean fromZero = false;
    for (Field field : fields.free()) {
      Matcher lag = LAG.matcher(field.header);
      if (lag.matches() && (lag.group(5) != null || !lag.group(1).equalsIgnoreCase("cases"))) {
        boolean weeks =
            lag.group(5) == null
                ? span == 7
                : lag.group(5).toLowerCase(Locale.ROOT).startsWith("w");
        int steps = Integer.parseInt(lag.group(3)) + (">".equals(lag.group(2)) ? 1 : 0);
        fromZero |= steps == 0;
        sources.add(Measure.Source.of(field).timed(DateParser.NO_DAY, steps * (weeks ? 7 : 1)));
      }
    }
    return sources.size() >= 3 && fromZero ? sources : List.of();
  }

  /** The columns that match a pattern such as {@code Cases_*}, each qualified by the rest. */
  static List<Measure.Source> matching(Fields fields, String pattern) {
    String prefix = pattern.substring(0, pattern.indexOf('*'));
    String suffix = pattern.substring(pattern.indexOf('*') + 1);
    List<Measure.Source> sources = new ArrayList<>();
    for (Field field : fields.free(Field.Kind.NUMBER)) {
      String header = field.header;
      int end = header.length() - suffix.length();
      if (end > prefix.length()
          && header.regionMatches(true, 0, prefix, 0, prefix.length())
          && header.regionMatches(true, end, suffix, 0, suffix.length())) {
        sources.add(
            Measure.Source.of(field)
                .qualified(Labels.trim(header.substring(prefix.length(), end))));
      }
    }
    return sources;
  }

  /** Families of headers that share a signal, such as {@code Cases_Guinea, Cases_Liberia}. */
  static List<Measure> families(Fields fields) {
    Map<Field, Map<String, String>> cuts = new LinkedHashMap<>();
    Map<String, Integer> sizes = new HashMap<>();
    for (Field field : fields.free(Field.Kind.NUMBER)) {
      Map<String, String> stems = cuts(field.header, fields.options);
      cuts.put(field, stems);
      stems.keySet().forEach(stem -> sizes.merge(stem, 1, Integer::sum));
    }
    Map<String, List<Measure.Source>> families = new LinkedHashMap<>();
    cuts.forEach(
        (field, stems) -> {
          int most =
              stems.keySet().stream().mapToInt(stem -> sizes.getOrDefault(stem, 0)).max().orElse(0);
          // The longest stem that is widely shared: not "Cases_New" for the sake of New York.
          stems.keySet().stream()
              .filter(stem -> sizes.getOrDefault(stem, 0) >= Math.max(2, (most + 1) / 2))
              .max(Comparator.comparingInt(String::length))
              .ifPresent(
                  stem ->
                      families
                          .computeIfAbsent(stem, s -> new ArrayList<>())
                          .add(Measure.Source.of(field).qualified(stems.getOrDefault(stem, ""))));
        });
    List<Measure> measures = new ArrayList<>();
    families.forEach(
        (stem, sources) -> {
          HeaderMeaning meaning =
              Objects.requireNonNull(HeaderMeaning.ofHeader(stem, fields.options));
          HeaderMeaning.Form form =
              meaning.form() == HeaderMeaning.Form.DAILY
                  ? HeaderMeaning.Form.UNSAID
                  : meaning.form();
          if (sources.size() > 1) {
            measures.add(
                new Measure(
                    pattern(stem, sources.get(0)),
                    new HeaderMeaning(meaning.signal(), form, meaning.cost() + 1),
                    false,
                    withoutFalseRegions(sources)));
          }
        });
    return measures;
  }

  /** Beside columns for ages or sexes, "Total" and "Unknown" are no regions. */
  static List<Measure.Source> withoutFalseRegions(List<Measure.Source> sources) {
    boolean ages = sources.stream().anyMatch(source -> !source.age().isEmpty());
    List<Measure.Source> parts = new ArrayList<>();
    for (Measure.Source source : sources) {
      if (source.region().isEmpty()) {
        parts.add(source);
      } else if (Vocabulary.isTotal(source.region()) || Vocabulary.isMissing(source.region())) {
        parts.add(Measure.Source.of(source.field()).aged(ages ? Labels.age(source.region()) : ""));
      } else {
        return sources;
      }
    }
    for (int i = 0; !ages && i < sources.size(); i++) {
      if (Vocabulary.isTotal(sources.get(i).region())) {
        return List.of(parts.get(i));
      }
    }
    return parts;
  }

  /**
   * Adds the regions to a column of counts, if theirs stand beside it and sum to it, or if the user
   * has said that each column is a region.
   */
  static Measure withRegionsBeside(Measure measure, Fields fields, String stated) {
    Measure.Source whole = measure.sources().get(0);
    Field total = whole.field();
    if (total == null
        || measure.mapped()
        || !measure.meaning().isCount()
        || !measure.sources().equals(List.of(Measure.Source.of(total)))) {
      return measure;
    }
    List<Field> places =
        fields.free(Field.Kind.NUMBER).stream()
            .filter(
                field ->
                    !field.equals(total)
                        && field.heading.unknown() > 0
                        && couldBePlace(field.header)
                        && !Character.isLowerCase(field.header.charAt(0))
                        && Measure.Source.of(field)
                            .qualified(field.header)
                            .region()
                            .equals(field.header))
            .toList();
    boolean asked = stated.equals(measure.meaning().signal());
    if (places.size() < 2 || !(asked || sumTo(places, total, fields.table.rows()))) {
      return measure;
    }
    if (asked) {
      fields.notes.consulted.add("signal");
    }
    List<Measure.Source> sources = new ArrayList<>(List.of(whole));
    places.forEach(field -> sources.add(Measure.Source.of(field).qualified(field.header)));
    HeaderMeaning meaning = measure.meaning();
    // "Total" has now been explained, and no longer hints at a running total.
    Measure all =
        new Measure(
            measure.name(),
            meaning.form() == HeaderMeaning.Form.TOTAL
                ? new HeaderMeaning(meaning.signal(), HeaderMeaning.Form.UNSAID, meaning.cost())
                : meaning,
            false,
            sources);
    all.markUsed();
    return all;
  }

  private static boolean sumTo(List<Field> parts, Field total, int rows) {
    int agreeing = 0;
    int busy = 0;
    for (int row = 0; row < rows; row++) {
      double sum = 0;
      for (Field part : parts) {
        sum += count(part, row);
      }
      double whole = count(total, row);
      busy += whole > 0 ? 1 : 0;
      // The total may hold a few whose region is not known.
      agreeing += whole > 0 && Math.abs(sum - whole) <= 0.02 * whole ? 1 : 0;
    }
    return agreeing >= Math.max(3, 0.8 * busy);
  }

  /** A cell under whichever decimal mark makes it a whole number; 0 if neither does. */
  private static double count(Field field, int row) {
    double point = NumberText.parse(field.column.text(row), '.');
    double comma = NumberText.parse(field.column.text(row), ',');
    return point % 1 == 0 ? point : comma % 1 == 0 ? comma : 0;
  }

  /** The family as {@code --column} would name it. */
  private static String pattern(String stem, Measure.Source member) {
    return String.valueOf(member.field()).startsWith(stem) ? stem + "*" : "*" + stem;
  }

  /** Every way to cut a header into a plain signal and a qualifier, keyed by the signal. */
  private static Map<String, String> cuts(String header, FeedOptions options) {
    Map<String, String> cuts = new LinkedHashMap<>();
    boolean other = Heading.of(header).has(Concept.OTHER, Concept.DERIVED);
    for (int i = 1; i < Math.min(header.length(), Limits.MAX_NAME_LENGTH); i++) {
      boolean camel =
          Character.isUpperCase(header.charAt(i)) && Character.isLowerCase(header.charAt(i - 1));
      if (camel || " _:.-/|,(".indexOf(header.charAt(i)) >= 0 || header.charAt(i - 1) == ')') {
        String left = Labels.trim(header.substring(0, i));
        String right = Labels.trim(header.substring(i));
        // A cut must not break up a phrase such as "to be confirmed".
        if (!other
            || Heading.of(left).has(Concept.OTHER, Concept.DERIVED)
            || Heading.of(right).has(Concept.OTHER, Concept.DERIVED)) {
          addCut(cuts, left, right, options);
          addCut(cuts, right, left, options);
        }
      }
    }
    return cuts;
  }

  private static void addCut(
      Map<String, String> cuts, String stem, String rest, FeedOptions options) {
    HeaderMeaning meaning = stem.length() < 3 ? null : HeaderMeaning.ofHeader(stem, options);
    if (meaning != null && meaning.isPlain() && !rest.isEmpty() && couldBePlace(rest)) {
      cuts.put(stem, rest);
    }
  }

  /** Whether a header or its qualifier is free of words for a measure. */
  static boolean couldBePlace(String text) {
    Heading heading = Heading.of(text);
    if (text.length() <= 3 && text.equals(text.toUpperCase(Locale.ROOT)) && !text.equals("R")) {
      return !heading.has(Concept.KIND); // MA, DC and ID are places here.
    }
    boolean measure =
        heading.has(
                Concept.DERIVED,
                Concept.OTHER,
                Concept.TESTS,
                Concept.KIND,
                Concept.ONSET,
                Concept.SAMPLE,
                Concept.REPORT,
                Concept.CUMULATIVE,
                Concept.CODE,
                Concept.DELAY)
            || HeaderMeaning.namesSignal(heading)
            || heading.isOnly(
                Concept.DATE,
                Concept.DAY,
                Concept.WEEK,
                Concept.MONTH,
                Concept.YEAR,
                Concept.ISO,
                Concept.MMWR,
                Concept.VINTAGE,
                Concept.COUNT,
                Concept.NEW,
                Concept.WEEKLY,
                Concept.AGE);
    // Long Island and Lower Saxony are places too.
    return !measure
        || (text.endsWith("land") && heading.has(Concept.COUNTRY) && heading.known() == 1)
        || (heading.unknown() > 0
            && isTitleCase(text)
            && !heading.has(Concept.TESTS, Concept.KIND)
            && !HeaderMeaning.namesSignal(heading)
            && heading.known() == 1);
  }

  private static boolean isTitleCase(String text) {
    int space = text.lastIndexOf(' ');
    return space > 0
        && Character.isUpperCase(text.charAt(0))
        && Character.isUpperCase(text.charAt(space + 1));
  }
}

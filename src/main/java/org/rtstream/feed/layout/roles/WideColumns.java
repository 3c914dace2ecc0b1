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

package org.rtstream.web.write;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.rtstream.feed.Messages;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.History;
import org.rtstream.tracking.reporting.RunningTotals;
import org.rtstream.tracking.reporting.Vintages;
import org.rtstream.web.upload.Certainty;
import org.rtstream.web.upload.SentCounts;

/**
 * Judges against the stored series whether a feed holds new counts or running totals. A few rows
 * cannot show that by themselves, and a column is one or the other for all its series.
 */
final class FormCheck {
  /** So many series show what a column is. */
  private static final int SAMPLE = 60;

  /** A stored series with fewer dates, or under half the feed's, may itself have been misread. */
  private static final int ESTABLISHED_DATES = 7;

  // Distances are between logarithms, averaged over the series.
  private static final double TWOFOLD = Math.log(2);
  private static final double TENFOLD = Math.log(10);

  private final Map<String, String> renamed = new HashMap<>();

  /** How far a field's values lie from what is expected in its own form, and in the other. */
  private static final class Evidence {
    int agreeing;
    int contradicting;
    double fromOwn;
    double fromOther;
    String example = "";
  }

  /**
   * Weighs each field that comes in one form only.
   *
   * @throws InputException if a header contradicts the stored series
   */
  FormCheck(
      Map<SeriesKey, SentCounts> feed,
      Map<String, Certainty> forms,
      Function<SeriesKey, History> stored,
      WriteWarnings warnings) {
    Map<String, Evidence> fields = new TreeMap<>();
    for (String field : forms.keySet()) {
      if (hasTwoForms(field) && feed.values().stream().noneMatch(sent -> sent.has(twin(field)))) {
        fields.put(field, new Evidence());
      }
    }
    int step = Math.max(1, feed.size() / SAMPLE);
    List<SeriesKey> keys = fields.isEmpty() ? List.of() : List.copyOf(feed.keySet());
    for (int i = 0; i < keys.size(); i += step) {
      History history = stored.apply(keys.get(i));
      History sent = requireNonNull(feed.get(keys.get(i))).values();
      fields.forEach((field, evidence) -> weigh(field, sent, history, evidence));
    }
    fields.forEach(
        (field, evidence) -> {
          if (evidence.contradicting > evidence.agreeing) {
            judge(field, forms.get(field) == Certainty.GUESSED, evidence, warnings);
          }
        });
  }

  /** A count of the feed, in the form that it is to be stored in. */
  Observation read(Observation one) {
    String field = renamed.get(one.signal());
    return field == null ? one : withField(one, field, one.value());
  }

  /**
   * Withdraws the counts that were once stored in the other form, where the feed now gives the same
   * numbers. Only on a first day can a new count equal its running total.
   */
  static void withdrawMisread(SeriesEdit edit, WriteWarnings warnings) {
    List<String> present = edit.after().fieldNames();
    Map<String, List<Observation>> doubled = new TreeMap<>();
    Set<String> sentFields = new HashSet<>();
    for (Observation one : edit.sent()) {
      sentFields.add(one.signal());
      if (one.value() > 0 && hasTwoForms(one.signal()) && present.contains(twin(one.signal()))) {
        doubled.computeIfAbsent(twin(one.signal()), field -> new ArrayList<>()).add(one);
      }
    }
    doubled.keySet().removeAll(sentFields);
    Map<Observation, Observation> stored =
        doubled.isEmpty() ? Map.of() : SeriesEdit.byKey(edit.before());
    doubled.forEach(
        (field, sent) -> {
          List<Observation> twins = new ArrayList<>();
          int equal = 0;
          for (Observation one : sent) {
            Observation twin = stored.get(withField(one, field, Double.NaN));
            if (twin != null) {
              twins.add(twin);
              equal += twin.value() == one.value() ? 1 : 0;
            }
          }
          boolean minor = 2 * size(edit.after(), field) < size(edit.after(), twin(field));
          if (2 * equal > twins.size() && (minor || equal > 2)) {
            twins.forEach(twin -> edit.put(SeriesEdit.keyOf(twin)));
            warnings.add(
                edit.series(),
                "counts that were stored as "
                    + field
                    + " equal the "
                    + twin(field)
                    + " of this feed, so they were misread, and are withdrawn");
          }
        });
  }

  private static void weigh(String field, History feed, History stored, Evidence evidence) {
    boolean total = field.endsWith(Signal.TOTAL_SUFFIX);
    String daily = total ? twin(field) : field;
    for (Map.Entry<String, Vintages> column : feed.columnsByAge(field).entrySet()) {
      RunningTotals known =
          RunningTotals.of(
              stored.columnsByAge(daily).get(column.getKey()),
              stored.columnsByAge(twin(daily)).get(column.getKey()));
      Vintages sent = column.getValue();
      int dates = Math.max(known.counts().size(), known.totals().size());
      if (dates < Math.min(ESTABLISHED_DATES, sent.size() + 1) || 2 * dates < sent.size()) {
        continue;
      }
      if (known.mainlyTotals() == total) {
        evidence.agreeing++;
        continue;
      }
      int day = sent.date(sent.size() - 1);
      double value = sent.value(sent.size() - 1);
      double sum = known.totalNear(day);
      // A running total can rise by much, but hardly falls.
      double asTotal = distance(value, sum) + (value < 0.9 * sum ? 1 : 0);
      double asCount = distance(value, known.countNear(day));
      evidence.contradicting++;
      evidence.fromOwn += total ? asTotal : asCount;
      evidence.fromOther += total ? asCount : asTotal;
      if (evidence.example.isEmpty()) {
        evidence.example =
            stored.series() + " has " + Messages.number(value) + " on " + LocalDate.ofEpochDay(day);
      }
    }
  }

  private void judge(String field, boolean guessed, Evidence evidence, WriteWarnings warnings) {
    double fromOwn = evidence.fromOwn / evidence.contradicting;
    double fromOther = evidence.fromOther / evidence.contradicting;
    String finding =
        "the values of "
            + field
            + " continue the stored "
            + twin(field)
            + " ("
            + evidence.example
            + ")";
    if (guessed && fromOther < fromOwn + TWOFOLD) {
      renamed.put(field, twin(field));
      warnings.add(finding + ", and are read as such; otherwise add " + flag(field));
    } else if (fromOther < 2 * TWOFOLD && fromOwn > fromOther + TENFOLD) {
      throw new InputException(
          finding
              + ", so nothing was stored; add "
              + flag(twin(field))
              + " to read them as such, or "
              + flag(field)
              + " if they are right");
    }
  }

  private static double distance(double value, double expected) {
    return Math.abs(Math.log1p(Math.max(0, value)) - Math.log1p(Math.max(0, expected)));
  }

  private static int size(History history, String field) {
    return history.columnsByAge(field).values().stream().mapToInt(Vintages::size).sum();
  }

  private static boolean hasTwoForms(String field) {
    return Signal.is(
        field.endsWith(Signal.TOTAL_SUFFIX) ? twin(field) : field, Signal.Kind.INCIDENCE);
  }

  /** The same signal in the other form. */
  private static String twin(String field) {
    return field.endsWith(Signal.TOTAL_SUFFIX)
        ? field.substring(0, field.length() - Signal.TOTAL_SUFFIX.length())
        : field + Signal.TOTAL_SUFFIX;
  }

  private static String flag(String field) {
    return "--column " + field + (field.endsWith(Signal.TOTAL_SUFFIX) ? "" : "_new") + "=HEADER";
  }

  private static Observation withField(Observation one, String field, double value) {
    return new Observation(one.series(), one.age(), one.date(), field, value, 0, one.reportedOn());
  }
}

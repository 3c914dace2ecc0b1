package org.rtstream.feed.layout.series;

import java.util.List;
import org.rtstream.feed.cells.Concept;
import org.rtstream.feed.cells.Heading;
import org.rtstream.feed.layout.columns.HeaderMeaning;
import org.rtstream.feed.layout.columns.ReadNotes;
import org.rtstream.feed.layout.roles.Measure;
import org.rtstream.feed.layout.roles.ValueColumnGuesser;
import org.rtstream.settings.InputException;
import org.rtstream.signal.Signal;

/** Weighs a measure's header against its values, to tell new counts from running totals. */
final class CumulativeDetector {
  private static final int FEW_RISES = 4;

  private final List<Measure> measures;
  private final List<CurveShape> shapes;
  private final ReadNotes notes;

  public CumulativeDetector(List<Measure> measures, List<CurveShape> shapes, ReadNotes notes) {
    this.measures = measures;
    this.shapes = shapes;
    this.notes = notes;
  }

  /** The signal to pass a measure on as; empty to leave it out. */
  public String signal(int index) {
    Measure measure = measures.get(index);
    CurveShape shape = shapes.get(index);
    String signal = measure.meaning().signal();
    boolean doubtful = !measure.isDeclared() && !measure.meaning().isPlain();
    if (shape.looksLikeRates()
        && (doubtful || (shape.looksLikeProportions() && measures.size() == 1))) {
      return refuse(
          measure,
          "holds shares or rates, so there are no counts in it; "
              + ValueColumnGuesser.OTHER_SIGNALS);
    }
    if (shape.looksLikeRates()) {
      notes.warnings.add(
          "the values of "
              + ReadNotes.quote(measure.name())
              + " look like rates or means, not counts; the intervals of R would be wrong");
    }
    if (!measure.mapped() && shape.isDaily() && isWeekly(measure)) {
      return refuse(
          measure,
          "has a value for each day, so it is a sum over the last week and no count; to take one"
              + " value a week, add "
              + flag(measure, ""));
    }
    if (!measure.isDeclared() && shape.isMostlyNegative()) {
      return refuse(measure, "is mostly negative, so it holds codes or changes and no counts");
    }
    return switch (measure.meaning().form()) {
      case FIXED ->
          Signal.is(signal, Signal.Kind.PREVALENCE)
                  && (shape.isSurelyTotal()
                      || (shape.onlyCorrectsItself()
                          && !Heading.of(measure.name()).has(Concept.CURRENT)))
              ? risingLevel(measure)
              : signal;
      case NEW, DAILY -> underDailyName(measure, shape);
      case CUMULATIVE -> shape.goesUpAndDown() ? notTotal(measure) : total(measure);
      case TOTAL ->
          shape.goesUpAndDown()
              ? daily(measure, "goes up and down")
              : underTotalName(measure, shape);
      case UNSAID -> unsaid(measure, shape);
    };
  }

  /** "Total" also means "of all ages", above all in hospitals' weekly reports. */
  private String underTotalName(Measure measure, CurveShape shape) {
    boolean usual =
        !measure.is(Signal.ADMISSIONS) && measure.pathogen() == null && shape.keepsRising(1);
    return !usual && !hasSibling(measure, false) && shape.couldBeWeeklyCounts()
        ? eitherForm(measure, shape)
        : total(measure);
  }

  private String eitherForm(Measure measure, CurveShape shape) {
    return refuse(
        measure,
        "rises from week to week, as a wave of new counts and a running total both do: "
            + shape.bothReadings()
            + ". For new counts add "
            + flag(measure, "_new")
            + ", and for a running total "
            + flag(measure, Signal.TOTAL_SUFFIX));
  }

  private String risingLevel(Measure measure) {
    String signal = measure.meaning().signal();
    notes.warnings.add(
        ReadNotes.quote(measure.name())
            + " hardly ever falls, so it may be a running total and not the number "
            + (signal.equals("icu") ? "in icu" : signal)
            + " on each day"
            + (measure.isDeclared() ? "" : ", and is left out")
            + (signal.equals("hospitalized")
                ? "; " + ReadNotes.flag("admissions_total", measure) + " reads it as a total"
                : ""));
    return measure.isDeclared() ? signal : "";
  }

  private String underDailyName(Measure measure, CurveShape shape) {
    String signal = measure.meaning().signal();
    boolean free = measure.meaning().form() == HeaderMeaning.Form.DAILY && !measure.mapped();
    boolean likeAnother = free && shape.keepsRising(FEW_RISES) && anotherIsTotal(measure);
    if (free
        && !hasSibling(measure, true)
        && (shape.isSurelyTotal()
            || likeAnother
            || (shape.keepsRising(FEW_RISES) && hasSibling(measure, false)))) {
      notes.warnings.add(
          ReadNotes.quote(measure.name())
              + " hardly ever falls, so it is read as a running total; to settle it, add "
              + flags(measure));
      return total(measure);
    }
    if (hasSibling(measure, true)) {
      return signal;
    }
    if (free && shape.movesLikeTotal() && shape.couldBeWeeklyCounts()) {
      return eitherForm(measure, shape);
    }
    if (shape.isSurelyTotal() || shape.isEvenSum()) {
      return refuse(
          measure, "looks like a running total, as it hardly ever falls; add " + flags(measure));
    }
    if (shape.keepsRising()
        && !measure.mapped()
        && !(shape.couldBeWeeklyCounts() && measure.meaning().form() == HeaderMeaning.Form.NEW)) {
      notes.warnings.add(
          ReadNotes.quote(measure.name())
              + " hardly ever falls, but is read as new counts; if it is a running total, add "
              + flag(measure, Signal.TOTAL_SUFFIX));
    }
    return signal;
  }

  private String unsaid(Measure measure, CurveShape shape) {
    if (shape.isSurelyTotal()) {
      return total(measure);
    }
    if (shape.goesUpAndDown() || hasSibling(measure, true)) {
      return measure.meaning().signal();
    }
    if (hasSibling(measure, false) || (!shape.hasFallen() && anotherIsTotal(measure))) {
      return total(measure);
    }
    if (shape.keepsRising(FEW_RISES) && (shape.keepsRising() || !shape.hasFallen())) {
      if (shape.couldBeWeeklyCounts()) {
        return eitherForm(measure, shape);
      }
      notes.warnings.add(
          ReadNotes.quote(measure.name())
              + " hardly ever falls, so it is read as a running total; to settle it, add "
              + flags(measure));
      return total(measure);
    }
    return shape.hasFallen()
        ? measure.meaning().signal()
        : daily(measure, "does not show whether it is a running total");
  }

  private String notTotal(Measure measure) {
    String complaint =
        "does not look like a running total, as it often falls; if it holds new counts, add "
            + flag(measure, "");
    if (measure.mapped()) {
      notes.warnings.add(ReadNotes.quote(measure.name()) + " " + complaint);
      return total(measure);
    }
    return refuse(measure, complaint);
  }

  /** Stops, unless the measure is a side column that nobody asked for. */
  private String refuse(Measure measure, String complaint) {
    if (measure.isDeclared()
        || (measure.meaning().signal().equals("cases")
            && !(isWeekly(measure) && hasSibling(measure, true)))
        || measures.size() == 1) {
      throw new InputException(ReadNotes.quote(measure.name()) + " " + complaint);
    }
    notes.warnings.add("left out, as " + ReadNotes.quote(measure.name()) + " " + complaint);
    return "";
  }

  private String daily(Measure measure, String reason) {
    notes.warnings.add(
        ReadNotes.quote(measure.name())
            + " "
            + reason
            + ", and is read as new counts; to settle it, add "
            + flags(measure));
    return measure.meaning().signal();
  }

  /** Whether another column of the same signal is called a total, or else called new. */
  private boolean hasSibling(Measure measure, boolean total) {
    for (int i = 0; i < measures.size(); i++) {
      HeaderMeaning other = measures.get(i).meaning();
      boolean called =
          total
              ? (other.form() == HeaderMeaning.Form.CUMULATIVE
                      || other.form() == HeaderMeaning.Form.TOTAL)
                  && !shapes.get(i).goesUpAndDown()
              : other.form() == HeaderMeaning.Form.NEW;
      if (called
          && other.signal().equals(measure.meaning().signal())
          && other.form() != measure.meaning().form()) {
        return true;
      }
    }
    return false;
  }

  /** Whether a column with as bare a header is surely a running total. */
  private boolean anotherIsTotal(Measure measure) {
    for (int i = 0; i < measures.size(); i++) {
      HeaderMeaning.Form form = measures.get(i).meaning().form();
      if ((form == HeaderMeaning.Form.DAILY || form == HeaderMeaning.Form.UNSAID)
          && shapes.get(i).isSurelyTotal()
          && !measure.name().equals(measures.get(i).name())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isWeekly(Measure measure) {
    return Heading.of(measure.name()).has(Concept.WEEKLY);
  }

  private static String total(Measure measure) {
    return measure.meaning().signal() + Signal.TOTAL_SUFFIX;
  }

  private static String flags(Measure measure) {
    return flag(measure, Signal.TOTAL_SUFFIX) + " or " + flag(measure, "_new");
  }

  private static String flag(Measure measure, String suffix) {
    String name = measure.meaning().signal() + suffix;
    return measure.name().equals(ValueColumnGuesser.CELLS)
        ? "--signal " + name
        : ReadNotes.flag(name, measure);
  }
}

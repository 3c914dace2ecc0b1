package org.rtstream.model.age;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.compartment.spec.EpidemicStart;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** The prior of R and the contacts over time. What a period leaves out, it keeps from the last. */
final class Periods {
  private static final double[] USUAL_R = {1.2};
  private static final double[] USUAL_SD = {0.6};

  /** The means and sds are by day from {@code since}, and the last one holds on. */
  private record Prior(LocalDate since, double[] means, double[] sds, int stretch) {
    EpidemicStart.Prior on(LocalDate date) {
      long day = Math.max(0, ChronoUnit.DAYS.between(since, date));
      return new EpidemicStart.Prior(
          means[(int) Math.min(day, means.length - 1)],
          sds[(int) Math.min(day, sds.length - 1)],
          stretch);
    }
  }

  private record Period(LocalDate from, Prior r, double[][] contacts) {}

  private final List<Period> periods = new ArrayList<>();

  Periods(Section settings, AgeTable ages, @Nullable LocalDate start) {
    double[][] even = new double[ages.size()][ages.size()];
    Arrays.stream(even).forEach(row -> Arrays.fill(row, 1));
    periods.add(new Period(LocalDate.MIN, new Prior(LocalDate.EPOCH, USUAL_R, USUAL_SD, 0), even));
    boolean mirror = settings.flag("mirror-contacts", false);
    for (Section given : settings.sections("periods")) {
      Period last = periods.get(periods.size() - 1);
      LocalDate from = given.date("from");
      if (from == null && periods.size() > 1) {
        given.reject("from", "is needed for every period but the first");
      } else if (from != null && !from.isAfter(last.from())) {
        given.reject("from", "is " + from + "; it must be after the period before it");
      }
      if (given.has("r") && start == null) {
        given.reject("r", "is a prior for the fit from a known beginning, so it needs start too");
      }
      LocalDate since = from != null ? from : start != null ? start : LocalDate.EPOCH;
      periods.add(
          new Period(
              from == null ? LocalDate.MIN : from,
              given.has("r") ? readPrior(given.section("r"), since, last.r()) : last.r(),
              given.has("contacts") ? readContacts(given, ages, mirror, even) : last.contacts()));
    }
  }

  EpidemicStart.Prior prior(LocalDate date) {
    return on(date).r().on(date);
  }

  double[][] contacts(LocalDate date) {
    return on(date).contacts();
  }

  private Period on(LocalDate date) {
    int i = periods.size() - 1;
    while (periods.get(i).from().isAfter(date)) {
      i--;
    }
    return periods.get(i);
  }

  /** Where the mean changes, something happened, and R forgets how it stood against the prior. */
  private static Prior readPrior(Section r, LocalDate since, Prior last) {
    double[] means = r.numbers("mean", USUAL_R, Range.aboveZeroUpTo(SeirAge.HIGHEST_R));
    double[] sds = r.numbers("sd", USUAL_SD, Range.NON_NEGATIVE);
    if (means.length == 0 || sds.length == 0) {
      r.reject(means.length == 0 ? "mean" : "sd", "is empty; it must be one number, or one a day");
      return last;
    }
    boolean same = means[0] == last.on(since).mean();
    return new Prior(since, means, sds, last.stretch() + (same ? 0 : 1));
  }

  private static double[][] readContacts(
      Section period, AgeTable ages, boolean mirror, double[][] fallback) {
    double[][] contacts = period.matrix("contacts", Range.NON_NEGATIVE);
    for (int i = 0; mirror && ages.fault(contacts).isEmpty() && i < contacts.length; i++) {
      for (int j = 0; j < i; j++) {
        contacts[i][j] = contacts[j][i];
      }
    }
    if (!ages.fault(contacts).isEmpty()) {
      period.reject("contacts", ages.fault(contacts));
      return fallback;
    }
    return contacts;
  }
}

package org.rtstream.model.age;

import java.util.Arrays;
import org.rtstream.model.compartment.spec.Gauge;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;

/** The setting {@code observe}: which signals are assimilated, with what errors and delays. */
final class Observed {
  private static final int LONGEST_DELAY_DAYS = 60;

  private final Section observe;

  Observed(Section settings) {
    observe = settings.section("observe");
    if (observe.has("icu") && observe.has("hospitalized")) {
      observe.reject("icu", "contradicts hospitalized: the model has one ward, so name only one");
    }
  }

  /** The signal that counts the people in the model's hospital. */
  String ward() {
    return observe.has("icu") ? "icu" : "hospitalized";
  }

  /** If the setting names no signal, all are assimilated. */
  Gauge configure(Gauge gauge) {
    Section given = observe.section(gauge.signal());
    Gauge.Errors usual = Gauge.Errors.STANDARD;
    Gauge.Errors errors =
        new Gauge.Errors(
            given.number("error", usual.relative(), Range.NON_NEGATIVE),
            given.number("min-error", usual.least(), Range.POSITIVE),
            given.number("max-error", usual.most(), Range.POSITIVE));
    if (given.has("min-error") && errors.least() > errors.most()) {
      given.reject("min-error", "is above max-error");
    }
    double[] delay = given.numbers("delay", new double[] {1}, Range.NON_NEGATIVE);
    if (delay.length > LONGEST_DELAY_DAYS || Arrays.stream(delay).sum() == 0) {
      given.reject("delay", "must have 1 to " + LONGEST_DELAY_DAYS + " weights, not all zero");
      delay = new double[] {1};
    }
    boolean used = observe.keys().isEmpty() || observe.has(gauge.signal());
    return gauge.delayed(delay).withErrors(used ? errors : null);
  }
}

package org.rtstream.model.compartment.spec;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import org.rtstream.model.Diseases;
import org.rtstream.model.Timing;
import org.rtstream.model.compartment.ode.Diagram;
import org.rtstream.settings.Section;

/** Phrases that the descriptions of all compartment models share. */
public final class Wording {
  /** A population that no epidemic depletes, for when the settings give none. */
  public static final double UNLIMITED_PEOPLE = 1e10;

  private Wording() {}

  /** The generation time that a diagram implies, and a warning if the user asked for another. */
  public static List<String> timing(Diagram diagram, Timing asked) {
    double nudge = 1e-3;
    double growth =
        diagram.growthRate(diagram.untouchedState(), diagram.standardValues(), 1 + nudge);
    String own =
        String.format(
            Locale.ROOT,
            "generation time: mean %.1f days; it and the delays follow from the model's settings",
            nudge / growth);
    boolean usual =
        asked.origins().size() > asked.delays().size()
            && asked.describe(Diseases.GENERATION_TIME).contains("for covid-19:");
    return usual
        ? List.of(own)
        : List.of(
            own,
            "warning: this model does not use the disease's preset, generation-time or delays;"
                + " its defaults are for COVID-19 in 2020, so set its own *-days settings");
  }

  /** Four significant digits at most. */
  public static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  public static String population(double people) {
    return people >= 0.999 * UNLIMITED_PEOPLE
        ? "population: not given, so susceptibles never run short (default)"
        : String.format(Locale.ROOT, "population: %,.0f", people);
  }

  public static String prior(Section settings, String key, Unknown unknown) {
    String value = number(unknown.parameter().standard()) + " +/- " + number(unknown.sd());
    return key + ": " + marked(value, settings.has(key));
  }

  public static String setting(Section settings, String key, double value) {
    return key + ": " + marked(number(value), settings.has(key));
  }

  /** The value, called a default if the settings do not give it. */
  public static String marked(String value, boolean given) {
    return given ? value : value + " (default)";
  }
}

package org.rtstream.tracking;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.feed.SeriesKey;
import org.rtstream.model.Counts;
import org.rtstream.model.Diseases;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.Run;
import org.rtstream.model.Timing;
import org.rtstream.settings.InputException;
import org.rtstream.tracking.format.Fingerprint;
import org.rtstream.tracking.geography.Holidays;
import org.rtstream.tracking.geography.Region;
import org.rtstream.tracking.reporting.FeedRules;

/** All that decides one series' results under one method, apart from its observations. */
public final class Settings {
  /**
   * Raise this with any change that moves a printed digit or a saved filter's layout. It is part of
   * every settings id, so daemons then rebuild their regions from the history. Then pin the new
   * digits, as {@code DigitsTest} describes.
   */
  public static final int ENGINE_VERSION = 2;

  private final Choices choices;
  private final Method method;
  private final int members;
  private final Origin origin;
  private final Region region;
  private final Holidays holidays;
  private final @Nullable Settings parent;

  /** The holidays of the settings and of the geography both hold. */
  Settings(Choices choices, Method method, Region region, @Nullable Settings parent) {
    this.region = region;
    this.parent = parent;
    holidays =
        new Holidays(
            Stream.concat(choices.holidays().stream(), region.holidays().stream()).toList());
    this.choices = choices;
    this.method = method;
    members = choices.members(method);
    String id =
        Fingerprint.hex(
            ENGINE_VERSION
                + " "
                + method.label()
                + " "
                + members
                + " "
                + choices.fingerprint()
                + place(),
            8);
    origin = new Origin(choices.type().name(), method.label(), id);
  }

  /** What the region's place adds to the id: nothing, without a geography or holidays. */
  private String place() {
    return (Double.isNaN(region.population()) ? "" : " population " + region.population())
        + (holidays.entries().isEmpty() ? "" : " holidays " + holidays.entries())
        + (parent == null ? "" : " in " + region.parent() + " " + parent.id());
  }

  /** The settings under which the filter of {@link History#parent} runs. They have no parent. */
  public @Nullable Settings parent() {
    return parent;
  }

  /** A short hash of the values in use, however they were given. */
  public String id() {
    return origin.settingsId();
  }

  /** Equal for settings that {@link #describe} alike, though populations and parents may differ. */
  public String sharedId() {
    return method() + members + choices.fingerprint() + holidays.entries();
  }

  public String model() {
    return origin.model();
  }

  public String method() {
    return origin.method();
  }

  public boolean isFilter() {
    return method.isFilter();
  }

  /** The values in use, a line each. */
  public List<String> describe() {
    return lines(choices.model().describe());
  }

  /** The same, leaving out what does not concern a feed with these signals. */
  public List<String> describe(List<String> signals) {
    return lines(choices.model().describe(signals));
  }

  /** The generation time and the delays of these signals, in few words. */
  public List<String> describeTimings(List<String> signals) {
    Timing timing = choices.timing();
    List<String> parts =
        new ArrayList<>(List.of("generation time " + timing.describe(Diseases.GENERATION_TIME)));
    signals.stream()
        .filter(timing.delays()::containsKey)
        .forEach(signal -> parts.add("delay to " + signal + " " + timing.delay(signal)));
    parts.addAll(choices.warnings());
    return parts;
  }

  private List<String> lines(List<String> ofModel) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "model "
            + model()
            + ", method "
            + method()
            + ", "
            + members
            + " members, seed "
            + choices.seed()
            + (region.parent() == null && Double.isNaN(region.population())
                ? " (settings " + id() + ")"
                : ""));
    if (!holidays.entries().isEmpty()) {
      lines.add("holidays: " + String.join(", ", holidays.entries()));
    }
    lines.addAll(ofModel);
    lines.addAll(choices.warnings());
    return lines;
  }

  /** What is doubtful about the values in use. */
  public List<String> warnings() {
    return choices.warnings();
  }

  /** These settings if they name a filter, and otherwise those of the model's own filter. */
  public Settings forFilter() {
    return isFilter() ? this : new Settings(choices, choices.filterMethod(), region, parent);
  }

  /** The settings of the daemon's smoother, or null if it is switched off. */
  public @Nullable Settings forSmoother() {
    Method smoother = choices.smootherMethod();
    return smoother == null ? null : new Settings(choices, smoother, region, parent);
  }

  public Counts suitableCounts(History history) {
    Counts counts = Preparation.counts(this, history);
    String objection = definition().objection(counts);
    if (objection != null) {
      throw new InputException(history.series() + ": " + objection);
    }
    return counts;
  }

  public Run run(SeriesKey series) {
    return new Run(
        method,
        members,
        RandomStream.mix(choices.seed(), Fingerprint.of(series.region())),
        choices.inflation(),
        region.population(),
        holidays);
  }

  public Origin origin() {
    return origin;
  }

  public Model definition() {
    return choices.model();
  }

  public FeedRules rules() {
    return choices.rules();
  }

  public AlertRule alertRule() {
    return choices.alertRule();
  }

  public double minimumCounts() {
    return choices.minimumCounts();
  }
}

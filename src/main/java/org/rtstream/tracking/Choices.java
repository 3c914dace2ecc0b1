package org.rtstream.tracking;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Diseases;
import org.rtstream.model.Method;
import org.rtstream.model.Model;
import org.rtstream.model.ModelType;
import org.rtstream.model.Timing;
import org.rtstream.model.catalog.Models;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;
import org.rtstream.signal.Signal;
import org.rtstream.tracking.geography.Holidays;
import org.rtstream.tracking.reporting.FeedRules;

/**
 * One series' settings as they were read, for whichever method runs.
 *
 * @param method the one that was chosen, to which {@code members} belongs
 * @param filterMembers 0 for the model's default; likewise {@code smootherMembers}
 * @param fingerprint every value that changes results under all methods
 */
record Choices(
    ModelType type,
    Model model,
    Timing timing,
    Method method,
    @Nullable Method smootherMethod,
    int filterMembers,
    int smootherMembers,
    int seed,
    double inflation,
    FeedRules rules,
    List<String> holidays,
    AlertRule alertRule,
    double minimumCounts,
    List<String> warnings,
    String fingerprint) {
  private static final List<String> SHARED_KEYS =
      List.of(
          "exclude",
          "reported-shares",
          "absent-days",
          "week-date",
          "alert-thresholds",
          "alert-margin",
          "min-counts");
  private static final int MOST_MEMBERS = 100_000;

  /**
   * Reads and checks a merged tree.
   *
   * @param disease the series' own disease, or empty
   */
  static Choices read(String path, Map<String, Object> tree, String disease) {
    Section root = Section.of(path, tree);
    List<String> warnings = new ArrayList<>();
    Timing timing = Diseases.read(root, disease, warnings);
    ModelType type =
        Objects.requireNonNull(
            Models.byName().get(root.choice("model", "renewal", Models.byName().keySet())));
    Model model = type.configure(root, timing);
    for (ModelType other : Models.byName().values()) {
      if (root.has(other.name()) && !other.name().equals(type.name())) {
        // Only to find its faults.
        other.configure(root, timing);
      }
    }
    Method method = method(root, type, type.methods());
    int members = members(root);
    Section smoother = root.section("smoother");
    List<Method> smoothers = type.methods().stream().filter(m -> !m.isFilter()).toList();
    Method smootherMethod = smoothers.isEmpty() ? null : method(smoother, type, smoothers);
    int smootherMembers = members(smoother);
    boolean smooths = smoother.flag("enabled", true);
    int seed = root.integer("seed", 1, 0, Integer.MAX_VALUE);
    double inflation = root.number("inflation", model.defaultInflation(), Range.between(1, 2));
    FeedRules rules =
        FeedRules.read(
            root, Stream.concat(Signal.labels().stream(), type.extraSignals().stream()).toList());
    List<String> holidays = holidays(root);
    AlertRule alertRule = AlertRule.read(root);
    double minimumCounts = root.number("min-counts", 10, Range.NON_NEGATIVE);
    Configuration.FILE_KEYS.forEach(root::has);
    root.check();
    String fingerprint =
        String.join(
            " ",
            type.name(),
            root.section(type.name()).fingerprint(),
            timing.fingerprint(),
            seed + " " + inflation,
            root.fingerprint(SHARED_KEYS)
                + (rules.infersAbsentDays() || rules.absentDays() != FeedRules.AbsentDays.MISSING
                    ? ""
                    : "stated"));
    return new Choices(
        type,
        model,
        timing,
        method,
        !smooths ? null : method.isFilter() ? smootherMethod : method,
        method.isFilter() ? members : 0,
        method.isFilter() || members == 0 ? smootherMembers : members,
        seed,
        inflation,
        rules,
        holidays,
        alertRule,
        minimumCounts,
        warnings,
        fingerprint);
  }

  Method filterMethod() {
    return type.methods().stream().filter(Method::isFilter).findFirst().orElseThrow();
  }

  int members(Method of) {
    int given = of.isFilter() ? filterMembers : smootherMembers;
    return given > 0 ? given : model.defaultMembers(of);
  }

  private static List<String> holidays(Section root) {
    try {
      return new Holidays(root.texts("holidays")).entries();
    } catch (InputException e) {
      root.reject("holidays", String.valueOf(e.getMessage()));
      return List.of();
    }
  }

  private static int members(Section section) {
    return section.has("members") ? section.integer("members", 0, 10, MOST_MEMBERS) : 0;
  }

  private static Method method(Section section, ModelType type, List<Method> allowed) {
    String label =
        section.choice(
            "method",
            allowed.get(0).label(),
            Stream.of(Method.values()).map(Method::label).toList());
    for (Method method : allowed) {
      if (method.label().equals(label)) {
        return method;
      }
    }
    section.reject(
        "method",
        "is "
            + label
            + ", which cannot run the model "
            + type.name()
            + " here; choose from "
            + String.join(", ", allowed.stream().map(Method::label).toList()));
    return allowed.get(0);
  }
}

package org.rtstream.cli.batch;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rtstream.cli.io.TextFiles;
import org.rtstream.model.Scenario;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Range;
import org.rtstream.settings.Section;
import org.rtstream.settings.Spelling;
import org.rtstream.tracking.Configuration;

/** Reads scenarios from the settings and from {@code --scenario}. */
final class Scenarios {
  private static final Pattern NAMED = Pattern.compile("([^=]+):(.+)");
  private static final Pattern CHANGE = Pattern.compile("(?i)\\s*(r|contacts)=([^@]+)(?:@(.+))?");
  private static final String FORM =
      "write NAME:r=1.2@2024-03-01, with r=NUMBER or contacts=FILE, and commas between changes";

  private Scenarios() {}

  /** The baseline, then those that the flags give or name; without flags, all in the settings. */
  static List<Scenario> choose(Configuration configuration, List<String> flags) {
    Map<String, Scenario> stored = read(configuration.section("scenarios"));
    Map<String, Scenario> chosen =
        new LinkedHashMap<>(Map.of(Scenario.BASELINE.name(), Scenario.BASELINE));
    if (flags.isEmpty()) {
      chosen.putAll(stored);
    }
    for (String flag : flags) {
      Scenario scenario = flag.contains("=") ? parse(flag) : stored.get(flag);
      if (scenario == null && !flag.equals(Scenario.BASELINE.name())) {
        throw new InputException(
            "--scenario "
                + flag
                + " is not in the settings; "
                + (stored.isEmpty() ? FORM : Spelling.hint(flag, stored.keySet())));
      }
      if (scenario != null && chosen.put(scenario.name(), scenario) != null) {
        throw new InputException("two scenarios are named " + scenario.name());
      }
    }
    return List.copyOf(chosen.values());
  }

  private static Scenario parse(String flag) {
    Matcher named = NAMED.matcher(flag);
    String name = named.matches() ? named.group(1) : flag;
    List<Map<String, Object>> changes = new ArrayList<>();
    for (String text : (named.matches() ? named.group(2) : flag).split(",", -1)) {
      Matcher change = CHANGE.matcher(text);
      if (!change.matches()) {
        throw new InputException("--scenario has \"" + text + "\"; " + FORM);
      }
      String from = Objects.requireNonNullElse(change.group(3), "");
      changes.add(
          change.group(1).equalsIgnoreCase("r")
              ? Map.of("from", from, "r", change.group(2))
              : Map.of("from", from, "contacts", TextFiles.numbers(Path.of(change.group(2)))));
    }
    return Objects.requireNonNull(read(Section.of("--scenario", Map.of(name, changes))).get(name));
  }

  private static Map<String, Scenario> read(Section section) {
    Map<String, Scenario> scenarios = new LinkedHashMap<>();
    for (String name : section.keys()) {
      if (name.equals(Scenario.BASELINE.name())) {
        section.reject(name, "is the name of the forecast without changes; choose another");
      }
      scenarios.put(
          name,
          new Scenario(
              name,
              section.sections(name).stream()
                  .map(Scenarios::change)
                  .sorted(Comparator.comparing(Scenario.Change::from))
                  .toList()));
    }
    section.check();
    return scenarios;
  }

  private static Scenario.Change change(Section section) {
    Double r = section.has("r") ? section.number("r", 1, Range.between(0, 20)) : null;
    double[][] contacts = section.matrix("contacts", Range.NON_NEGATIVE);
    if (r == null && contacts.length == 0) {
      section.reject("r", "or contacts must be given");
    }
    if (Arrays.stream(contacts).anyMatch(row -> row.length != contacts.length)) {
      section.reject("contacts", "must be a square matrix");
    }
    return new Scenario.Change(
        Objects.requireNonNullElse(section.date("from"), LocalDate.MIN),
        r,
        contacts.length == 0 ? null : contacts);
  }
}

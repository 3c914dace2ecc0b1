package org.rtstream.feed.layout.series;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.layout.columns.ReadNotes;

/** Notices a column called {@code hospitalized} that counts everyone who is still ill. */
final class MislabelledActiveCheck {
  private static final int LEAST_DAYS = 14;

  private MislabelledActiveCheck() {}

  static void warnIfNamedHospitalized(Map<String, List<Curve>> bySignal, ReadNotes notes) {
    if (!bySignal.keySet().containsAll(List.of("hospitalized", "cases_total", "recovered_total"))) {
      return;
    }
    Map<List<String>, Curve> curves = new HashMap<>();
    bySignal.forEach(
        (signal, list) -> list.forEach(curve -> curves.put(key(signal, curve), curve)));
    int days = 0;
    int equal = 0;
    for (Curve beds : bySignal.getOrDefault("hospitalized", List.of())) {
      Curve cases = curves.get(key("cases_total", beds));
      Curve recovered = curves.get(key("recovered_total", beds));
      Curve deaths = curves.get(key("deaths_total", beds));
      for (int i = 0; i < beds.size(); i++) {
        int day = beds.days()[i];
        double active = value(cases, day) - value(recovered, day) - value(deaths, day);
        days += active > 0 ? 1 : 0;
        equal += Math.abs(beds.values()[i] - active) < 0.05 * active ? 1 : 0;
      }
    }
    if (equal >= LEAST_DAYS && 2 * equal > days) {
      notes.warnings.add(
          "hospitalized mostly equals cases less recoveries and deaths, so it may count all active"
              + " cases; if so, add --column active=HEADER");
    }
  }

  private static List<String> key(String signal, Curve curve) {
    return List.of(signal, curve.region(), curve.disease(), curve.age());
  }

  private static double value(@Nullable Curve curve, int day) {
    int index = curve == null ? -1 : Arrays.binarySearch(curve.days(), day);
    return curve == null || index < 0 ? 0 : curve.values()[index];
  }
}

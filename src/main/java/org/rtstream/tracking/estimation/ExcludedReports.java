package org.rtstream.tracking.estimation;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.rtstream.model.Counts;
import org.rtstream.model.Details;
import org.rtstream.model.ReportFlag;
import org.rtstream.model.Summary;
import org.rtstream.model.Track;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;
import org.rtstream.tracking.Settings;
import org.rtstream.tracking.reporting.FeedRules;

/** Puts the reports that the settings exclude among a model's fits, as no model sees them. */
final class ExcludedReports {
  private static final Summary NO_FIT = Summary.exact(Double.NaN);

  private record Place(Track track, LocalDate date) {}

  private ExcludedReports() {}

  static List<Details.State> addTo(List<Details.State> states, Settings settings, History history) {
    FeedRules rules = settings.rules();
    if (rules.exclusions().isEmpty() || states.isEmpty()) {
      return states;
    }
    Counts reported = Preparation.countsBeforeExclusion(settings, history);
    List<Details.State> all = new ArrayList<>();
    Set<Place> listed = new HashSet<>();
    Set<Track> fitted = new HashSet<>();
    for (Details.State state : states) {
      Track track = reported.track(state.name(), state.age());
      if (track != null) {
        fitted.add(track);
        listed.add(new Place(track, state.date()));
      }
      boolean excluded =
          reported.track(state.name()) != null && rules.excludes(state.name(), state.date());
      all.add(excluded ? flagged(state, reported) : state);
    }
    for (Track track : reported.tracks().stream().filter(fitted::contains).toList()) {
      for (int day = 0; day < reported.days(); day++) {
        LocalDate date = reported.date(day);
        double value = track.values()[day];
        if (!Double.isNaN(value)
            && rules.excludes(track.signal(), date)
            && !listed.contains(new Place(track, date))) {
          all.add(
              new Details.State(
                  date, track.signal(), track.age(), NO_FIT, value, ReportFlag.EXCLUDED));
        }
      }
    }
    all.sort(Comparator.comparing(Details.State::date));
    return all;
  }

  /** The fit of a day without a report is of that day alone, and cannot stand beside a week's. */
  private static Details.State flagged(Details.State state, Counts reported) {
    Track track = reported.track(state.name(), state.age());
    int day = reported.day(state.date());
    double value = Double.NaN;
    Summary fit = state.value();
    if (track != null && day >= 0 && day < reported.days()) {
      value = track.values()[day];
      fit = !Double.isNaN(value) && track.spans()[day] > 1 ? NO_FIT : fit;
    }
    return new Details.State(
        state.date(), state.name(), state.age(), fit, value, ReportFlag.EXCLUDED);
  }
}

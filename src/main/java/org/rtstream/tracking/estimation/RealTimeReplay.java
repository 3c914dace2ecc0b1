package org.rtstream.tracking.estimation;

import java.util.ArrayList;
import java.util.List;
import org.rtstream.model.Counts;
import org.rtstream.model.Track;
import org.rtstream.tracking.Alert;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Preparation;
import org.rtstream.tracking.Settings;

/**
 * What would have been said on each day, from only what had been published by then.
 *
 * @param estimates each day's row as it stood some days later
 * @param alerts those that would have been announced
 */
record RealTimeReplay(List<Estimate> estimates, List<Alert> alerts) {
  /**
   * Whether later reports change how earlier days are read: by revising them, or by showing the
   * spacing of dates. Otherwise one pass of the filter already is the day-by-day account.
   */
  static boolean needed(History history, Counts counts) {
    if (history.lastPublication() != Integer.MIN_VALUE) {
      return true;
    }
    for (Track track : counts.tracks()) {
      for (int span : track.spans()) {
        if (span > 1 && !history.columnsByAge(track.signal()).isEmpty()) {
          return true;
        }
      }
    }
    return false;
  }

  /** Prepares the counts anew for each day, and rewinds whenever they differ in the past. */
  static RealTimeReplay replay(Settings settings, History history, Counts whole, int lag) {
    RealTimeReplay result = new RealTimeReplay(new ArrayList<>(), new ArrayList<>());
    int first = History.epochDay(whole.firstDate());
    int end =
        Math.max(
            whole.days() - 1,
            history.lastPublication() == Integer.MIN_VALUE ? 0 : history.lastPublication() - first);
    FilterRun pass = new FilterRun(settings, history.series(), whole, null);
    int reach = pass.filter().lagDays();
    Checkpoint checkpoint = null;
    Alert.State announced = Alert.State.UNKNOWN;
    Estimate[] settled = new Estimate[whole.days()];
    for (int today = 0; today <= end; today++) {
      Counts known = Preparation.countsAsOf(settings, history, first + today);
      known = known.slice(0, Math.min(known.days(), today + 1));
      if (!pass.adopt(known)) {
        checkpoint = checkpoint != null && checkpoint.fits(settings, known) ? checkpoint : null;
        pass = new FilterRun(settings, history.series(), known, checkpoint);
      }
      int next = Tracker.checkpointDays(known);
      while (!pass.finished()) {
        pass.step(null);
        if (pass.days() > reach) {
          settled[pass.days() - 1 - reach] = pass.estimate(reach);
        }
        checkpoint = pass.days() == next ? pass.checkpoint() : checkpoint;
      }
      if (pass.alert().worthAnnouncingAfter(announced)) {
        result.alerts.add(pass.alert());
      }
      announced = pass.alert().state();
      long due = Math.min(pass.days() - 1L, today == end ? end : (long) today - lag);
      for (int day = result.estimates.size(); day <= due; day++) {
        int daysAgo = pass.days() - 1 - day;
        result.estimates.add(daysAgo > reach ? settled[day] : pass.estimate(daysAgo));
      }
    }
    return result;
  }
}

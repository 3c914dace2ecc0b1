package org.rtstream.tracking.estimation;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.model.Counts;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.Settings;

/**
 * Brings one series up to date with its history.
 *
 * <p>An update that changes a past day replays from a checkpoint some weeks before the end. A
 * replayed day costs far less than storing an ensemble, so the checkpoint moves only about once a
 * month, and late or revised days after it need no special case. A revision before it replays from
 * the first day.
 */
public final class Tracker {
  /** Most revisions concern the last month. */
  private static final int MARGIN_DAYS = 35;

  private static final int STRIDE_DAYS = 28;

  private Tracker() {}

  /**
   * Gives the same digits with any checkpoint or none.
   *
   * @param settings those of a filter
   * @param history not empty
   * @throws org.rtstream.settings.InputException if the feed does not suit the model
   * @throws ArithmeticException if the maths fails
   */
  public static Progress advance(Settings settings, History history, @Nullable Checkpoint last) {
    return advance(settings, history, last, List.of());
  }

  /**
   * The same, but without a replay where days have only been added.
   *
   * @param ends from earlier updates' {@link Progress#end}, newest first
   */
  public static Progress advance(
      Settings settings, History history, @Nullable Checkpoint last, List<Checkpoint> ends) {
    Counts counts = settings.suitableCounts(history);
    Checkpoint checkpoint = last != null && last.fits(settings, counts) ? last : null;
    Checkpoint start =
        ends.stream().filter(end -> end.fits(settings, counts)).findFirst().orElse(checkpoint);
    FilterRun pass = new FilterRun(settings, history.series(), counts, start);
    int next = checkpointDays(counts);
    List<Estimate> rows = new ArrayList<>();
    while (!pass.finished()) {
      pass.step(null);
      pass.collect(Integer.MAX_VALUE, rows);
      if (pass.days() == next) {
        checkpoint = pass.checkpoint();
      }
    }
    return new Progress(
        rows,
        counts.firstDate(),
        pass.alert(),
        pass.filter().jump(),
        pass.outlook(),
        checkpoint,
        start,
        pass.checkpoint());
  }

  /**
   * Where the checkpoint belongs: before the margin, and before any day that is still filling in.
   */
  static int checkpointDays(Counts counts) {
    int settled = counts.days() - MARGIN_DAYS;
    for (var track : counts.tracks()) {
      for (int day = 0; day < settled; day++) {
        settled = track.shares()[day] == 1 ? settled : day;
      }
    }
    return Math.max(0, settled) / STRIDE_DAYS * STRIDE_DAYS;
  }
}

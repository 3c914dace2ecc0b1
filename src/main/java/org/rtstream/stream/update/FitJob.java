package org.rtstream.stream.update;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.store.HierarchyStore;
import org.rtstream.stream.store.ScratchFiles;
import org.rtstream.stream.wire.HistoryPieces;
import org.rtstream.stream.wire.Status;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;

/** Runs the filter on a series' counts, or on its children's sum, beside its parent's. */
final class FitJob extends SeriesJob {
  private final Configuration configuration;
  private final ScratchFiles scratch;
  private final Status.@Nullable Published before;
  private final byte @Nullable [] checkpoint;
  private final List<byte[]> sum;
  private final @Nullable SeriesKey parent;
  private final List<byte[]> parentCopy;

  /** Whether all must be sent, as nothing is known to be on the topics. */
  final boolean afresh;

  boolean empty;
  boolean unreadable;
  @Nullable Update update;

  /** Without a {@code checkpoint} it starts from the first day. */
  FitJob(
      UpdateQueue.Turn turn,
      HistoryLoad own,
      Configuration configuration,
      HierarchyStore hierarchy,
      ScratchFiles scratch,
      boolean afresh,
      byte @Nullable [] checkpoint) {
    super(turn, own);
    this.configuration = configuration;
    this.scratch = scratch;
    this.afresh = afresh;
    this.checkpoint = checkpoint;
    before = series.status.published();
    if (afresh) {
      series.ends.forget();
    }
    sum =
        hierarchy.childCount(series.key) == 0
            ? List.of()
            : values(hierarchy.pieces(series.key, HistoryPieces.SUM));
    parent = hierarchy.parent(series.key);
    parentCopy = parent == null ? List.of() : values(hierarchy.pieces(parent, HistoryPieces.COPY));
  }

  @Override
  void run(History counts) {
    History history = counts.isEmpty() ? HistoryPieces.join(series.key, sum) : counts;
    empty = history.isEmpty();
    update =
        Update.of(
            configuration,
            parent == null ? history : history.withParent(HistoryPieces.join(parent, parentCopy)),
            before,
            checkpoint,
            series.ends.read(scratch));
    series.ends.keep(update, scratch);
  }

  @Override
  void fail(Throwable fault) {
    unreadable = fault instanceof HistoryLoad.UnreadableException;
    update =
        Update.failed(series.key, "", unreadable ? fault.getMessage() : Faults.describe(fault));
    series.ends.forget();
  }
}

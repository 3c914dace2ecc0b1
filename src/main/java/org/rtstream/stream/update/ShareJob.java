package org.rtstream.stream.update;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.runtime.Faults;
import org.rtstream.stream.store.HierarchyStore;
import org.rtstream.stream.wire.HistoryPieces;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.History;
import org.rtstream.tracking.hierarchy.ChildrenSum;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Cuts a series' counts into pieces for its relatives. Without any, they are its children's sum.
 */
final class ShareJob extends SeriesJob {
  private static final Logger LOG = LoggerFactory.getLogger(ShareJob.class);

  private final Configuration configuration;
  private final Map<SeriesKey, List<byte[]>> children = new HashMap<>();

  /** Null if it failed. */
  @Nullable Map<String, byte[]> pieces;

  boolean summed;

  ShareJob(
      UpdateQueue.Turn turn,
      HistoryLoad own,
      Configuration configuration,
      HierarchyStore hierarchy,
      boolean hasCounts) {
    super(turn, own);
    this.configuration = configuration;
    if (!hasCounts) {
      for (SeriesKey child : hierarchy.children(series.key)) {
        children.put(child, values(hierarchy.pieces(child, HistoryPieces.COPY)));
      }
    }
  }

  @Override
  void run(History counts) {
    summed = counts.isEmpty();
    List<History> parts = new ArrayList<>();
    children.forEach((child, copy) -> parts.add(HistoryPieces.join(child, copy)));
    children.clear();
    pieces = HistoryPieces.cut(summed ? ChildrenSum.of(configuration, series.key, parts) : counts);
  }

  @Override
  void fail(Throwable fault) {
    // An old sum must not pass for today's. Where its own counts fail, its fit will say so.
    pieces = summed ? Map.of() : null;
    LOG.warn(
        "The counts of {} cannot be passed to its relatives: {}", series.key, Faults.causes(fault));
  }
}

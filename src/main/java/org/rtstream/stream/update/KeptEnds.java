package org.rtstream.stream.update;

import java.util.ArrayList;
import java.util.List;
import org.rtstream.stream.store.ScratchFiles;
import org.rtstream.tracking.estimation.Checkpoint;

/**
 * A series' ensembles on its last date and on the last date before that, in scratch files. A new
 * day continues from the first. A change to the newest day, as each sibling's report is, continues
 * from the second. Anything else replays from the stored checkpoint.
 */
final class KeptEnds {
  private final long series;

  /** The slots in use, newest first. Only the series' one running job touches it. */
  private List<Integer> slots = List.of();

  KeptEnds(long series) {
    this.series = series;
  }

  List<Checkpoint> read(ScratchFiles scratch) {
    List<Checkpoint> ends = new ArrayList<>();
    for (int slot : slots) {
      byte[] bytes = scratch.read(file(slot));
      Checkpoint end = bytes == null ? null : Checkpoint.fromBytes(bytes);
      if (end == null) {
        break;
      }
      ends.add(end);
    }
    return ends;
  }

  /** Keeps the update's end, and the one from which it came: no other leads to its rows. */
  void keep(Update update, ScratchFiles scratch) {
    byte[] end = update.end();
    int start = update.resumedFrom() < 0 ? -1 : slots.get(update.resumedFrom());
    int free = start == 0 ? 1 : 0;
    if (end == null || !scratch.write(file(free), end)) {
      forget();
    } else {
      slots = start < 0 ? List.of(free) : List.of(free, start);
    }
  }

  void forget() {
    slots = List.of();
  }

  void delete(ScratchFiles scratch) {
    scratch.remove(file(0));
    scratch.remove(file(1));
  }

  private String file(int slot) {
    return series + ".end" + slot;
  }
}

package org.rtstream.tracking;

import java.util.List;

/** One row of a result table. Files, topics and routes all print these very cells. */
public interface Row {
  /** The cells in the order of the type's {@code COLUMNS}; an empty one has no value. */
  List<String> cells();
}

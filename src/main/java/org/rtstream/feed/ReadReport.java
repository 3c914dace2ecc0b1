package org.rtstream.feed;

import java.util.List;

/**
 * What came of reading one feed.
 *
 * @param how how it was read, one fact a line
 * @param warnings what the user should look at, though the reading went on
 * @param rowsAccepted the rows that were read, whether or not the options then selected them
 * @param observations how many observations were passed on
 * @param rowsRejected how many rows were left out as bad
 * @param rejected the first {@link #MAX_LISTED} of those
 */
public record ReadReport(
    List<String> how,
    List<String> warnings,
    long rowsAccepted,
    long observations,
    long rowsRejected,
    List<Rejection> rejected) {
  public static final int MAX_LISTED = 1000;

  /** Begins the fact that lists the columns which were not read. */
  public static final String UNREAD = "not read: ";

  /**
   * A row that was left out.
   *
   * @param line its line in a text file or row in a sheet, from 1; in a JSON array, its position
   */
  public record Rejection(long line, String reason) {}
}

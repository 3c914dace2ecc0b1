package org.rtstream.feed;

import java.util.List;
import java.util.Set;

/**
 * What came of reading one feed.
 *
 * @param how how it was read, one fact a line
 * @param warnings what the user should look at, though the reading went on
 * @param rowsAccepted the rows that were read, whether or not the options then selected them
 * @param observations how many observations were passed on
 * @param rowsRejected how many rows were left out as bad
 * @param rejected the first {@link #MAX_LISTED} of those
 * @param advice flags that would read more, or in another way, though nothing is wrong
 * @param idleFlags the options that were given and changed nothing, as flags
 * @param guessedForms the signals, such as {@code cases_total}, that only the values or a bare
 *     header showed to be new counts or running totals
 */
public record ReadReport(
    List<String> how,
    List<String> warnings,
    long rowsAccepted,
    long observations,
    long rowsRejected,
    List<Rejection> rejected,
    List<String> advice,
    List<String> idleFlags,
    Set<String> guessedForms) {
  public static final int MAX_LISTED = 1000;

  /** Begins the fact that lists the columns which were not read. */
  public static final String UNREAD = "not read: ";

  /** The report of a reading in which nothing was guessed. */
  public ReadReport(
      List<String> how,
      List<String> warnings,
      long rowsAccepted,
      long observations,
      long rowsRejected,
      List<Rejection> rejected) {
    this(
        how,
        warnings,
        rowsAccepted,
        observations,
        rowsRejected,
        rejected,
        List.of(),
        List.of(),
        Set.of());
  }

  /** The warning for one of {@link #idleFlags}. */
  public static String noEffect(String flag) {
    return flag + " has no effect here";
  }

  /**
   * A row that was left out.
   *
   * @param line its line in a text file or row in a sheet, from 1; in a JSON array, its position
   */
  public record Rejection(long line, String reason) {}
}

package org.rtstream.model;

/** Why a report was not taken at face value: the column {@code flag} of {@code states.csv}. */
public enum ReportFlag {
  NONE(""),
  /** Zero or a trickle, which is added to the next report. */
  WAITING("waiting"),
  /** Compared with the sum over the days that waited. */
  CATCH_UP("catch-up"),
  OUTLIER("outlier"),
  /** The last of several outliers on one side, from which the model follows the new level. */
  LEVEL_SHIFT("level shift"),
  /** Below zero and not used, as the renewal model words it. */
  CORRECTION("correction"),
  /** The same, as the compartment models word it. */
  NEGATIVE("negative"),
  /** Right-truncated, and compared with the part that is expected to be in. */
  INCOMPLETE("incomplete"),
  /** Covers more days than the model looks back, and is not used. */
  LONG_GAP("long gap"),
  /** Set aside in the settings. */
  EXCLUDED("excluded");

  private final String label;

  ReportFlag(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }
}

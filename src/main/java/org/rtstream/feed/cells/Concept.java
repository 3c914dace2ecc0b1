package org.rtstream.feed.cells;

/** What a word of a header can mean. {@code vocabulary.txt} lists the words of each. */
public enum Concept {
  DATE,
  DAY,
  MONTH,
  YEAR,
  WEEK,
  ISO,
  MMWR,
  START,
  END,
  ONSET,
  SAMPLE,
  REPORT,
  /** The day on which a value was published. */
  VINTAGE,
  DELAY,
  COUNTRY,
  REGION,
  DISTRICT,
  NAME,
  CODE,
  PERSON,
  AGE,
  /** Divides a count into parts that are summed, as sex does. */
  SPLIT,
  DISEASE,
  /** Heads a column whose cells say what each row counts. */
  SIGNAL,
  /** Heads a column whose cells say whether a person is a case. */
  VERDICT,
  NOTE,
  CASES,
  DEATHS,
  ADMISSIONS,
  RECOVERED,
  HOSPITAL,
  ICU,
  ACTIVE,
  IMPORTED,
  LOCAL,
  COUNT,
  NEW,
  /** Over a week: a count where the dates are weeks, and a moving sum where they are days. */
  WEEKLY,
  CUMULATIVE,
  /** Over time or over groups: only the values tell. */
  TOTAL,
  CURRENT,
  TESTS,
  KIND,
  /** A rate, a mean or a bound. */
  DERIVED,
  OTHER,
  FILLER
}

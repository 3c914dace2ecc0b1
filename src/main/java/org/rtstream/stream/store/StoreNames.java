package org.rtstream.stream.store;

/**
 * The names of the filter's state stores. Their directories and changelogs are named after them.
 */
public final class StoreNames {
  public static final String HISTORY = "history";
  public static final String STATUS = "status";
  public static final String PUBLISHED = "published";
  public static final String ENSEMBLES = "ensembles";
  public static final String DEFERRED = "deferred";
  public static final String ARRIVALS = "arrivals";
  public static final String HIERARCHY = "hierarchy";

  private StoreNames() {}
}

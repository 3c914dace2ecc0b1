package org.rtstream.feed;

/**
 * Names one series: a disease in a region.
 *
 * @param disease empty where the feed names none
 */
public record SeriesKey(String region, String disease) implements Comparable<SeriesKey> {
  @Override
  public int compareTo(SeriesKey other) {
    int byRegion = region.compareTo(other.region);
    return byRegion != 0 ? byRegion : disease.compareTo(other.disease);
  }

  @Override
  public String toString() {
    return disease.isEmpty() ? region : region + " (" + disease + ")";
  }
}

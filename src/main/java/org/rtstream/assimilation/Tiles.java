package org.rtstream.assimilation;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Splits a range into pieces for the common fork-join pool. The pieces depend on the sizes alone,
 * so no result depends on the number of threads.
 */
public final class Tiles {
  /** Members in a tile: enough to fill vector registers, few enough for the level 2 cache. */
  public static final int MEMBERS = 256;

  private Tiles() {}

  /** Work on [from, to), which must write nothing that belongs to another tile. */
  public interface Work {
    void run(int from, int to);
  }

  /** Runs the work on nearly equal pieces of [0, count), each at most {@code largest} long. */
  public static void forEach(int count, int largest, Work work) {
    int tiles = (count + largest - 1) / largest;
    if (tiles == 1) {
      work.run(0, count);
      return;
    }
    IntStream.range(0, tiles)
        .parallel()
        .forEach(t -> work.run((int) ((long) count * t / tiles), (int) (count * (t + 1L) / tiles)));
  }

  /** A copy of columns [from, to). */
  public static double[][] cut(double[][] rows, int from, int to) {
    double[][] tile = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      tile[i] = Arrays.copyOfRange(rows[i], from, to);
    }
    return tile;
  }

  /** Writes a tile back, from column {@code from} on. */
  public static void paste(double[][] tile, double[][] rows, int from) {
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(tile[i], 0, rows[i], from, tile[i].length);
    }
  }
}

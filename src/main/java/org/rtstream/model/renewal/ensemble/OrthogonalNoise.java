package org.rtstream.model.renewal.ensemble;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.rtstream.assimilation.RandomStream;
import org.rtstream.assimilation.Vectors;

/**
 * A filter's process noise, without the chance correlations that make a small ensemble noisy. The
 * draws take turns among orthogonal directions, so one comes round again only when the filter has
 * mostly forgotten it, and each is made uncorrelated with the variables that matter most (the
 * second-order exact sampling of Pham 2001).
 */
public final class OrthogonalNoise implements ProcessNoise {
  /** Beyond this many members, chance correlations are too small to be worth a table. */
  private static final int MOST_DIRECTIONS = 512;

  private static final Map<Integer, double[][]> DIRECTIONS = new ConcurrentHashMap<>();

  /** Slow processes get their noise every so many days, which leaves more directions to R. */
  private static final int FEW_DAYS_STRIDE = 2;

  /** The same for the slowest. */
  private static final int WEEKLY_STRIDE = 3;

  private final long seed;
  private final int members;
  private final long epochDay;
  private final double[][] basis;
  private int drawn;

  /**
   * @param drawn how many draws this ensemble has had
   * @param leading the variables that the draws are to be uncorrelated with
   */
  public OrthogonalNoise(long seed, int members, long epochDay, int drawn, List<Variable> leading) {
    this.seed = seed;
    this.members = members;
    this.epochDay = epochDay;
    this.drawn = drawn;
    // Half of the ensemble's freedom is always left to the noise.
    double[][] found = new double[Math.min(leading.size(), members / 2)][];
    int count = 0;
    for (int i = 0; i < found.length; i++) {
      double[] direction = leading.get(i).anomalies().clone();
      if (orthonormalise(direction, found, count)) {
        found[count++] = direction;
      }
    }
    basis = count == found.length ? found : Arrays.copyOf(found, count);
  }

  public int drawn() {
    return drawn;
  }

  @Override
  public double[] draw() {
    double[] draw;
    do {
      draw = direction(drawn++);
    } while (!orthonormalise(draw, basis, basis.length));
    return draw;
  }

  @Override
  public int daysDue(Timescale timescale) {
    int days =
        switch (timescale) {
          case DAILY -> 1;
          case FEW_DAYS -> FEW_DAYS_STRIDE;
          case WEEKLY -> WEEKLY_STRIDE;
        };
    return epochDay % days == 0 ? days : 0;
  }

  private double[] direction(int number) {
    if (members > MOST_DIRECTIONS) {
      return Vectors.anomalies(RandomStream.of(seed, number).normals(members));
    }
    double[][] directions = DIRECTIONS.computeIfAbsent(members, OrthogonalNoise::directions);
    double[] direction = directions[number % directions.length].clone();
    if (RandomStream.mix(seed, number) < 0) {
      Vectors.scale(direction, -1);
    }
    return direction;
  }

  /** A random rotation of the ensemble's space, so that members look like normal draws. */
  private static double[][] directions(int members) {
    RandomStream random = RandomStream.of(members);
    double[][] directions = new double[members - 1][];
    for (int i = 0; i < directions.length; i++) {
      directions[i] = Vectors.anomalies(random.normals(members));
      orthonormalise(directions[i], directions, i);
    }
    return directions;
  }

  /** Gram–Schmidt against the first rows, to variance 1; false if next to nothing is left. */
  private static boolean orthonormalise(double[] direction, double[][] rows, int count) {
    int freedom = direction.length - 1;
    double removed = 0;
    for (int k = 0; k < count; k++) {
      double overlap = Vectors.dot(rows[k], direction);
      Vectors.addScaled(direction, -overlap / freedom, rows[k]);
      removed += overlap * overlap / freedom;
    }
    double left = Vectors.dot(direction, direction);
    if (!(left > 1e-10 * removed + 1e-20)) {
      return false;
    }
    Vectors.scale(direction, Math.sqrt(freedom / left));
    return true;
  }
}

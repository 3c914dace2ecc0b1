package org.rtstream.assimilation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VectorsTest {
  @Test
  void dots_equalThePlainSums_forAnyShape() {
    RandomStream random = RandomStream.of(1);
    for (int count = 0; count < 10; count++) {
      for (int length = 1; length < 10; length++) {
        double[] y = random.normals(length);
        double[][] rows = new double[count][];
        Arrays.setAll(rows, row -> random.normals(y.length));
        double[] sums =
            Arrays.stream(rows)
                .mapToDouble(
                    row -> IntStream.range(0, y.length).mapToDouble(i -> row[i] * y[i]).sum())
                .toArray();
        assertThat(Vectors.dots(rows, y)).containsExactly(sums, within(1e-12));
      }
    }
  }
}

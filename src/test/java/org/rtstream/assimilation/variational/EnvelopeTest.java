package org.rtstream.assimilation.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.rtstream.assimilation.RandomStream;

class EnvelopeTest {
  @Property(tries = 40, seed = "1")
  void solveAndInverse_equalDenseAlgebra(
      @ForAll @IntRange(min = 2, max = 6) int blocks,
      @ForAll @IntRange(min = 1, max = 4) int block,
      @ForAll @IntRange(max = 3) int border,
      @ForAll long seed) {
    RandomStream random = RandomStream.of(seed);
    int[] first = Envelope.blockTridiagonal(blocks, block, border);
    int size = first.length;
    Envelope matrix = new Envelope(first);
    SimpleMatrix dense = SimpleMatrix.identity(size);
    IntStream.range(0, size).forEach(i -> matrix.addToDiagonal(i, 1));
    for (int row = 0; row < 3 * blocks; row++) {
      int from = row % (blocks - 1) * block;
      int[] columns =
          IntStream.concat(
                  IntStream.range(from, from + 2 * block), IntStream.range(size - border, size))
              .toArray();
      double[] values = random.normals(columns.length);
      matrix.addOuterProduct(columns, values, 0, columns.length);
      SimpleMatrix v = new SimpleMatrix(size, 1);
      IntStream.range(0, columns.length).forEach(k -> v.set(columns[k], values[k]));
      dense = dense.plus(v.mult(v.transpose()));
    }
    double[] b = random.normals(size);
    double[] expected = dense.solve(new SimpleMatrix(b)).getDDRM().data;

    assertThat(matrix.factor()).isTrue();
    matrix.solve(b);

    assertThat(b).containsExactly(expected, within(1e-10));
    Envelope inverse = matrix.inverse();
    SimpleMatrix denseInverse = dense.invert();
    for (int i = 0; i < size; i++) {
      for (int j = first[i]; j <= i; j++) {
        assertThat(inverse.get(i, j)).isCloseTo(denseInverse.get(i, j), within(1e-10));
      }
    }
  }

  @Test
  void factor_singularMatrix_saysSo() {
    Envelope matrix = new Envelope(new int[2]);
    matrix.addOuterProduct(new int[] {0, 1}, new double[] {1, 2}, 0, 2);
    assertThat(matrix.factor()).isFalse();
  }
}

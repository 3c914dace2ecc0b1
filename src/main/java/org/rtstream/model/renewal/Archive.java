package org.rtstream.model.renewal;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.rtstream.assimilation.Ensemble;

/** A saved filter: a sequence of matrices, read back in the order in which they were added. */
final class Archive {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(1 << 16);

  Archive add(double[][] rows) {
    bytes.writeBytes(new Ensemble(rows).toBytes());
    return this;
  }

  Archive addNumbers(double... numbers) {
    return add(new double[][] {numbers});
  }

  byte[] toBytes() {
    return bytes.toByteArray();
  }

  static double[][] rows(ByteBuffer in) {
    Ensemble matrix = Ensemble.read(in);
    double[][] rows = new double[matrix.variables()][];
    Arrays.setAll(rows, matrix::row);
    return rows;
  }

  static double[] numbers(ByteBuffer in) {
    return Ensemble.read(in).row(0);
  }
}

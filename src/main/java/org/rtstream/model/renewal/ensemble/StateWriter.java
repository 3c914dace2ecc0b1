package org.rtstream.model.renewal.ensemble;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Saves a filter to the last bit, as numbers that a {@link StateReader} gives back in order. */
public final class StateWriter {
  private ByteBuffer out = ByteBuffer.allocate(1 << 16);

  public StateWriter numbers(double... numbers) {
    if (out.remaining() < Double.BYTES * numbers.length) {
      out = ByteBuffer.allocate(2 * out.capacity() + Double.BYTES * numbers.length).put(out.flip());
    }
    out.asDoubleBuffer().put(numbers);
    out.position(out.position() + Double.BYTES * numbers.length);
    return this;
  }

  public StateWriter array(double[] array) {
    return numbers(array.length).numbers(array);
  }

  public StateWriter text(String text) {
    return array(text.chars().asDoubleStream().toArray());
  }

  public StateWriter variables(Variable... variables) {
    numbers(variables.length);
    for (Variable variable : variables) {
      numbers(variable.mean()).array(variable.anomalies());
    }
    return this;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(out.array(), out.position());
  }
}

package org.rtstream.model.renewal.ensemble;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads what a {@link StateWriter} wrote, in the same order. */
public record StateReader(ByteBuffer in) {
  public double number() {
    return in.getDouble();
  }

  public int integer() {
    return (int) number();
  }

  public double[] array() {
    double[] array = new double[integer()];
    in.asDoubleBuffer().get(array);
    in.position(in.position() + Double.BYTES * array.length);
    return array;
  }

  public String text() {
    StringBuilder text = new StringBuilder();
    for (double character : array()) {
      text.append((char) character);
    }
    return text.toString();
  }

  public Variable[] variables() {
    Variable[] variables = new Variable[integer()];
    Arrays.setAll(variables, i -> new Variable(number(), array()));
    return variables;
  }
}

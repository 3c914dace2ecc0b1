package org.rtstream.assimilation;

import java.nio.ByteBuffer;

/** States of a system: a row per variable, holding one value per member. Rows are live. */
public final class Ensemble {
  private final double[][] rows;

  public Ensemble(int variables, int members) {
    this(new double[variables][members]);
  }

  /** A view of the given rows, which it neither copies nor reorders. */
  public Ensemble(double[][] rows) {
    this.rows = rows;
  }

  public int variables() {
    return rows.length;
  }

  public int members() {
    return rows[0].length;
  }

  public double[] row(int variable) {
    return rows[variable];
  }

  double[][] rows() {
    return rows;
  }

  public double mean(int variable) {
    return Vectors.mean(rows[variable]);
  }

  public Ensemble copy() {
    double[][] copy = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      copy[i] = rows[i].clone();
    }
    return new Ensemble(copy);
  }

  /** Multiplicative inflation: scales every variable's anomalies, and keeps its mean. */
  public void inflate(double factor) {
    if (factor != 1) {
      for (double[] row : rows) {
        Vectors.addScaled(row, factor - 1, Vectors.anomalies(row));
      }
    }
  }

  /** The same for rows that are anomalies already. */
  public void inflateAnomalies(double factor) {
    for (double[] row : rows) {
      Vectors.scale(row, factor);
    }
  }

  /** Every bit of the ensemble, so that a run resumed from it gives the same digits. */
  public byte[] toBytes() {
    ByteBuffer out =
        ByteBuffer.allocate(2 * Integer.BYTES + Double.BYTES * rows.length * members());
    var values = out.putInt(rows.length).putInt(members()).asDoubleBuffer();
    for (double[] row : rows) {
      values.put(row);
    }
    return out.array();
  }

  /** Reads what {@link #toBytes} wrote, and moves the buffer past it. */
  public static Ensemble read(ByteBuffer in) {
    Ensemble ensemble = new Ensemble(in.getInt(), in.getInt());
    var values = in.asDoubleBuffer();
    for (double[] row : ensemble.rows) {
      values.get(row);
    }
    in.position(in.position() + Double.BYTES * values.position());
    return ensemble;
  }
}

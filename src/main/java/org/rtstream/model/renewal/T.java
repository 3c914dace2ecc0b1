package org.rtstream.model.renewal;

/** Constants under calibration. */
final class T {
  static double vol = 0.05;
  static double persist = 0.98;
  static double slopePersist = 0.85;
  static double slopeSd = 0.004;
  static double chance = 2;
  static double floor = 0.05;
  static double weekSd = 0.25;
  static double weekDrift = 0.026;
  static double firstR = 0.45;
  static double outlier = 0.02;
  static double noiseMemory = 0.98;
  static double caseDrift = 0.015;
  static double otherDrift = 0.003;
  static double gtDoubt = 0.05;
  static double pullCap = 0.5;

  private T() {}
}

package org.cycledb.numerics;

import java.util.Arrays;

/** Long products of positive factors, kept in range without a logarithm for each. */
public final class Products {
  /**
   * How many factors, of up to 1e19 or its inverse, may pass between two calls of {@link #rescale}.
   */
  public static final int BETWEEN_RESCALES = 16;

  private final double[] mantissas;
  private final double[] exponents;

  public Products(int count) {
    mantissas = new double[count];
    exponents = new double[count];
    Arrays.fill(mantissas, 1);
  }

  public void multiply(int index, double factor) {
    mantissas[index] *= factor;
  }

  /** Multiplies each by a constant plus a multiple of its own number. */
  public void multiplyAll(double constant, double multiple, double[] numbers) {
    double[] own = mantissas;
    for (int i = 0; i < own.length; i++) {
      own[i] *= constant + multiple * numbers[i];
    }
  }

  /** As {@link #multiply}, for a factor of any size. */
  public void multiplyAny(int index, double factor) {
    exponents[index] += Math.log(factor) / Math.log(2);
  }

  /** Moves each one's power of 2 out of the way. */
  public void rescale() {
    for (int i = 0; i < mantissas.length; i++) {
      long bits = Double.doubleToRawLongBits(mantissas[i]);
      long power = (bits >>> 52) - Double.MAX_EXPONENT;
      exponents[i] += (double) power;
      mantissas[i] = Double.longBitsToDouble(bits - (power << 52));
    }
  }

  public double log(int index) {
    return Math.log(mantissas[index]) + exponents[index] * Math.log(2);
  }

  public void setLog(int index, double log) {
    mantissas[index] = 1;
    exponents[index] = log / Math.log(2);
  }
}

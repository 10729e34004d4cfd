package org.cycledb.cycle;

/**
 * A Floquet multiplier in polar form, which neither overflows nor underflows.
 *
 * @param logModulus ln|m|
 * @param phase arg m: 0 for a positive multiplier and π for a negative one
 */
public record Multiplier(double logModulus, double phase) {
  /** The multiplier with these real and imaginary parts. */
  public static Multiplier of(double real, double imaginary) {
    return new Multiplier(
        Math.log(Math.hypot(real, imaginary)), Math.atan2(imaginary + 0.0, real + 0.0));
  }

  /** Whether |m| exceeds 1. */
  public boolean expanding() {
    return logModulus > 0;
  }
}

package org.cycledb.resonance;

import org.cycledb.support.Numbers;
import org.cycledb.support.Value;
import org.jspecify.annotations.Nullable;

/** A zero of a zeta function or a determinant, or a cluster of zeros that cannot be told apart. */
public final class Resonance extends Value {
  private final double real;
  private final double imag;
  private final double error;
  private final int multiplicity;
  private final boolean converged;

  Resonance(double real, double imag, double error, int multiplicity, boolean converged) {
    this.real = real + 0.0;
    this.imag = imag + 0.0;
    this.error = error;
    this.multiplicity = multiplicity;
    this.converged = converged;
  }

  /** The real part of s or, for a quantum resonance, of the wave number k. */
  public double real() {
    return real;
  }

  /** The imaginary part. */
  public double imag() {
    return imag;
  }

  /**
   * The distance within which the true zero should lie. For a map it is the eigenvalue's relative
   * error.
   */
  public double error() {
    return error;
  }

  /** How many zeros it stands for. */
  public int multiplicity() {
    return multiplicity;
  }

  /** Whether it has converged. One that has not may belong to the truncation alone. */
  public boolean converged() {
    return converged;
  }

  /** The real part of exp(s), which for a map is an eigenvalue of the transfer operator. */
  public double eigenvalueReal() {
    return Math.exp(real) * Math.cos(imag);
  }

  /** The imaginary part of exp(s). */
  public double eigenvalueImag() {
    return imag == Math.PI ? 0 : Math.exp(real) * Math.sin(imag);
  }

  @Override
  public String toString() {
    return Numbers.format(real)
        + (imag < 0 ? " − " : " + ")
        + Numbers.format(Math.abs(imag))
        + "i ± "
        + Numbers.rounded(error, 2)
        + (multiplicity > 1 ? ", " + multiplicity + " times" : "");
  }

  @Override
  protected @Nullable Object[] parts() {
    return new @Nullable Object[] {
      "real",
      real,
      "imag",
      imag,
      "error",
      error,
      "multiplicity",
      multiplicity,
      "converged",
      converged
    };
  }
}

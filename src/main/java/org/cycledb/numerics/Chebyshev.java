package org.cycledb.numerics;

/**
 * Interpolation on [−1, 1] at the zeros of a Chebyshev polynomial. The last coefficients tell how
 * good a fit is. See Trefethen, Approximation Theory and Approximation Practice, chapters 3 and 8.
 */
public final class Chebyshev {
  private final double[][] cosines;

  public Chebyshev(int terms) {
    cosines = new double[terms][terms];
    for (int degree = 0; degree < terms; degree++) {
      for (int node = 0; node < terms; node++) {
        cosines[degree][node] = Math.cos(Math.PI * degree * (node + 0.5) / terms);
      }
    }
  }

  public int terms() {
    return cosines.length;
  }

  /** A node. They fall from near 1 to near −1. */
  public double node(int index) {
    return cosines[1][index];
  }

  /** What the value at each node gives to the interpolant at x, by the barycentric formula. */
  public double[] basis(double x) {
    double[] basis = new double[terms()];
    double sum = 0;
    for (int i = 0; i < basis.length; i++) {
      double distance = x == node(i) ? 1e-200 : x - node(i);
      basis[i] = (i % 2 == 0 ? 1 : -1) * Math.sqrt(1 - node(i) * node(i)) / distance;
      sum += basis[i];
    }
    for (int i = 0; i < basis.length; i++) {
      basis[i] /= sum;
    }
    return basis;
  }

  /**
   * Fits the values at the nodes, from {@code first} on, and puts the polynomial's coefficients in
   * the same places of {@code powers}, which must hold zeros.
   *
   * @return about how far the fit is from the function
   */
  public double fit(double[] values, int first, double[] powers) {
    int terms = terms();
    double centre = values[first + terms / 2];
    double[] chebyshev = new double[terms];
    for (int degree = 0; degree < terms; degree++) {
      for (int node = 0; node < terms; node++) {
        chebyshev[degree] += (values[first + node] - centre) * cosines[degree][node];
      }
      chebyshev[degree] *= (degree == 0 ? 1.0 : 2.0) / terms;
    }
    addPowers(chebyshev, powers, first);
    powers[first] += centre;
    return Math.abs(chebyshev[terms - 1]) + Math.abs(chebyshev[terms - 2]) / 8;
  }

  /**
   * A polynomial with an even number of terms, by Horner's rule on the even and odd powers side by
   * side, which halves the latency.
   */
  public static double evaluate(double[] powers, int first, int terms, double x) {
    double square = x * x;
    double even = powers[first + terms - 2];
    double odd = powers[first + terms - 1];
    for (int i = first + terms - 4; i >= first; i -= 2) {
      even = even * square + powers[i];
      odd = odd * square + powers[i + 1];
    }
    return even + x * odd;
  }

  /**
   * Expands by T(k+1) = 2x·T(k) − T(k−1). It is stable here, as the coefficients fall faster than
   * those of T(k) grow.
   */
  private static void addPowers(double[] chebyshev, double[] powers, int first) {
    double[] previous = new double[chebyshev.length + 1];
    double[] current = new double[chebyshev.length + 1];
    previous[1] = 1;
    current[0] = 1;
    for (double coefficient : chebyshev) {
      for (int power = 0; power < chebyshev.length; power++) {
        powers[first + power] += coefficient * current[power];
        previous[power] = (power > 0 ? 2 * current[power - 1] : 0) - previous[power];
      }
      double[] next = previous;
      previous = current;
      current = next;
    }
  }
}

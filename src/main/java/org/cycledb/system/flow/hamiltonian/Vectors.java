package org.cycledb.system.flow.hamiltonian;

/** Arithmetic on short vectors, without the compensated sums of the library's. */
final class Vectors {
  private Vectors() {}

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  /** One vector plus a multiple of another. */
  static double[] sum(double[] one, double share, double[] other) {
    double[] sum = new double[one.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = one[i] + share * other[i];
    }
    return sum;
  }

  static double greatest(double[] vector) {
    double most = 0;
    for (double component : vector) {
      most = Math.max(most, Math.abs(component));
    }
    return most;
  }
}

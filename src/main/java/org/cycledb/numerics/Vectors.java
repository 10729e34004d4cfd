package org.cycledb.numerics;

/** Arithmetic on short vectors, without the compensated sums of the library's. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  public static double length(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }

  /** One vector plus a multiple of another. */
  public static double[] sum(double[] one, double share, double[] other) {
    double[] sum = new double[one.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = one[i] + share * other[i];
    }
    return sum;
  }

  /** A square matrix, row by row, times a vector. */
  public static double[] times(double[] matrix, double[] vector) {
    double[] image = new double[vector.length];
    for (int i = 0, at = 0; i < image.length; i++) {
      for (double component : vector) {
        image[i] += matrix[at++] * component;
      }
    }
    return image;
  }

  /** The greatest size of a component. */
  public static double greatest(double[] vector) {
    double most = 0;
    for (double component : vector) {
      most = Math.max(most, Math.abs(component));
    }
    return most;
  }
}

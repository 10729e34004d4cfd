package org.cycledb.numerics;

import java.util.Arrays;

/**
 * The linear equations of multiple shooting: Jᵢ·δᵢ − δᵢ₊₁ = rᵢ, round a cycle.
 *
 * <p>Householder's reflections remove one δᵢ after another, and touch only δᵢ₊₁ and the last. So
 * time and memory are linear in the period, and nothing grows on the way, as it can with Gaussian
 * elimination: Wright, doi:10.1137/0914013.
 */
public final class CyclicSystem {
  /** A direction whose multiplier is nearer to 1 than this is left where it is. */
  private static final double SINGULAR = 1e-12;

  private CyclicSystem() {}

  /**
   * Every δᵢ in turn.
   *
   * @param slopes each Jᵢ, row by row
   * @param weights one over each coordinate's size. The misses and the result are in those units.
   */
  public static double[] solve(double[][] slopes, double[] weights, double[] misses) {
    int size = weights.length;
    int count = slopes.length;
    // A row has the coefficients of δᵢ, of δᵢ₊₁ and of the last δ, and then its right side.
    int width = 3 * size + 1;
    int half = size * width;
    double[] rows = new double[2 * half];
    double[] kept = new double[count * half];
    fill(rows, 0, slopes[count - 1], weights, count == 1 ? 0 : 2 * size, 0, misses, count - 1);
    for (int i = 0; i < count; i++) {
      Arrays.fill(rows, half, 2 * half, 0);
      if (i + 1 < count) {
        fill(rows, half, slopes[i], weights, 0, i + 2 == count ? 2 * size : size, misses, i);
      }
      for (int row = 0; row < size && i + 1 == count; row++) {
        rows[half + row * width + row] = SINGULAR;
      }
      triangulate(rows, size, width);
      System.arraycopy(rows, 0, kept, i * half, half);
      System.arraycopy(rows, half, rows, 0, half);
      int from = i + 2 == count ? 2 * size : size;
      for (int at = 0; at < half; at += width) {
        System.arraycopy(rows, at + from, rows, at, size);
        Arrays.fill(rows, at + from, at + from + size, 0);
      }
    }
    double[] change = new double[count * size];
    int last = (count - 1) * size;
    for (int unknown = change.length - 1; unknown >= 0; unknown--) {
      int first = unknown - unknown % size;
      int at = unknown * width;
      double sum = kept[at + 3 * size];
      for (int j = unknown - first + 1; j < Math.min(2 * size, change.length - first); j++) {
        sum -= kept[at + j] * change[first + j];
      }
      for (int j = 0; j < size; j++) {
        sum -= kept[at + 2 * size + j] * change[last + j];
      }
      change[unknown] = sum / kept[at + unknown - first];
    }
    return change;
  }

  /** Writes the equations of one leg, with J and −1 at these columns. */
  private static void fill(
      double[] rows,
      int start,
      double[] slope,
      double[] weights,
      int own,
      int next,
      double[] misses,
      int leg) {
    int size = weights.length;
    for (int row = 0, at = start; row < size; row++, at += 3 * size + 1) {
      for (int j = 0; j < size; j++) {
        rows[at + own + j] = slope[row * size + j] * weights[row] / weights[j];
      }
      rows[at + next + row] -= 1;
      rows[at + 3 * size] = misses[leg * size + row];
    }
  }

  private static void triangulate(double[] rows, int size, int width) {
    for (int column = 0; column < size; column++) {
      int corner = column * width + column;
      double square = 0;
      for (int at = corner; at < rows.length; at += width) {
        square += rows[at] * rows[at];
      }
      double length = Math.copySign(Math.sqrt(square), rows[corner]);
      rows[corner] += length;
      double scale = 1 / (length * rows[corner]);
      for (int offset = 1; offset < width - column; offset++) {
        double along = 0;
        for (int at = corner; at < rows.length; at += width) {
          along += rows[at] * rows[at + offset];
        }
        along *= scale;
        for (int at = corner; at < rows.length && along != 0; at += width) {
          rows[at + offset] -= along * rows[at];
        }
      }
      rows[corner] = -length;
    }
  }
}

package org.cycledb.numerics;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Carries frames of tangent vectors, which Gram and Schmidt's process keeps orthonormal. How much
 * each is stretched gives the Lyapunov spectrum: Benettin, Galgani, Giorgilli and Strelcyn,
 * doi:10.1007/BF02128236. A frame has a vector to each row.
 */
public final class TangentFrames {
  private final int size;
  private final SplittableRandom random;
  private final double[] image;

  public TangentFrames(int size, SplittableRandom random) {
    this.size = size;
    this.random = random;
    image = new double[size];
  }

  public double[] randomFrame() {
    double[] frame = new double[size * size];
    for (int row = 0; row < size; row++) {
      Arrays.setAll(image, unused -> random.nextGaussian());
      setRow(frame, row, orthogonalise(frame, row));
    }
    return frame;
  }

  public void stretch(double[] frame, double[] jacobian, Products stretches) {
    for (int row = 0; row < size; row++) {
      for (int i = 0; i < size; i++) {
        image[i] = dot(jacobian, i * size, frame, row * size);
      }
      double before = dot(image, 0, image, 0);
      double length = orthogonalise(frame, row);
      if (length * length > 1e-26 * before && length > 1e-18 && length < 1e18) {
        stretches.multiply(row, length);
      } else if (length * length > 1e-26 * before) {
        stretches.multiplyAny(row, length);
      } else {
        // The map crushes this direction, and what is left of it is rounding.
        stretches.multiplyAny(row, 0);
        Arrays.setAll(image, unused -> random.nextGaussian());
        length = orthogonalise(frame, row);
      }
      setRow(frame, row, length);
    }
  }

  private void setRow(double[] frame, int row, double length) {
    for (int i = 0; i < size; i++) {
      frame[row * size + i] = image[i] / length;
    }
  }

  /** Takes the frame's first rows out of the image, and returns the length of what is left. */
  private double orthogonalise(double[] frame, int rows) {
    for (int earlier = 0; earlier < rows; earlier++) {
      double along = dot(image, 0, frame, earlier * size);
      for (int i = 0; i < size; i++) {
        image[i] -= along * frame[earlier * size + i];
      }
    }
    return Math.sqrt(dot(image, 0, image, 0));
  }

  private double dot(double[] first, int firstAt, double[] second, int secondAt) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += first[firstAt + i] * second[secondAt + i];
    }
    return sum;
  }
}

package org.cycledb.system.recurrence;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.cycledb.numerics.Products;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;

/**
 * Iterates a map in any dimension, with a frame of tangent vectors that Gram and Schmidt's process
 * keeps orthonormal. How much each is stretched gives the Lyapunov spectrum: Benettin, Galgani,
 * Giorgilli and Strelcyn, doi:10.1007/BF02128236.
 */
final class MapEnsemble implements Iterated.Ensemble {
  /** Enough for starts that differ by 1e-7 to forget each other. */
  private static final int SETTLING = 1000;

  private final SmoothMap map;
  private final Region region;
  private final Observables averages;
  private final SplittableRandom random;
  private final int size;
  private final Trajectory[] trajectories;
  private final double[] image;
  private final double[] jacobian;
  private final double[] values;
  private long step;

  private static final class Trajectory {
    final double[] point;
    final double[] windings;
    final double[] sums;
    final Products stretches;

    /** A vector to each row. */
    final double[] frame;

    long escape;

    Trajectory(double[] point, int windings, int sums, double[] frame) {
      this.point = point;
      this.windings = new double[windings];
      this.sums = new double[sums];
      stretches = new Products(point.length);
      this.frame = frame;
    }
  }

  MapEnsemble(
      SmoothMap map, Region region, Observables averages, int count, SplittableRandom random) {
    this.map = map;
    this.region = region;
    this.averages = averages;
    this.random = random;
    size = map.dimension();
    image = new double[size];
    jacobian = new double[size * size];
    values = new double[averages.size()];
    trajectories = new Trajectory[count];
    Arrays.setAll(
        trajectories,
        unused ->
            new Trajectory(start(), map.circles.wrapped.length, values.length, randomFrame()));
  }

  private double[] randomFrame() {
    double[] frame = new double[size * size];
    for (int row = 0; row < size; row++) {
      Arrays.setAll(image, unused -> random.nextGaussian());
      setRow(frame, row, orthogonalise(frame, row));
    }
    return frame;
  }

  private void setRow(double[] frame, int row, double length) {
    for (int i = 0; i < size; i++) {
      frame[row * size + i] = image[i] / length;
    }
  }

  private double[] start() {
    if (!map.box().isEmpty()) {
      return Region.uniform(map.box(), random);
    }
    double[] near = Region.nearStart(map, random);
    return Region.follow(map, near, region, SETTLING + random.nextInt(64), 1, random).get(0);
  }

  @Override
  public void advanceTo(long steps) {
    boolean boxed = !map.box().isEmpty();
    for (Trajectory each : trajectories) {
      for (long time = step + 1; time <= steps && each.escape == 0; time++) {
        if (values.length > 0) {
          averages.values(each.point, values);
          for (int i = 0; i < values.length; i++) {
            each.sums[i] += values[i];
          }
        }
        map.jacobian(each.point, jacobian);
        stretch(each.frame, each.stretches);
        map.step(each.point, image, each.windings);
        each.escape = region.holds(image, boxed ? 1e-12 : 1e50) ? 0 : time;
        region.shake(image, random);
        System.arraycopy(image, 0, each.point, 0, size);
        if (time % Products.BETWEEN_RESCALES == 0) {
          each.stretches.rescale();
        }
      }
    }
    step = Math.max(step, steps);
  }

  private void stretch(double[] frame, Products stretches) {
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

  @Override
  public double displacement(int trajectory, int component) {
    return trajectories[trajectory].windings[component];
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return trajectories[trajectory].stretches.log(direction);
  }

  @Override
  public double sum(int trajectory, int average) {
    return trajectories[trajectory].sums[average];
  }

  @Override
  public long escapeStep(int trajectory) {
    return trajectories[trajectory].escape;
  }
}

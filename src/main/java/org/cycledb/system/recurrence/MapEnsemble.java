package org.cycledb.system.recurrence;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.cycledb.numerics.Products;
import org.cycledb.numerics.TangentFrames;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;

/** Iterates a map in any dimension, with a frame of tangent vectors. */
final class MapEnsemble implements Iterated.Ensemble {
  /** Enough for starts that differ by 1e-7 to forget each other. */
  private static final int SETTLING = 1000;

  private final SmoothMap map;
  private final Region region;
  private final Observables averages;
  private final SplittableRandom random;
  private final int size;
  private final Trajectory[] trajectories;
  private final TangentFrames frames;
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
    frames = new TangentFrames(size, random);
    image = new double[size];
    jacobian = new double[size * size];
    values = new double[averages.size()];
    trajectories = new Trajectory[count];
    Arrays.setAll(
        trajectories,
        unused ->
            new Trajectory(
                start(), map.circles.wrapped.length, values.length, frames.randomFrame()));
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
        frames.stretch(each.frame, jacobian, each.stretches);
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

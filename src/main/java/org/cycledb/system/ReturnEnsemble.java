package org.cycledb.system;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import org.cycledb.numerics.Products;
import org.cycledb.numerics.TangentFrames;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Space;

/**
 * Trajectories of a {@link JavaReturnMap}. A step is a fixed time, and each stops at its first
 * return after that.
 */
final class ReturnEnsemble implements Iterated.Ensemble {
  private static final int SETTLING = 300;

  private final JavaReturnMap map;
  private final Space space;
  private final int[] circles;
  private final Observables averages;
  private final double unit;
  private final SplittableRandom random;
  private final TangentFrames frames;
  private final List<Trajectory> trajectories = new ArrayList<>();

  private final class Trajectory {
    double[] point = map.start(random);
    final double[] frame = frames.randomFrame();
    final double[] windings = new double[circles.length];
    final double[] sums = new double[averages.size()];
    Products stretches = new Products(space.dimension());
    double time;
    long escape;

    void advance(double until) {
      while (time < until && escape == 0) {
        Leg leg = map.sloped(point);
        // A point on a cut has no slope, so the trajectory goes on from elsewhere on the attractor.
        for (int tries = 0; leg == null && map.closed() && tries < 10; tries++) {
          point = map.start(random);
          leg = map.sloped(point);
        }
        if (leg == null) {
          escape = 1 + (long) (time / unit + 1e-9);
          return;
        }
        averages.add(point, sums);
        frames.stretch(frame, Objects.requireNonNull(leg.slope()), stretches);
        stretches.rescale();
        time += leg.time();
        point = map.next(leg, random);
        for (int i = 0; i < circles.length; i++) {
          windings[i] +=
              Math.rint((leg.end()[circles[i]] - point[circles[i]]) / space.circle(circles[i]));
        }
      }
    }
  }

  ReturnEnsemble(
      JavaReturnMap map,
      Space space,
      Observables averages,
      double unit,
      int count,
      SplittableRandom random) {
    this.map = map;
    this.space = space;
    circles = space.circles();
    this.averages = averages;
    this.unit = unit;
    this.random = random;
    frames = new TangentFrames(space.dimension(), random);
    for (int i = 0; i < count; i++) {
      Trajectory each = new Trajectory();
      each.advance(map.closed() ? SETTLING * unit : 0);
      each.time -= map.closed() ? SETTLING * unit : 0;
      each.stretches = new Products(space.dimension());
      Arrays.fill(each.windings, 0);
      Arrays.fill(each.sums, 0);
      trajectories.add(each);
    }
  }

  @Override
  public void advanceTo(long steps) {
    trajectories.forEach(each -> each.advance(unit * (double) steps));
  }

  @Override
  public double displacement(int trajectory, int component) {
    return trajectories.get(trajectory).windings[component];
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return trajectories.get(trajectory).stretches.log(direction);
  }

  @Override
  public double sum(int trajectory, int average) {
    return trajectories.get(trajectory).sums[average];
  }

  @Override
  public long escapeStep(int trajectory) {
    return trajectories.get(trajectory).escape;
  }
}

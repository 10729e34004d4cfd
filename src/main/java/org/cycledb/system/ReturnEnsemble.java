package org.cycledb.system;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.lanes.Block;
import org.cycledb.lanes.TangentFrames;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Space;

/**
 * Trajectories of a {@link JavaReturnMap}. A step is a fixed time, and each stops at its first
 * return after that. A state holds the point, the time by which it is ahead, the windings, the sums
 * and the tangent vectors.
 */
final class ReturnEnsemble extends ArrayEnsemble {
  private static final int SETTLING = 300;

  private final JavaReturnMap map;
  private final Space space;
  private final int size;
  private final int[] circles;
  private final Observables averages;
  private final double unit;
  private final SplittableRandom random;
  private final TangentFrames frames;

  /** The time of each one's last return. */
  private final double[] lastTimes;

  private final Block block;
  private final Consumer<Block> straightener;

  /** The frames of its states, which all its ensembles share. */
  static TangentFrames frames(Space space, Observables averages) {
    int size = space.dimension();
    return new TangentFrames(
        size + 1 + space.circles().length + averages.size(),
        size,
        size,
        0,
        TangentFrames.Growth.STRETCHES);
  }

  ReturnEnsemble(
      JavaReturnMap map,
      TangentFrames frames,
      Observables averages,
      double unit,
      int count,
      SplittableRandom random) {
    super(count);
    this.map = map;
    space = map.space;
    size = space.dimension();
    circles = space.circles();
    this.frames = frames;
    this.averages = averages;
    this.unit = unit;
    this.random = random;
    double[] weights = IntStream.range(0, size).mapToDouble(i -> 1 / space.range(i)).toArray();
    lastTimes = new double[count];
    block = frames.block(1, weights);
    straightener = frames.straightener(1);
    for (int i = 0; i < count; i++) {
      states[i] = Arrays.copyOf(map.start(random), frames.length);
      frames.scatter(states[i], weights, random);
    }
    if (map.closed()) {
      advance(SETTLING);
      Stream.of(states).forEach(frames::restart);
    }
  }

  @Override
  protected void advance(long steps) {
    double[] state = block.numbers;
    for (int i : present()) {
      block.write(0, states[i]);
      state[size] -= unit * (double) steps;
      while (state[size] < -1e-9 * unit && !hasLeft(i)) {
        double before = state[size];
        if (!step(state)) {
          drop(i);
        }
        lastTimes[i] = state[size] - before;
      }
      block.read(0, states[i]);
    }
  }

  private boolean step(double[] state) {
    double[] point = Arrays.copyOf(state, size);
    Leg leg = map.sloped(point);
    // A point on a cut has no slope, so the trajectory goes on from elsewhere on the attractor.
    for (int tries = 0; leg == null && map.closed() && tries < 10; tries++) {
      point = map.start(random);
      leg = map.sloped(point);
    }
    if (leg == null) {
      return false;
    }
    double[] values = averages.sums(List.of(point));
    for (int i = 0; i < values.length; i++) {
      state[size + 1 + circles.length + i] += values[i];
    }
    for (int at = frames.first; at < frames.growth; at += size) {
      double[] image =
          Vectors.times(
              Objects.requireNonNull(leg.slope()), Arrays.copyOfRange(state, at, at + size));
      System.arraycopy(image, 0, state, at, size);
    }
    straightener.accept(block);
    state[size] += leg.time();
    System.arraycopy(map.next(leg, random), 0, state, 0, size);
    for (int i = 0; i < circles.length; i++) {
      state[size + 1 + i] +=
          Math.rint((leg.end()[circles[i]] - state[circles[i]]) / space.circle(circles[i]));
    }
    return true;
  }

  @Override
  public int dimension() {
    return size;
  }

  @Override
  public double displacement(int trajectory, int component) {
    return states[trajectory][size + 1 + component];
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return frames.stretch(states[trajectory], direction);
  }

  @Override
  public double sum(int trajectory, int average) {
    return states[trajectory][size + 1 + circles.length + average];
  }

  @Override
  public double frequency(int trajectory) {
    return 1 / lastTimes[trajectory];
  }
}

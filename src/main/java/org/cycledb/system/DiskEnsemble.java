package org.cycledb.system;

import java.util.Arrays;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Trajectories among unit disks. Each has just left a disk, in the direction u, with the angular
 * momentum p about its centre; p is the sine of the angle of incidence. It passes the centre of a
 * disk at the offset C at the distance p − C × u, and if it hits that disk this is its next p.
 */
public abstract class DiskEnsemble implements Iterated.Ensemble {
  /**
   * The places of the sums: of the time, and of the growth in the square of the distance from an
   * earlier point. Those of the observables follow.
   */
  public static final int TIME = 0;

  public static final int SPREAD = 1;
  public static final int FIRST_OBSERVABLE = 2;

  /** Each bounce stretches by less than 1e17, so this many cannot overflow. */
  private static final int BETWEEN_LOGARITHMS = 16;

  /** The offsets from a disk to those that can be hit next. */
  protected final double[] offsetX;

  protected final double[] offsetY;

  private final Ray[] rays;
  private final int memory;
  private long steps;
  private @Nullable Observables observables;

  public static final class Ray {
    public double ux;
    public double uy;
    public double p;

    /** The offset by which it came to its disk. */
    public int arrival;

    double cosine;
    double time;
    double flight;
    boolean left;

    /** The centre of its disk, now and at the last two multiples of the memory. */
    double x;

    double y;
    double lastX;
    double lastY;
    double olderX;
    double olderY;
    double spread;

    /** A neighbouring ray's distance and angle. */
    double width = 1;

    double opening = 2;
    double stretch;

    double[] sums = {};
  }

  /**
   * @param memory the collisions within which a trajectory forgets its direction
   */
  protected DiskEnsemble(double[] offsetX, double[] offsetY, int trajectories, int memory) {
    this.offsetX = offsetX;
    this.offsetY = offsetY;
    this.memory = memory;
    rays = new Ray[trajectories];
  }

  protected final void start(int trajectory, double heading, double p) {
    Ray ray = new Ray();
    ray.ux = Math.cos(heading);
    ray.uy = Math.sin(heading);
    ray.p = p;
    ray.cosine = Math.sqrt(1 - p * p);
    rays[trajectory] = ray;
  }

  /** From now on it also sums these over the bounces. */
  public final DiskEnsemble summing(Observables chosen) {
    observables = chosen.size() == 0 ? null : chosen;
    Stream.of(rays).forEach(ray -> ray.sums = new double[chosen.size()]);
    return this;
  }

  /** Those of a {@link Billiard}, at the bounce that a ray has just made. */
  protected double[] variables(Ray ray, double flight) {
    return Disks.bounce(ray.ux, ray.uy, ray.p, ray.cosine, flight);
  }

  /** Runs until the sums grow steadily, and starts the count there. */
  protected final void settle() {
    advanceTo(memory);
    steps = 0;
    for (Ray ray : rays) {
      ray.olderX -= ray.x;
      ray.olderY -= ray.y;
      ray.x = ray.y = ray.lastX = ray.lastY = 0;
    }
  }

  /** The offset of the disk that a ray hits next; −1 if it escapes. */
  protected abstract int next(Ray ray);

  /** By how far a ray's line misses a centre. */
  protected final double miss(Ray ray, int offset) {
    return ray.p - (offsetX[offset] * ray.uy - offsetY[offset] * ray.ux);
  }

  /** How far ahead a centre lies. */
  protected final double ahead(Ray ray, int offset) {
    return offsetX[offset] * ray.ux + offsetY[offset] * ray.uy;
  }

  /** The nearer of two disks that a ray may hit, of which the first may be none, −1. */
  protected final int nearer(Ray ray, int known, int offset) {
    return Math.abs(miss(ray, offset)) < 1
            && ahead(ray, offset) > 0
            && (known < 0 || ahead(ray, offset) < ahead(ray, known))
        ? offset
        : known;
  }

  @Override
  public final void advanceTo(long end) {
    boolean alive = true;
    while (steps < end && alive) {
      alive = collide();
      if (steps % BETWEEN_LOGARITHMS == 0) {
        Stream.of(rays).forEach(DiskEnsemble::rescale);
      }
      if (steps % memory == 0) {
        Stream.of(rays).forEach(DiskEnsemble::forget);
      }
    }
    steps = Math.max(steps, end);
  }

  /** The rays take turns, so that the processor overlaps their long chains of arithmetic. */
  private boolean collide() {
    steps++;
    boolean alive = false;
    for (Ray ray : rays) {
      int offset = ray.left ? -1 : next(ray);
      if (offset < 0) {
        ray.left = true;
        continue;
      }
      alive = true;
      double p = miss(ray, offset);
      double cosine = Math.sqrt((1 - p) * (1 + p));
      double flight = ahead(ray, offset) - ray.cosine - cosine;
      // The reflection turns u by π − 2φ. The first factor keeps rounding out of its length.
      double unit = (3 - ray.ux * ray.ux - ray.uy * ray.uy) / 2;
      double along = unit * (p * p - cosine * cosine);
      double across = unit * 2 * p * cosine;
      double ux = ray.ux;
      ray.ux = along * ux + across * ray.uy;
      ray.uy = along * ray.uy - across * ux;
      ray.p = p;
      ray.cosine = cosine;
      ray.arrival = offset;
      ray.time += flight;
      ray.flight = flight;
      ray.x += offsetX[offset];
      ray.y += offsetY[offset];
      ray.width += flight * ray.opening;
      ray.opening += 2 * ray.width / cosine;
      if (observables != null) {
        observables.add(variables(ray, flight), ray.sums);
      }
    }
    return alive;
  }

  private static void rescale(Ray ray) {
    ray.stretch += Math.log(ray.width);
    ray.opening /= ray.width;
    ray.width = 1;
  }

  private static void forget(Ray ray) {
    ray.spread = spread(ray);
    ray.olderX = ray.lastX;
    ray.olderY = ray.lastY;
    ray.lastX = ray.x;
    ray.lastY = ray.y;
  }

  /**
   * Measured from a point at least a memory back, the square of the distance grows by 4D in unit
   * time, with no offset.
   */
  private static double spread(Ray ray) {
    return ray.spread
        + square(ray.x - ray.olderX, ray.y - ray.olderY)
        - square(ray.lastX - ray.olderX, ray.lastY - ray.olderY);
  }

  private static double square(double x, double y) {
    return x * x + y * y;
  }

  @Override
  public final double displacement(int trajectory, int component) {
    return component == 0 ? rays[trajectory].x : rays[trajectory].y;
  }

  @Override
  public final double stretch(int trajectory, int direction) {
    double growth = rays[trajectory].stretch + Math.log(rays[trajectory].width);
    return direction == 0 ? growth : -growth;
  }

  @Override
  public final double sum(int trajectory, int average) {
    Ray ray = rays[trajectory];
    return average == TIME
        ? ray.time
        : average == SPREAD ? spread(ray) : ray.sums[average - FIRST_OBSERVABLE];
  }

  @Override
  public final boolean hasLeft(int trajectory) {
    return rays[trajectory].left;
  }

  @Override
  public final int dimension() {
    return 3;
  }

  @Override
  public final double[] state(int trajectory) {
    Ray ray = rays[trajectory];
    double[] own = {
      ray.ux,
      ray.uy,
      ray.p,
      ray.arrival,
      ray.time,
      ray.x,
      ray.y,
      ray.width,
      ray.opening,
      ray.stretch
    };
    return MathArrays.concatenate(own, ray.sums);
  }

  /** Its spread starts again from there. */
  @Override
  public final void place(int trajectory, double[] state) {
    Ray ray = new Ray();
    double speed = Math.sqrt(square(state[0], state[1]));
    ray.ux = state[0] / speed;
    ray.uy = state[1] / speed;
    ray.p = Disks.SINES.reflect(state[2]);
    ray.cosine = Math.sqrt(1 - ray.p * ray.p);
    ray.arrival = (int) state[3];
    ray.time = state[4];
    ray.x = ray.lastX = ray.olderX = state[5];
    ray.y = ray.lastY = ray.olderY = state[6];
    ray.width = state[7];
    ray.opening = state[8];
    ray.stretch = state[9];
    ray.sums = Arrays.copyOfRange(state, 10, state.length);
    rays[trajectory] = ray;
  }

  @Override
  public final double[] variables(int trajectory) {
    return variables(rays[trajectory], rays[trajectory].flight);
  }
}

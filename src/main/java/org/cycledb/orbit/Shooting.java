package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.cycledb.numerics.CyclicSystem;
import org.cycledb.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method on all the returns of a cycle at once, so that no error is stretched by more than
 * one of them. Slopes cost most, so they are taken again only when they have gone stale.
 */
public final class Shooting {
  /** Slopes are taken again once the points have moved further than this. */
  private static final double STALE = 1e-3;

  /**
   * The error of a step is at most about its size, times this, times how far its slopes were taken.
   */
  private static final double BEND = 10;

  /**
   * Beside an equilibrium, a kink or a bifurcation, rounding may stop the progress at this size.
   */
  private static final double STALLED = 1e-9;

  /** The slopes of a guess come from other orbits, and count as taken this far off. */
  private static final double BORROWED = 3e-5;

  /**
   * A step below so many times the error of rough legs needs exact ones. So does each that follows
   * exact ones, as a leg that stretches much may be far rougher than the rest.
   */
  private static final double ROUGH_LEGS = 100;

  private static final double LONGEST_STEP = 0.3;

  private final Dynamics map;
  private final Space space;
  private final String word;
  private final int mostSweeps;
  private final int mostHalvings;
  private final BooleanSupplier late;

  private Shooting(
      Dynamics map, String word, int mostSweeps, int mostHalvings, BooleanSupplier late) {
    this.map = map;
    space = map.space();
    this.word = word;
    this.mostSweeps = mostSweeps;
    this.mostHalvings = mostHalvings;
    this.late = late;
  }

  public static Shooting of(Dynamics map) {
    return new Shooting(map, "", 40, 10, () -> false);
  }

  /** The same for a cycle whose legs must spell a word. */
  Shooting spelling(String symbols) {
    return new Shooting(map, symbols, mostSweeps, mostHalvings, late);
  }

  /** One that gives up sooner, for a guess that is one of many. */
  public Shooting impatient() {
    return new Shooting(map, word, 16, 2, late);
  }

  /** One that gives up when the time has run out. */
  Shooting until(BooleanSupplier timeIsUp) {
    return new Shooting(map, word, mostSweeps, mostHalvings, timeIsUp);
  }

  /** The measured legs of the closed orbit near some points, in the same order. */
  public Optional<List<Leg>> fromPoints(List<double[]> points) {
    List<Leg> legs = points.isEmpty() ? null : sweep(points, ReturnMap.Detail.SLOPE, List.of());
    return legs == null ? Optional.empty() : fromLegs(legs);
  }

  /** The same from points that need not be valid. */
  public Optional<List<Leg>> near(List<double[]> points) {
    return Optional.ofNullable(projected(map, points)).flatMap(this::fromPoints);
  }

  /** The same from legs with slopes, which saves following them. */
  Optional<List<Leg>> fromLegs(List<Leg> guess) {
    List<Leg> legs = closed(space, guess);
    double scale = 1;
    for (Leg leg : legs) {
      scale = Math.max(scale, space.norm(leg.start()));
    }
    double tolerance = map.tolerance() * legs.size() * scale;
    double stale = BORROWED;
    double last = Double.POSITIVE_INFINITY;
    double lastMeasured = Double.POSITIVE_INFINITY;
    boolean exact = legs.stream().allMatch(Leg::isMeasured);
    for (int sweep = 0, halvings = 0; sweep < mostSweeps; sweep++) {
      double[] misses = misses(space, legs);
      double residual = Vectors.greatest(misses);
      double[] change = change(space, legs, misses);
      double size = Vectors.greatest(change);
      if (legs.stream().allMatch(Leg::isMeasured)) {
        double error = Math.max(size, residual);
        if (error < tolerance || (error < STALLED * scale && error > lastMeasured / 4)) {
          return Optional.of(legs);
        }
        lastMeasured = error;
      }
      stale += size;
      ReturnMap.Detail detail =
          exact
                  && residual < STALE
                  && (BEND * size * (stale + map.roughness()) < tolerance
                      || (size < STALLED && size > last / 4))
              ? ReturnMap.Detail.ALL
              : stale < STALE && size < last / 4
                  ? ReturnMap.Detail.END
                  : map.roughness() > 0 && (exact || size < ROUGH_LEGS * map.roughness())
                      ? ReturnMap.Detail.ALL
                      : ReturnMap.Detail.SLOPE;
      List<Leg> better = null;
      for (double share = Math.min(1, LONGEST_STEP / size); better == null; share /= 2) {
        List<double[]> points = size < 1e3 ? moved(map, legs, change, share) : null;
        better = points == null ? null : sweep(points, detail, legs);
        if (better == null
            || (size > STALE && Vectors.length(misses(space, better)) > Vectors.length(misses))) {
          better = null;
          if (++halvings > mostHalvings) {
            return Optional.empty();
          }
        }
      }
      legs = better;
      last = size;
      stale = detail == ReturnMap.Detail.END ? stale : 0;
      exact = detail != ReturnMap.Detail.SLOPE || map.roughness() == 0;
    }
    return Optional.empty();
  }

  /**
   * The legs from some points. Those that have only their ends keep the slopes of the last ones.
   */
  private @Nullable List<Leg> sweep(
      List<double[]> points, ReturnMap.Detail detail, List<Leg> before) {
    boolean all = detail == ReturnMap.Detail.ALL;
    List<Leg> legs =
        late.getAsBoolean()
            ? null
            : all ? map.measure(points, before) : map.allSteps(points, detail);
    if (legs == null || !(word.isEmpty() || word.equals(Leg.word(legs)))) {
      return null;
    }
    for (int i = 0; i < legs.size() && !all; i++) {
      Leg leg = space.closing(legs.get(i), points.get((i + 1) % points.size()));
      legs.set(i, leg.slope() == null ? leg.bare().withSlope(before.get(i).knownSlope()) : leg);
    }
    return legs;
  }

  /** Legs of which each ends on the image that lies nearest to the next. */
  static List<Leg> closed(Space space, List<Leg> legs) {
    return space.copies.isEmpty()
        ? legs
        : IntStream.range(0, legs.size())
            .mapToObj(i -> space.closing(legs.get(i), legs.get((i + 1) % legs.size()).start()))
            .toList();
  }

  /** From the end of each leg to the start of the next, in units of the sizes. */
  private static double[] misses(Space space, List<Leg> legs) {
    double[] misses = new double[space.size * legs.size()];
    for (int leg = 0, at = 0; leg < legs.size(); leg++) {
      double[] end = legs.get(leg).end();
      double[] next = legs.get(leg + 1 < legs.size() ? leg + 1 : 0).start();
      for (int i = 0; i < space.size; i++) {
        misses[at++] = space.difference(i, next[i], end[i]) * space.weights[i];
      }
    }
    return misses;
  }

  private static double[] change(Space space, List<Leg> legs, double[] misses) {
    double[][] slopes = new double[legs.size()][];
    Arrays.setAll(slopes, i -> legs.get(i).knownSlope());
    return CyclicSystem.solve(slopes, space.weights, misses);
  }

  /** Where Newton's first step would put the starts of some legs. It follows none of them. */
  static List<double[]> predict(Space space, List<Leg> legs) {
    return shifted(space, legs, change(space, legs, misses(space, legs)), 1);
  }

  private static List<double[]> shifted(
      Space space, List<Leg> legs, double[] change, double share) {
    List<double[]> points = new ArrayList<>(legs.size());
    for (int leg = 0; leg < legs.size(); leg++) {
      double[] point = legs.get(leg).start().clone();
      for (int i = 0; i < space.size; i++) {
        point[i] += share * change[leg * space.size + i] / space.weights[i];
      }
      points.add(point);
    }
    return points;
  }

  private static @Nullable List<double[]> moved(
      Dynamics map, List<Leg> legs, double[] change, double share) {
    return projected(map, shifted(map.space(), legs, change, share));
  }

  /** The valid points near some; null if one has none. */
  static @Nullable List<double[]> projected(Dynamics map, List<double[]> near) {
    List<double[]> points = new ArrayList<>(near.size());
    for (double[] each : near) {
      double[] point = map.project(each);
      if (point == null) {
        return null;
      }
      points.add(point);
    }
    return points;
  }
}

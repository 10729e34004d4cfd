package org.cycledb.system.recurrence;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cycledb.support.Hash;
import org.cycledb.system.Searchable;
import org.hipparchus.util.MathArrays;

/**
 * Follows one long trajectory, and refines each stretch that nearly closes into a cycle.
 *
 * <p>Newton's method is the cost, so a stretch is passed over if it shadows a known cycle, or if
 * one that closed almost as well has already failed at the same place.
 *
 * <p>The method of Auerbach, Cvitanović, Eckmann, Gunaratne and Procaccia,
 * doi:10.1103/PhysRevLett.58.2387.
 */
final class RecurrenceSearch {
  /**
   * Distances are fractions of the attractor's extent in each coordinate. This is how nearly a
   * stretch must close.
   */
  private static final double RECURRENCE = 0.02;

  /** A cycle further than this from its stretch is not one that the trajectory visits. */
  private static final double ON_ATTRACTOR = 0.06;

  private static final double SHADOW = 2;

  /** A stretch may grow by this much more, in the logarithm, than the cycle that it shadows. */
  private static final double SLACK = 1;

  private static final double CELL = 1.0 / 256;

  final Region region;
  final FoundCycles found;

  private final SmoothMap map;
  private final int maxPeriod;
  private final SplittableRandom random;

  /** The latest points, by step modulo their number. */
  private final double[][] recent;

  private final Map<Long, Double> failures = new HashMap<>();

  /**
   * For each of those, the logarithm of how much a tangent vector has grown; all 0 with no bound on
   * the stability.
   */
  private final double[] stretches;

  private double[] tangent;
  private final double[] jacobian;
  private long step;

  /** A smooth map needs no noise unless rounding lands it on an unstable cycle. */
  private boolean noisy;

  private boolean trapped;

  /** Lets a trajectory from the file's start settle, and measures the attractor by it. */
  RecurrenceSearch(
      SmoothMap map,
      int maxPeriod,
      double logLimit,
      SplittableRandom random,
      Searchable.Sink sink) {
    this.map = map;
    this.maxPeriod = maxPeriod;
    this.random = random;
    noisy = map.piecewise();
    double[] start = Region.nearStart(map, random);
    List<double[]> survey =
        Region.follow(
            map, start, noisy ? Region.of(map) : null, Region.TRANSIENT, Region.SURVEY, random);
    region = Region.of(map, survey);
    found = new FoundCycles(map, region, logLimit, sink);
    recent =
        survey
            .subList(survey.size() - 2 * Integer.highestOneBit(maxPeriod), survey.size())
            .toArray(double[][]::new);
    step = recent.length - 1L;
    stretches = new double[recent.length];
    tangent = random.doubles(map.dimension()).toArray();
    jacobian = new double[map.dimension() * map.dimension()];
  }

  /** Whether the trajectory has settled on a stable cycle, and will meet no other. */
  boolean trapped() {
    return trapped;
  }

  /** Takes one step, which is the search's step with this number. */
  void advance(long time) {
    if (Double.isFinite(found.logLimit)) {
      stretches[slot(step + 1)] = stretches[slot(step)] + stretch();
    }
    map.step(at(step), at(step + 1));
    step++;
    Region.requireBounded(map, at(step), Region.TRANSIENT + Region.SURVEY + time);
    if (noisy) {
      region.shake(at(step), random);
    }
    for (int period = 1; period <= maxPeriod; period++) {
      double grown = stretches[slot(step)] - stretches[slot(step - period)];
      if (grown > found.logLimit + 5 * SLACK) {
        break;
      }
      double gap = region.distance(at(step), at(step - period));
      if (gap < RECURRENCE && grown <= found.logLimit + SLACK) {
        consider(period, gap, time);
        trapped |=
            gap < (noisy ? 1e-9 : 1e-12)
                && found.excluded.stream().anyMatch(cycle -> cycle.stable() || gap == 0);
        noisy |= gap == 0;
      }
    }
  }

  /** Carries the tangent vector one step, and returns the logarithm of its growth. */
  private double stretch() {
    map.jacobian(at(step), jacobian);
    double[] image = new double[tangent.length];
    for (int i = 0; i < jacobian.length; i++) {
      image[i / image.length] += jacobian[i] * tangent[i % image.length];
    }
    double length = MathArrays.safeNorm(MathArrays.ebeDivide(image, region.sizes));
    tangent = length > 0 ? MathArrays.scale(1 / length, image) : tangent;
    return length > 0 ? Math.log(length) : 0;
  }

  private int slot(long time) {
    return (int) (time & (recent.length - 1));
  }

  private double[] at(long time) {
    return recent[slot(time)];
  }

  private void consider(int period, double gap, long time) {
    long from = step - period;
    long place = period;
    for (int i = 0; i < map.dimension(); i++) {
      place =
          Hash.mix(
              Hash.mix(place, Math.round(at(from)[i] / region.sizes[i] / CELL)),
              Math.round(at(from + period / 2)[i] / region.sizes[i] / CELL));
    }
    if (gap > failures.getOrDefault(place, 1.0) * 0.7
        || shadowsKnownCycle(period, SHADOW * gap + 1e-10)) {
      return;
    }
    double[][] stretch =
        IntStream.range(0, period).mapToObj(i -> at(from + i)).toArray(double[][]::new);
    if (!found.refine(
        stretch, points -> follows(new FoundCycles.Phase(points, 0), period, ON_ATTRACTOR), time)) {
      failures.put(place, gap);
    }
  }

  private boolean shadowsKnownCycle(int length, double reach) {
    for (int period = 1; period <= length; period++) {
      if (length % period == 0
          && found.anyNear(
              period, at(step - length), reach, phase -> follows(phase, length, reach))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the last stretch of this length stays within reach of a cycle. */
  private boolean follows(FoundCycles.Phase phase, int length, double reach) {
    for (int i = length - 1; i >= 0; i--) {
      if (region.distance(at(step - length + i), phase.at(i)) > reach) {
        return false;
      }
    }
    return true;
  }
}

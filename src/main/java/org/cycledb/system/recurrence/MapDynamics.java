package org.cycledb.system.recurrence;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Solution;
import org.cycledb.orbit.Space;
import org.jspecify.annotations.Nullable;

/**
 * A map as the engine sees it.
 *
 * @param region where its motion is; null if it is only to be solved, and not searched
 */
record MapDynamics(
    SmoothMap map, Space space, @Nullable Region region, boolean noisy, Predicate<Solution> visited)
    implements Dynamics {

  private static final int MOST_SIGNED = 10;

  MapDynamics(SmoothMap map, double[] sizes, @Nullable Region region) {
    // A smooth map needs no noise, but one that is linear in pieces may lose an orbit's digits.
    this(
        map,
        map.circles.space(sizes),
        region,
        region != null && map.piecewise(),
        region == null ? any -> true : region.visited());
  }

  private Region searched() {
    return Objects.requireNonNull(region);
  }

  @Override
  public @Nullable Leg step(double[] point, Detail detail) {
    double[] end = map.lift(point);
    if (!(Vectors.greatest(end) < 1e100)) {
      return null;
    }
    Leg leg = Leg.of(point, end);
    if (detail == Detail.SLOPE || detail == Detail.ALL) {
      double[] slope = new double[point.length * point.length];
      map.jacobian(point, slope);
      leg = leg.withSlope(slope);
    }
    return detail == Detail.SUMS || detail == Detail.ALL ? leg.withSums(map.sums(point)) : leg;
  }

  @Override
  public double[] start(SplittableRandom random) {
    return searched().start(random);
  }

  @Override
  public double[] project(double[] point) {
    return map.circles.reduced(point);
  }

  @Override
  public double @Nullable [] next(Leg leg, SplittableRandom random) {
    double[] point = noisy ? leg.end().clone() : leg.end();
    if (noisy) {
      map.circles.wrap(point, null);
      searched().shake(point, random);
    }
    return map.box().isEmpty() || searched().holds(point, 0) ? point : null;
  }

  @Override
  public boolean fills() {
    return searched().filled;
  }

  @Override
  public Optional<Solution> solution(List<Leg> legs) {
    Optional<Solution> solution = Dynamics.super.solution(legs);
    solution.map(Solution::cycle).ifPresent(map::requireFinite);
    return solution;
  }

  @Override
  public boolean holds(Solution solved) {
    return visited.test(solved);
  }

  /** The changes of sign that commute with it. */
  @Override
  public List<Image> symmetries() {
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> points = Stream.generate(() -> start(random)).limit(8).toList();
    int size = space.dimension();
    return IntStream.range(1, size <= MOST_SIGNED ? 1 << size : 0)
        .<UnaryOperator<double[]>>mapToObj(
            negated ->
                point ->
                    IntStream.range(0, size)
                        .mapToDouble(i -> (negated >> i) % 2 == 1 ? -point[i] : point[i])
                        .toArray())
        .filter(
            image ->
                points.stream()
                    .allMatch(
                        point ->
                            space.distance(
                                    map.lift(image.apply(point)), image.apply(map.lift(point)))
                                < 1e-10))
        .map(image -> new Image(image, false))
        .toList();
  }
}

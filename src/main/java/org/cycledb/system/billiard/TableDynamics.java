package org.cycledb.system.billiard;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Solution;
import org.cycledb.orbit.Space;
import org.cycledb.system.Observables;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * A billiard as the engine sees it. A point is the x and y of a bounce, and the sine of the angle
 * at which it leaves.
 */
record TableDynamics(Table table, Observables observables, Space space) implements Dynamics {
  /** As a share of a wall's length: a bounce this near to its end is on it. */
  private static final double AT_END = 1e-7;

  TableDynamics(Table table, Observables observables) {
    this(table, observables, Space.of(size(table), size(table), 2));
  }

  /** That of the whole if it has walls. Otherwise it is that of a disk, as the rest is empty. */
  private static double size(Table table) {
    return table.closed()
        ? table.perimeter() / Math.PI
        : 2 * table.walls().stream().mapToDouble(Wall::radius).max().orElseThrow();
  }

  @Override
  public @Nullable Leg step(double[] point, Detail detail) {
    Ball ball = new Ball(table, point);
    char symbol = table.alphabet().charAt(ball.wall);
    double[] first = ball.normal;
    if (!ball.fly()) {
      return null;
    }
    double[] slope = null;
    if (detail == Detail.SLOPE || detail == Detail.ALL) {
      double[] along = {-first[1], first[0], 1};
      double[] onward = {-ball.normal[1], ball.normal[0], 1};
      slope = new double[9];
      Arrays.setAll(slope, i -> onward[i / 3] * ball.slope[i / 6 * 2 + i % 3 / 2] * along[i % 3]);
    }
    return new Leg(
        point,
        ball.point(),
        ball.flight,
        symbol,
        slope,
        detail == Detail.ALL || detail == Detail.SUMS
            ? observables.sums(List.of(ball.variables()))
            : null,
        detail == Detail.ALL ? List.of(DMatrixRMaj.wrap(2, 2, ball.slope)) : List.of());
  }

  @Override
  public double[] start(SplittableRandom random) {
    return Ball.start(table, random).point();
  }

  @Override
  public double @Nullable [] project(double[] point) {
    return Math.abs(point[2]) < 1 ? new Ball(table, point).point() : null;
  }

  @Override
  public double[] next(Leg leg, SplittableRandom random) {
    return leg.end();
  }

  /** Where two walls meet the curvature jumps, so a cycle through that place has no multiplier. */
  @Override
  public Optional<Solution> solution(List<Leg> legs) {
    boolean smooth =
        legs.stream()
            .allMatch(
                leg ->
                    table.walls().stream()
                        .allMatch(
                            wall ->
                                wall.isDisk()
                                    || Math.hypot(
                                            leg.start()[0] - wall.from()[0],
                                            leg.start()[1] - wall.from()[1])
                                        > AT_END * wall.length()));
    return smooth ? Dynamics.super.solution(legs) : Optional.empty();
  }

  @Override
  public boolean fills() {
    return true;
  }

  @Override
  public boolean preservesArea() {
    return true;
  }

  /** Short trajectories from all over reach each island too. */
  @Override
  public int longestTrajectory() {
    return 500;
  }

  /** Each cycle run backwards is one too. */
  @Override
  public List<Image> symmetries() {
    return List.of(new Image(point -> new double[] {point[0], point[1], -point[2]}, true));
  }
}

package org.cycledb.system.lorentz;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cycledb.orbit.Affine;
import org.cycledb.orbit.Differences;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Solution;
import org.cycledb.orbit.Space;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The gas in a field as the engine sees it. A point is the normal of a disk, and the sine of the
 * angle at which a flight leaves it. Its search has a faster way of its own.
 */
record DrivenDynamics(DrivenGas gas) implements Dynamics {
  private static final Space SPACE =
      Space.of(2, 2, 2)
          .dividedBy(List.of(new Affine(CommonOps_DDRM.diag(1, -1, -1), new double[3], true)));

  @Override
  public Space space() {
    return SPACE;
  }

  @Override
  public @Nullable Leg step(double[] point, Detail detail) {
    Leg leg = flight(point);
    return leg == null || detail == Detail.END
        ? leg
        : Differences.sloped(leg.withSums(), SPACE, this::flight);
  }

  private @Nullable Leg flight(double[] near) {
    double[] point = project(near);
    if (point == null) {
      return null;
    }
    Particle particle = gas.particle().start(point[0], point[1], point[2]);
    particle.fly();
    return Leg.of(point, new double[] {particle.x, particle.y, particle.sine()})
        .withTime(particle.time)
        .withSymbol((char) ('0' + particle.hop()));
  }

  @Override
  public double[] start(SplittableRandom random) {
    Particle particle = gas.particle().start(random);
    return new double[] {particle.x, particle.y, particle.sine()};
  }

  @Override
  public double @Nullable [] project(double[] point) {
    double length = Math.hypot(point[0], point[1]);
    return Math.abs(point[2]) < 1 && length > 0
        ? new double[] {point[0] / length, point[1] / length, point[2]}
        : null;
  }

  @Override
  public double tolerance() {
    return 1e-13;
  }

  @Override
  public Optional<Solution> solution(List<Leg> legs) {
    int period = Solution.primePeriod(SPACE, Leg.starts(legs));
    return gas.follow(legs.get(0).start(), period)
        .map(orbit -> orbit.judge(Double.POSITIVE_INFINITY))
        .filter(verdict -> verdict.cycle() != null || verdict.excluded() != null)
        .map(
            verdict ->
                new Solution(
                    legs.subList(0, period),
                    verdict.cycle(),
                    verdict.excluded(),
                    verdict.cycle() == null ? List.of() : verdict.cycle().multipliers()));
  }
}

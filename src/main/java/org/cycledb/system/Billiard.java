package org.cycledb.system;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;

/**
 * A {@link Colliding} system whose flights are straight. A step is a collision. Its trajectories'
 * sums are those of a {@link DiskEnsemble}.
 */
public interface Billiard extends Colliding {
  /** The exact mean time between collisions; NaN if trajectories escape. */
  default double meanFreeTime() {
    return Double.NaN;
  }

  @Override
  default boolean startsSettled() {
    return closed();
  }

  /** The observable whose mean is 4D, for cycles that have no translation. */
  default Optional<String> correlation() {
    return Optional.empty();
  }

  /** Whether it goes on for ever, so that a trajectory diffuses. */
  default boolean isLattice() {
    return false;
  }

  /**
   * The Maslov index of a cycle. A wall on which the wave vanishes adds 2, and one that scatters
   * makes no focus.
   */
  default double maslov(Cycle cycle) {
    return 2.0 * cycle.period();
  }

  /** The variables at each bounce of a cycle; empty if it cannot be rebuilt. */
  Optional<List<double[]>> bounces(Cycle cycle);

  /** The x and y of a cycle's bounces, in order, and then those of the next one. */
  List<double[]> path(Cycle cycle);

  @Override
  default Function<Cycle, Optional<double[]>> summer(Observables observables) {
    return cycle -> bounces(cycle).map(observables::sums);
  }

  @Override
  default Optional<Orbit> sample(Cycle cycle, int count) {
    List<double[]> path = path(cycle);
    return path.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Orbit(cycle, List.of("x", "y"), Disks.along(path, cycle.duration(), count)));
  }

  @Override
  default List<double[]> places(Cycle cycle) {
    return bounces(cycle).orElse(List.of());
  }
}

package org.cycledb.system;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;

/** A {@link Colliding} system whose flights are straight. A step is a collision. */
public interface Billiard extends Colliding {
  /** The exact mean time between collisions; NaN if trajectories escape. */
  default double meanFreeTime() {
    return Double.NaN;
  }

  /** The observable whose mean is 4D, for cycles that have no translation. */
  default Optional<String> correlation() {
    return Optional.empty();
  }

  /**
   * The Maslov index of a cycle. A wall on which the wave vanishes adds 2, and one that scatters
   * makes no focus.
   */
  default double maslov(Cycle cycle) {
    return 2.0 * cycle.period();
  }

  /** Starts this many trajectories. */
  DiskEnsemble launch(int trajectories, SplittableRandom random);

  @Override
  default Launcher launcher(Observables averages) {
    return (trajectories, random) -> launch(trajectories, random).summing(averages);
  }

  /** The variables at each bounce of a word; empty if it has no cycle. */
  Optional<List<double[]>> bounces(String word);

  /** The x and y of a word's bounces, in order, and then those of the next one. */
  List<double[]> path(String word);

  @Override
  default Function<Cycle, Optional<double[]>> summer(Observables observables) {
    return cycle -> bounces(Objects.toString(cycle.symbols(), "")).map(observables::sums);
  }

  @Override
  default Optional<Orbit> sample(Cycle cycle, int count) {
    List<double[]> path = path(Objects.toString(cycle.symbols(), ""));
    return path.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Orbit(cycle, List.of("x", "y"), Disks.along(path, cycle.duration(), count)));
  }
}

package org.cycledb.system;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.support.Internal;

/**
 * A point that flies at unit speed among disks. A step is a collision, and a cycle's period counts
 * them.
 */
@Internal
public interface Billiard extends Iterated, Drawable, Sampled {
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

  /** Unless every word is a cycle, some graze a disk. */
  @Override
  default double hiddenStretch() {
    boolean full = as(Symbolic.class).filter(words -> !words.fullAlphabet().isEmpty()).isPresent();
    return full ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  default int exponents() {
    return 2;
  }

  /** Starts this many trajectories. */
  DiskEnsemble launch(int trajectories, SplittableRandom random);

  @Override
  default Launcher launcher(Observables averages) {
    return (trajectories, random) -> launch(trajectories, random).summing(averages);
  }

  /**
   * Those of a bounce: the sine and cosine of the angle of incidence, the length of the flight that
   * ends there, and the place round the disk. A billiard that cannot give the last leaves it out.
   */
  @Override
  default List<String> variables() {
    return List.of("sin_incidence", "cos_incidence", "flight", "angle");
  }

  /** Those variables at each bounce of a word; empty if it has no cycle. */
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

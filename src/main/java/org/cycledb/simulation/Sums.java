package org.cycledb.simulation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Billiard;
import org.cycledb.system.Colliding;
import org.cycledb.system.DiskEnsemble;
import org.cycledb.system.Iterated;

/**
 * What grows along a trajectory, as one array: the time, the stretch of each direction, those of
 * the first 1, 2, … together, the averages' sums, the displacement and, in a lattice, the spread.
 */
final class Sums {
  static final int TIME = 0;
  static final int FIRST_STRETCH = 1;

  final int exponents;
  final int components;
  final List<String> averages;
  final int size;

  /** Whether a step is a collision, whose time is summed like any other quantity. */
  final boolean billiard;

  final boolean lattice;

  /** Whether the last average counts collisions, and so is the inverse of the free time. */
  private final boolean countsCollisions;

  /** Those of a system with these observables. */
  Sums(Iterated system, List<String> averages) {
    this.averages = averages;
    billiard = system.as(Billiard.class).isPresent();
    lattice = system.as(Billiard.class).filter(Billiard::isLattice).isPresent();
    countsCollisions = countsCollisions(system);
    exponents = system.exponents();
    components = billiard ? (lattice ? 2 : 0) : system.layout().translations();
    size = component(components) + (lattice ? 1 : 0);
  }

  static boolean countsCollisions(Iterated system) {
    return system.as(Colliding.class).isPresent() && system.as(Billiard.class).isEmpty();
  }

  /** The place of the stretch of so many directions together. */
  int volume(int directions) {
    return exponents + directions;
  }

  int average(int which) {
    return FIRST_STRETCH + 2 * exponents + which;
  }

  int component(int which) {
    return average(averages.size()) + which;
  }

  /**
   * The places of the first exponent, the averages and the displacement: all that a drift shows in.
   */
  int[] telling() {
    return IntStream.concat(
            IntStream.of(FIRST_STRETCH), IntStream.range(average(0), component(components)))
        .toArray();
  }

  /** Those of a trajectory, at a time. */
  double[] read(Iterated.Ensemble ensemble, int trajectory, double time) {
    double[] sums = new double[size];
    sums[TIME] = billiard ? ensemble.sum(trajectory, DiskEnsemble.TIME) : time;
    double together = 0;
    for (int i = 0; i < exponents; i++) {
      sums[FIRST_STRETCH + i] = ensemble.stretch(trajectory, i);
      together += sums[FIRST_STRETCH + i];
      sums[volume(i + 1)] = together;
    }
    for (int i = 0; i < averages.size(); i++) {
      sums[average(i)] =
          ensemble.sum(trajectory, (billiard ? DiskEnsemble.FIRST_OBSERVABLE : 0) + i);
    }
    for (int i = 0; i < components; i++) {
      sums[component(i)] = ensemble.displacement(trajectory, i);
    }
    if (lattice) {
      sums[size - 1] = ensemble.sum(trajectory, DiskEnsemble.SPREAD);
    }
    return sums;
  }

  /** What a sum has gained since an earlier reading. */
  static double gain(double late, double early) {
    return late == Double.NEGATIVE_INFINITY ? late : late - early;
  }

  /** How many directions expand. An exponent that cannot be told from 0 is not a positive one. */
  int expanding(IntFunction<Uncertain> rates) {
    int count = 0;
    while (count < exponents && isPositive(rates.apply(FIRST_STRETCH + count))) {
      count++;
    }
    return count;
  }

  private static boolean isPositive(Uncertain rate) {
    return rate.value() > 0 && !(rate.value() <= 1.2 * rate.error());
  }

  /**
   * The exponents, the drifts and the means, and in a lattice the diffusion.
   *
   * @param rates by place, the growth of each sum in unit time
   * @param stepTime the mean time of a step
   */
  Map<Quantity, Uncertain> quantities(IntFunction<Uncertain> rates, Uncertain stepTime) {
    Map<Quantity, Uncertain> values = new HashMap<>();
    for (int i = 0; i < exponents; i++) {
      values.put(Quantity.exponent(i), rates.apply(FIRST_STRETCH + i));
    }
    values.put(Quantity.LYAPUNOV, lyapunov(rates));
    for (int i = 0; i < averages.size(); i++) {
      values.put(Quantity.mean(averages.get(i)), rates.apply(average(i)));
    }
    for (int i = 0; i < components; i++) {
      values.put(Quantity.drift(i), rates.apply(component(i)));
    }
    if (lattice) {
      // Its symmetry makes D the same in every direction, so both components serve to measure it.
      Uncertain diffusion = Bars.over(rates.apply(size - 1), 4);
      values.put(Quantity.DIFFUSION, diffusion);
      values.put(Quantity.diffusion(1, 1), diffusion);
      values.put(Quantity.diffusion(1, 0), Uncertain.of(0, 0));
    }
    if (billiard) {
      values.put(Quantity.FREE_TIME, stepTime);
    } else if (countsCollisions) {
      values.computeIfPresent(
          Quantity.FREE_TIME,
          (unused, rate) ->
              Uncertain.of(1 / rate.value(), rate.error() / rate.value() / rate.value()));
    }
    return values;
  }

  private Uncertain lyapunov(IntFunction<Uncertain> rates) {
    Uncertain first = rates.apply(FIRST_STRETCH);
    int count = expanding(rates);
    if (exponents == 1 || Double.isNaN(first.value())) {
      return first;
    }
    Uncertain sum = count == 0 ? Uncertain.of(0, first.error()) : rates.apply(volume(count));
    // The next exponent may be too small to tell from 0, and still belong in the sum.
    return Bars.wider(
        sum, count < exponents ? Math.max(0, rates.apply(FIRST_STRETCH + count).value()) : 0);
  }
}

package org.cycledb.simulation;

import java.util.stream.IntStream;
import org.cycledb.numerics.Vectors;
import org.cycledb.system.Iterated;
import org.hipparchus.util.MathArrays;

/**
 * The means of a {@link Probe}, and the exponents and drifts, in each of some groups of
 * trajectories.
 */
final class Visits {
  static final int GROUPS = 64;

  private final Setup setup;
  private final Probe probe;
  private final double[][] sampled;
  private final double[] samples = new double[GROUPS];
  private final double[][] rates;
  private final double[] trajectories = new double[GROUPS];

  Visits(Setup setup, Probe probe) {
    this.setup = setup;
    this.probe = probe;
    sampled = new double[GROUPS][probe.size()];
    rates = new double[GROUPS][setup.sums().exponents + setup.sums().components];
  }

  /** Samples each of an ensemble, whose first trajectory has this number. */
  void sample(Iterated.Ensemble ensemble, int count, long first) {
    for (int i = 0; i < count; i++) {
      if (!ensemble.hasLeft(i)) {
        int group = (int) ((first + i) % GROUPS);
        probe.add(ensemble.variables(i), setup.frequency(ensemble, i), sampled[group]);
        samples[group]++;
      }
    }
  }

  /** Takes the growth of a trajectory's sums in a step. */
  void add(long trajectory, double[] perStep) {
    int group = (int) (trajectory % GROUPS);
    rates[group] = Vectors.sum(rates[group], 1, setup.rates(perStep));
    trajectories[group]++;
  }

  void add(Visits other) {
    for (int group = 0; group < GROUPS; group++) {
      sampled[group] = Vectors.sum(sampled[group], 1, other.sampled[group]);
      rates[group] = Vectors.sum(rates[group], 1, other.rates[group]);
      samples[group] += other.samples[group];
      trajectories[group] += other.trajectories[group];
    }
  }

  /** For each group that has any, the probe's means and then the rates. */
  double[][] means() {
    return IntStream.range(0, GROUPS)
        .filter(group -> trajectories[group] > 0)
        .mapToObj(
            group ->
                MathArrays.concatenate(
                    MathArrays.scale(1 / samples[group], sampled[group]),
                    MathArrays.scale(1 / trajectories[group], rates[group])))
        .toArray(double[][]::new);
  }
}

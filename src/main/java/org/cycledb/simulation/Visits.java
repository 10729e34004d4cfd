package org.cycledb.simulation;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.numerics.Vectors;
import org.cycledb.system.Iterated;
import org.hipparchus.util.MathArrays;

/**
 * The means of a {@link Probe}, and the exponents and drifts, in each of some groups of
 * trajectories.
 */
final class Visits {
  static final int GROUPS = 64;

  private static final int TELLING = 6;

  private final Setup setup;
  private final Probe probe;
  private final double[][] sampled;

  private final double[][] rates;
  private final double[] trajectories = new double[GROUPS];

  Visits(Setup setup, Probe probe) {
    this.setup = setup;
    this.probe = probe;
    sampled = new double[GROUPS][probe.size()];
    rates = new double[GROUPS][setup.sums().exponents + setup.sums().components];
  }

  /** The samples of one ensemble, in the early and the late half of its run. */
  final class Halves {
    private final double[][][] sums;
    private final int[] taken = new int[2];

    Halves(int count) {
      sums = new double[count][2][probe.size()];
    }

    void sample(Iterated.Ensemble ensemble, boolean late) {
      int half = late ? 1 : 0;
      taken[half]++;
      for (int i = 0; i < sums.length; i++) {
        if (!ensemble.hasLeft(i)) {
          probe.add(ensemble.variables(i), setup.frequency(ensemble, i), sums[i][half]);
        }
      }
    }

    /**
     * Puts one that stayed into its group, with the growth of its sums in a step. It returns the
     * two means of each of the first few functions, which tell attractors apart.
     */
    Stream<double[]> close(int i, long trajectory, double[] perStep) {
      int group = (int) (trajectory % GROUPS);
      sampled[group] =
          Vectors.sum(
              sampled[group], 1.0 / (taken[0] + taken[1]), Vectors.sum(sums[i][0], 1, sums[i][1]));
      rates[group] = Vectors.sum(rates[group], 1, setup.rates(perStep));
      trajectories[group]++;
      return IntStream.range(0, Math.min(TELLING, probe.size()))
          .mapToObj(k -> new double[] {sums[i][0][k] / taken[0], sums[i][1][k] / taken[1]});
    }
  }

  void add(Visits other) {
    for (int group = 0; group < GROUPS; group++) {
      sampled[group] = Vectors.sum(sampled[group], 1, other.sampled[group]);
      rates[group] = Vectors.sum(rates[group], 1, other.rates[group]);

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
                    MathArrays.scale(1 / trajectories[group], sampled[group]),
                    MathArrays.scale(1 / trajectories[group], rates[group])))
        .toArray(double[][]::new);
  }
}

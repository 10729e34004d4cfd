package org.cycledb.simulation;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.cycledb.system.Iterated;

/**
 * Cuts the lives of an ensemble's trajectories into windows of 1, 2, 4, … ticks, and collects the
 * {@link Moments} of what the survivors have summed in each. A clone has its parent's past.
 */
final class Windows {
  final WindowRates rates;
  private final Setup setup;
  private final Iterated.Ensemble ensemble;
  private final int size;

  /** By trajectory and level, the sums at the start of the open window. */
  private final double[][][] origins;

  /** By level, the logarithm of the share of the trajectories that have lasted since then. */
  private final double[] logShares;

  private final double[] gains;
  private long ticks;

  Windows(Setup setup, WindowRates rates, Iterated.Ensemble ensemble, int size) {
    this.setup = setup;
    this.rates = rates;
    this.ensemble = ensemble;
    this.size = size;
    origins = new double[size][rates.levels][];
    logShares = new double[rates.levels];
    gains = new double[setup.sums().size];
  }

  /** Opens a window of every length, at a step. */
  void open(long step) {
    ticks = 0;
    Arrays.fill(logShares, 0);
    for (int i = 0; i < size; i++) {
      Arrays.fill(origins[i], setup.read(ensemble, i, step));
    }
  }

  /**
   * Closes the windows that end with this tick, and opens the next.
   *
   * @param groups for each trajectory, its group. Groups must be independent of each other.
   */
  void tick(long step, IntUnaryOperator groups) {
    int closing = Math.min(rates.levels, 1 + Long.numberOfTrailingZeros(++ticks));
    for (int i = 0; i < size; i++) {
      double[] now = ensemble.hasLeft(i) ? null : setup.read(ensemble, i, step);
      for (int level = 0; level < closing; level++) {
        for (int k = 0; now != null && k < gains.length; k++) {
          gains[k] = Sums.gain(now[k], origins[i][level][k]);
        }
        for (Moments moments : rates.at(level, groups.applyAsInt(i))) {
          moments.begun(1);
          if (now != null) {
            moments.add(gains, logShares[level]);
          }
        }
        origins[i][level] = now == null ? origins[i][level] : now;
      }
    }
    // Those that have just left count against the windows that are still open, and not the new.
    Arrays.fill(logShares, 0, closing, Double.NaN);
  }

  /** Hears that only this share is left, and that clones are to stand for the rest. */
  void dwindled(double share) {
    Arrays.setAll(
        logShares,
        level -> Double.isNaN(logShares[level]) ? 0 : logShares[level] + Math.log(share));
  }

  void cloned(int parent, int clone) {
    System.arraycopy(origins[parent], 0, origins[clone], 0, rates.levels);
  }

  /** Counts the open windows as having no survivor. */
  void abandon(int group) {
    for (int level = 0; level < rates.levels; level++) {
      if (!Double.isNaN(logShares[level])) {
        Stream.of(rates.at(level, group)).forEach(moments -> moments.begun(size));
      }
    }
  }
}

package org.cycledb.simulation;

import java.util.List;
import org.cycledb.system.Iterated;

/**
 * Trajectories with further sums, which grow at the rates of the diffusion tensor. With Δ the
 * displacement in a block of steps and Δ′ that in the block before, each adds ΔΔ/2 + ΔΔ′. That has
 * no bias once a block outlasts the correlations, so there is a sum for each of several lengths.
 */
final class BlockVariance implements Iterated.Ensemble {
  /** The lengths of the blocks, in units of the shortest. */
  static final List<Integer> LENGTHS = List.of(1, 4, 16);

  private final Iterated.Ensemble ensemble;
  private final int first;
  private final long shortest;
  private final double[] drifts;

  /**
   * By length, trajectory and component: the displacement at the end of the last block, and in that
   * block.
   */
  private final double[][][] ends;

  private final double[][][] lastBlocks;
  private final double[][] sums;
  private long time;

  /**
   * Its sums follow the ensemble's own: for each length, those of the tensor's lower triangle, row
   * by row.
   *
   * @param first how many sums the ensemble has
   * @param drifts about the mean displacement in a step, which is taken out
   */
  BlockVariance(Iterated.Ensemble ensemble, int size, int first, long shortest, double[] drifts) {
    this.ensemble = ensemble;
    this.first = first;
    this.shortest = shortest;
    this.drifts = drifts;
    ends = new double[LENGTHS.size()][size][drifts.length];
    lastBlocks = new double[LENGTHS.size()][size][drifts.length];
    sums = new double[size][LENGTHS.size() * entries(drifts.length)];
  }

  static int entries(int components) {
    return components * (components + 1) / 2;
  }

  @Override
  public void advanceTo(long steps) {
    for (; time + shortest <= steps; time += shortest) {
      ensemble.advanceTo(time + shortest);
      for (int length = 0; length < LENGTHS.size(); length++) {
        for (int i = 0; i < sums.length && (time / shortest + 1) % LENGTHS.get(length) == 0; i++) {
          endBlock(length, i);
        }
      }
    }
    ensemble.advanceTo(steps);
  }

  private void endBlock(int length, int trajectory) {
    double[] end = ends[length][trajectory];
    double[] last = lastBlocks[length][trajectory];
    double[] block = new double[drifts.length];
    int entry = length * entries(drifts.length);
    for (int row = 0; row < block.length; row++) {
      double place = displacement(trajectory, row) - drifts[row] * (double) (time + shortest);
      block[row] = place - end[row];
      end[row] = place;
      for (int column = 0; column <= row; column++) {
        sums[trajectory][entry++] +=
            (block[row] * (block[column] + last[column]) + last[row] * block[column]) / 2;
      }
    }
    lastBlocks[length][trajectory] = block;
  }

  @Override
  public double displacement(int trajectory, int component) {
    return ensemble.displacement(trajectory, component);
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return ensemble.stretch(trajectory, direction);
  }

  @Override
  public double sum(int trajectory, int average) {
    return average < first ? ensemble.sum(trajectory, average) : sums[trajectory][average - first];
  }

  @Override
  public long escapeStep(int trajectory) {
    return ensemble.escapeStep(trajectory);
  }
}

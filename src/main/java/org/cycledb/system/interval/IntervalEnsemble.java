package org.cycledb.system.interval;

import java.util.SplittableRandom;
import org.cycledb.numerics.Products;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;

/**
 * Iterates a map from a file, from uniform starts. A trajectory escapes when no branch acts on it.
 */
final class IntervalEnsemble implements Iterated.Ensemble {
  private final StepTable table;
  private final double cellsPerUnit;
  private final Observables averages;
  private final SplittableRandom random;

  /** NaN for a trajectory that has escaped. */
  private final double[] points;

  private final double[] displacements;
  private final Products stretches;
  private final double[][] sums;
  private final long[] escapes;
  private final int[] cells;

  /** Where each point lies in its cell, from −1 to 1. */
  private final double[] offsets;

  private final int[] unfitted;
  private long step;
  private int alive;

  IntervalEnsemble(
      StepTable table, Observables averages, int trajectories, SplittableRandom random) {
    this.table = table;
    cellsPerUnit = StepTable.CELLS / table.domain.width();
    this.averages = averages;
    this.random = random;
    points = random.doubles(trajectories, table.domain.low(), table.domain.high()).toArray();
    displacements = new double[trajectories];
    stretches = new Products(trajectories);
    sums = new double[averages.size()][trajectories];
    escapes = new long[trajectories];
    cells = new int[trajectories];
    offsets = new double[trajectories];
    unfitted = new int[trajectories];
    alive = trajectories;
  }

  @Override
  public void advanceTo(long steps) {
    while (step < steps && alive > 0) {
      step++;
      if (sums.length > 0) {
        observe();
      }
      locate();
      for (int i = 0, count = stepByTable(); i < count; i++) {
        stepExactly(unfitted[i]);
      }
      if (step % Products.BETWEEN_RESCALES == 0) {
        stretches.rescale();
      }
    }
  }

  private void observe() {
    double[] point = new double[1];
    double[] values = new double[sums.length];
    for (int i = 0; i < points.length; i++) {
      point[0] = table.domain.clamp(points[i]);
      averages.values(point, values);
      for (int j = 0; j < values.length; j++) {
        sums[j][i] += values[j];
      }
    }
  }

  /**
   * Adds the noise, and finds each point's cell. The processor runs two short loops faster than one
   * long one.
   */
  private void locate() {
    double noise = table.noise * 0x1p-32;
    double low = table.domain.low();
    for (int i = 0; i < points.length; i++) {
      points[i] += noise * random.nextInt();
      double place = (points[i] - low) * cellsPerUnit;
      cells[i] = place >= 0 && place < StepTable.CELLS ? (int) place : StepTable.CELLS;
      offsets[i] = 2 * (place - cells[i]) - 1;
    }
  }

  /**
   * Moves the points whose cells have a fit, and lists and counts the others. A call in this loop
   * would keep its numbers out of the registers.
   */
  private int stepByTable() {
    double[] c = table.entries;
    int count = 0;
    for (int i = 0; i < points.length; i++) {
      int at = cells[i] * StepTable.STRIDE;
      double jump = c[at + StepTable.TERMS];
      if (Double.isNaN(jump)) {
        unfitted[count++] = i;
      } else {
        double u = offsets[i];
        double square = u * u;
        points[i] =
            c[at]
                + c[at + 1] * u
                + square * (c[at + 2] + c[at + 3] * u + square * (c[at + 4] + c[at + 5] * u));
        double slope =
            c[at + 1]
                + 2 * c[at + 2] * u
                + square * (3 * c[at + 3] + 4 * c[at + 4] * u + 5 * c[at + 5] * square);
        stretches.multiply(i, 2 * cellsPerUnit * Math.abs(slope));
        displacements[i] += jump;
      }
    }
    return count;
  }

  private void stepExactly(int trajectory) {
    if (escapes[trajectory] > 0) {
      return;
    }
    double x = points[trajectory];
    // The noise must not carry a point out of the domain, nor leave it on an end that is fixed.
    double inside = table.domain.clamp(2 * table.domain.clamp(x) - x);
    SteepTail tail = table.tail;
    double image = tail == null ? Double.NaN : tail.map.applyAsDouble(inside);
    if (tail != null && table.domain.contains(image)) {
      points[trajectory] = image;
      stretches.multiplyAny(trajectory, Math.abs(tail.slope.applyAsDouble(inside)));
      return;
    }
    Branch branch = table.acting(inside);
    if (branch == null) {
      escapes[trajectory] = step;
      points[trajectory] = Double.NaN;
      alive--;
      return;
    }
    inside = branch.span.clamp(inside);
    double slope = branch.slopes.at(inside);
    points[trajectory] = branch.value(inside);
    displacements[trajectory] += branch.jump;
    // A slope of 0 or infinity at one point is the fault of the doubles, and says nothing.
    stretches.multiplyAny(
        trajectory,
        slope > 0 && Double.isFinite(slope)
            ? slope
            : branch.slopes.at(
                branch.span.clamp(
                    inside + Math.copySign(table.noise, branch.span.middle() - inside))));
  }

  @Override
  public double displacement(int trajectory, int component) {
    return displacements[trajectory];
  }

  @Override
  public double stretch(int trajectory, int direction) {
    return stretches.log(trajectory);
  }

  @Override
  public double sum(int trajectory, int average) {
    return sums[average][trajectory];
  }

  @Override
  public long escapeStep(int trajectory) {
    return escapes[trajectory];
  }
}

package org.cycledb.system.interval;

import java.util.SplittableRandom;
import org.cycledb.numerics.Products;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;

/**
 * Iterates a map from a file, from uniform starts. A trajectory escapes when no branch acts on it.
 */
final class IntervalEnsemble implements Iterated.Ensemble {
  private static final double ROUNDER = 0x1.8p52;

  private final StepTable table;
  private final double cellsPerUnit;
  private final Observables averages;
  private final SplittableRandom random;

  /** NaN for a trajectory that has escaped. */
  private final double[] points;

  private final double[] displacements;
  private final Products stretches;
  private final double[][] sums;

  /** For each point in turn its noise, its place among the cells' centres, and its slope. */
  private final double[] places;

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

    places = new double[trajectories];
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
    step = Math.max(step, steps);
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
   * Adds the noise, and finds where each point lies among the cells. The processor runs short loops
   * faster than one long one, and Java runs some of them several wide.
   */
  private void locate() {
    for (int from = 0; from < points.length; from += StepTable.NOISES) {
      int count = Math.min(StepTable.NOISES, points.length - from);
      System.arraycopy(table.noises, random.nextInt(StepTable.NOISES), places, from, count);
    }
    double low = table.domain.low();
    double scale = cellsPerUnit;
    double[] own = points;
    double[] place = places;
    for (int i = 0; i < own.length; i++) {
      own[i] += place[i];
      place[i] = (own[i] - low) * scale - 0.5;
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
      // The sum has the nearest whole number in its last bits.
      double rounded = places[i] + ROUNDER;
      long cell = Double.doubleToRawLongBits(rounded) - Double.doubleToRawLongBits(ROUNDER);
      int at =
          (cell >= 0 && cell < StepTable.CELLS ? (int) cell : StepTable.CELLS) * StepTable.STRIDE;
      double jump = c[at + StepTable.TERMS];
      if (Double.isNaN(jump)) {
        unfitted[count++] = i;
        places[i] = 1 / (2 * cellsPerUnit);
      } else {
        double u = 2 * (places[i] - (rounded - ROUNDER));
        double value = c[at + 5] * u + c[at + 4];
        double slope = c[at + 5] * u + value;
        value = value * u + c[at + 3];
        slope = slope * u + value;
        value = value * u + c[at + 2];
        slope = slope * u + value;
        value = value * u + c[at + 1];
        places[i] = Math.abs(slope * u + value);
        points[i] = value * u + c[at];
        displacements[i] += jump;
      }
    }
    stretches.multiplyAll(0, 2 * cellsPerUnit, places);
    return count;
  }

  private void stepExactly(int trajectory) {
    if (hasLeft(trajectory)) {
      return;
    }
    double x = points[trajectory];
    // The noise must not carry a point out of the domain, nor leave it on an end that is fixed.
    double inside = table.domain.reflect(x);
    SteepTail tail = table.tail;
    double image = tail == null ? Double.NaN : tail.map.applyAsDouble(inside);
    if (tail != null && table.domain.contains(image)) {
      points[trajectory] = image;
      stretches.multiplyAny(trajectory, Math.abs(tail.slope.applyAsDouble(inside)));
      return;
    }
    Branch branch = table.acting(inside);
    if (branch == null) {
      drop(trajectory);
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
  public boolean hasLeft(int trajectory) {
    return Double.isNaN(points[trajectory]);
  }

  @Override
  public int dimension() {
    return 1;
  }

  @Override
  public double[] state(int trajectory) {
    double[] state = new double[3 + sums.length];
    state[0] = points[trajectory];
    state[1] = displacements[trajectory];
    state[2] = stretches.log(trajectory);
    for (int i = 0; i < sums.length; i++) {
      state[3 + i] = sums[i][trajectory];
    }
    return state;
  }

  @Override
  public void place(int trajectory, double[] state) {
    alive += hasLeft(trajectory) ? 1 : 0;
    points[trajectory] = table.domain.reflect(state[0]);
    displacements[trajectory] = state[1];
    stretches.setLog(trajectory, state[2]);
    for (int i = 0; i < sums.length; i++) {
      sums[i][trajectory] = state[3 + i];
    }
  }

  @Override
  public void drop(int trajectory) {
    alive -= hasLeft(trajectory) ? 0 : 1;
    points[trajectory] = Double.NaN;
  }
}

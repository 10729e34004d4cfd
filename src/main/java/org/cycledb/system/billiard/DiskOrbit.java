package org.cycledb.system.billiard;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.numerics.Tridiagonal;
import org.cycledb.numerics.Vectors;
import org.cycledb.system.Disks;

/**
 * The orbit that visits some disks in turn, which is the shortest closed path that does. Newton's
 * method moves each bounce round its disk. Whether another disk is in the way is the caller's to
 * know.
 */
final class DiskOrbit {
  private static final int MOST_STEPS = 200;
  private static final double LONGEST_STEP = 0.3;

  /** The angle of each bounce round its disk, from the x axis. */
  final double[] angles;

  /**
   * At each bounce, the sine and the cosine of the angle at which it leaves, and the length of that
   * flight.
   */
  final double[] sines;

  final double[] cosines;
  final double[] flights;

  /** The last change of an angle. */
  final double residual;

  private final List<double[]> disks;
  private final int size;
  private final double[] nx;
  private final double[] ny;

  /** For the x, y and radius of each bounce's disk. */
  DiskOrbit(List<double[]> disks) {
    this.disks = disks;
    size = disks.size();
    angles = new double[size];
    sines = new double[size];
    cosines = new double[size];
    flights = new double[size];
    nx = new double[size];
    ny = new double[size];
    for (int i = 0; i < size; i++) {
      double[] back = towards(i, (i + size - 1) % size);
      double[] on = towards(i, (i + 1) % size);
      angles[i] = Math.atan2(back[1] + on[1], back[0] + on[0]);
    }
    double greatest = 1;
    for (int step = 0; step < MOST_STEPS && greatest > 1e-13; step++) {
      double[] change = change();
      greatest = Vectors.greatest(change);
      for (int i = 0; i < size; i++) {
        angles[i] += change[i] * Math.min(1, LONGEST_STEP / greatest);
      }
    }
    residual = Vectors.greatest(change());
    if (!(residual < 1e-9)) {
      throw new IllegalStateException(
          "the bounces among "
              + Arrays.deepToString(disks.toArray())
              + " did not converge: the last step was "
              + residual);
    }
  }

  private double[] towards(int from, int to) {
    double x = disks.get(to)[0] - disks.get(from)[0];
    double y = disks.get(to)[1] - disks.get(from)[1];
    double length = Math.sqrt(x * x + y * y);
    return new double[] {x / length, y / length};
  }

  /**
   * Measures the flights, and gives Newton's step. With the cosines' sizes for themselves, that
   * always leads downhill.
   */
  private double[] change() {
    double[] before = new double[size];
    double[] own = new double[size];
    double[] after = new double[size];
    double[] downhill = new double[size];
    Arrays.setAll(nx, i -> Math.cos(angles[i]));
    Arrays.setAll(ny, i -> Math.sin(angles[i]));
    for (int i = 0; i < size; i++) {
      int j = (i + 1) % size;
      double[] from = disks.get(i);
      double[] to = disks.get(j);
      double x = to[0] - from[0] + to[2] * nx[j] - from[2] * nx[i];
      double y = to[1] - from[1] + to[2] * ny[j] - from[2] * ny[i];
      double flight = Math.sqrt(x * x + y * y);
      flights[i] = flight;
      sines[i] = (y * nx[i] - x * ny[i]) / flight;
      cosines[i] = (x * nx[i] + y * ny[i]) / flight;
      double leaving = from[2] * cosines[i];
      double arriving = -to[2] * (x * nx[j] + y * ny[j]) / flight;
      own[i] += Math.abs(leaving) + leaving * leaving / flight;
      own[j] += Math.abs(arriving) + arriving * arriving / flight;
      after[i] = before[j] = leaving * arriving / flight;
      downhill[i] += from[2] * sines[i];
      downhill[j] -= to[2] * (y * nx[j] - x * ny[j]) / flight;
    }
    return Tridiagonal.solveRing(before, own, after, downhill);
  }

  /** The x and y of a bounce. */
  double[] place(int bounce) {
    double[] disk = disks.get(bounce);
    return new double[] {disk[0] + disk[2] * nx[bounce], disk[1] + disk[2] * ny[bounce]};
  }

  /** The length of the flight that ends at a bounce. */
  double arrival(int bounce) {
    return flights[(bounce + size - 1) % size];
  }

  /**
   * The cycle of its first few flights, after which it repeats up to a symmetry; all but its word,
   * point and sums.
   */
  Cycle.Builder cycle(int period, boolean negative) {
    double[] lengths = Arrays.copyOf(flights, period);
    return Cycle.builder()
        .period(period)
        .duration(DoubleStream.of(lengths).sum())
        .residual(residual)
        .multipliers(
            Disks.multipliers(
                lengths,
                IntStream.range(0, period).mapToDouble(i -> disks.get(i)[2] * cosines[i]).toArray(),
                negative));
  }
}

package org.cycledb.system.lorentz;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;
import org.cycledb.system.Disks;
import org.cycledb.system.Drawable;

/**
 * Unit disks on a triangular lattice. Flight s, from 0 to 11, goes to the disk in the direction
 * 30s°. Its parity is 0 if it is short, to a nearest neighbour, and 1 if it is long.
 */
final class Lattice {
  static final int FLIGHTS = 12;

  /** From this gap on, a line between two rows of disks hits none. */
  static final double OPEN_GAP = 4 / Math.sqrt(3) - 2;

  private static final double ROOT_THREE = Math.sqrt(3);

  private static final int[] ACROSS =
      IntStream.range(0, FLIGHTS)
          .map(s -> (int) Math.round(2 * (s % 2 == 0 ? 1 : ROOT_THREE) * Math.cos(s * Math.PI / 6)))
          .toArray();
  private static final int[] UP =
      IntStream.range(0, FLIGHTS)
          .map(s -> (int) Math.round(2 / (s % 2 == 0 ? ROOT_THREE : 1) * Math.sin(s * Math.PI / 6)))
          .toArray();

  final double gap;
  private final double[] distances;

  Lattice(double gap) {
    if (!(gap > 0 && gap < OPEN_GAP)) {
      throw InputException.of(
          "gap is %s, but must lie between 0 and 4/√3 − 2 = 0.3094. %s Try 0.3.",
          Numbers.format(gap),
          gap > 0
              ? "A wider one opens an infinite horizon: flights have no greatest length, and"
                  + " the diffusion constant is infinite."
              : "Disks that touch shut each trajectory in one cell, and nothing diffuses.");
    }
    this.gap = gap;
    distances = new double[] {2 + gap, ROOT_THREE * (2 + gap)};
  }

  /** Between the centres, for a flight of this parity. */
  double distance(int parity) {
    return distances[parity];
  }

  /**
   * A flight that leaves the line of centres by δ passes the two disks beside that line exactly
   * when |p + p′| is below this. Past δ = 30° they could be met only beyond the flight's ends.
   */
  double room(int parity, double cosineOfDelta) {
    return distances[1 - parity] * Math.max(cosineOfDelta, ROOT_THREE / 2) - 2;
  }

  /** A flight's offset in x, in halves of the short distance. */
  static int halvesAcross(int flight) {
    return ACROSS[flight];
  }

  /** Its offset in y, in halves of the long distance. */
  static int halvesUp(int flight) {
    return UP[flight];
  }

  double x(int flight) {
    return halvesAcross(flight) * distances[0] / 2;
  }

  double y(int flight) {
    return halvesUp(flight) * distances[1] / 2;
  }

  /** The free area of a cell times π, over the length of its wall. */
  double meanFreeTime() {
    return (distances[0] * distances[1] / 2 - Math.PI) / 2;
  }

  static double cosine(double sine) {
    return Math.sqrt(Math.max(0, (1 - sine) * (1 + sine)));
  }

  /** A path under its name, among the disks near its way. */
  Drawable.Drawing draw(String name, List<double[]> path) {
    Set<List<Long>> centres = new LinkedHashSet<>();
    double width = distance(0) / 2;
    double height = distance(1) / 2;
    for (double[] point : path.isEmpty() ? List.of(new double[2]) : path) {
      for (long row = Math.round(point[1] / height) - 2;
          row <= Math.round(point[1] / height) + 2;
          row++) {
        for (long column = Math.round(point[0] / width) - 3;
            column <= Math.round(point[0] / width) + 3;
            column++) {
          if ((row + column) % 2 == 0
              && Math.hypot(column * width - point[0], row * height - point[1]) < 2.7 * width) {
            centres.add(List.of(column, row));
          }
        }
      }
    }
    return Disks.draw(
        centres.stream()
            .map(centre -> new double[] {centre.get(0) * width, centre.get(1) * height})
            .toList(),
        name,
        path);
  }
}

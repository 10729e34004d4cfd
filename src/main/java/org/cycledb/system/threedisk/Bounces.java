package org.cycledb.system.threedisk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.system.Disks;

/**
 * The orbit of one word, found by making its length least.
 *
 * <p>A bounce is placed by its angle round the disk, from the line to the disk it came from,
 * towards the inside of the triangle. After a 0 the orbit goes back to that disk, so it leaves at
 * the same angle; after a 1 it leaves at π/3 less that angle from the line to the third disk.
 */
final class Bounces {
  static final double WEDGE = Math.PI / 3;

  private final double separation;
  private final int[] word;
  private final double[] angles;
  private final double residual;

  /**
   * A straight flight, seen from one of its ends: the cosine and sine of its angle to the normal
   * there.
   */
  private record Flight(double length, double cosine, double sine) {}

  Bounces(double separation, int[] word) {
    this.separation = separation;
    this.word = word;
    angles = Arrays.stream(word).mapToDouble(symbol -> symbol * WEDGE / 2).toArray();
    double largest = 1;
    // Each angle in turn steps downhill. A flight's length bends by at most 1 + 1/length, so with
    // that for the second derivative no step overshoots, however close the disks.
    for (int sweep = 0; sweep < 100_000 && largest > 3e-16 * (1 + sweep / 100.0); sweep++) {
      largest = 0;
      for (int i = 0; i < word.length; i++) {
        Flight in = incoming(i);
        Flight out = outgoing(i);
        double step =
            (in.sine + (1 - 2 * word[i]) * out.sine) / (2 + 1 / in.length + 1 / out.length);
        angles[i] = Math.max(0, Math.min(WEDGE, angles[i] + step));
        largest = Math.max(largest, Math.abs(step));
      }
    }
    residual = largest;
    if (residual > 1e-12) {
      throw new IllegalStateException(
          String.format(
              "the bounces of %s at separation %s did not converge: the last step was %s",
              Arrays.toString(word), separation, residual));
    }
  }

  private double leaving(int bounce) {
    return word[bounce] == 0 ? angles[bounce] : WEDGE - angles[bounce];
  }

  private Flight incoming(int bounce) {
    return flight(angles[bounce], leaving((bounce + word.length - 1) % word.length));
  }

  private Flight outgoing(int bounce) {
    return flight(leaving(bounce), angles[(bounce + 1) % word.length]);
  }

  private Flight flight(double here, double there) {
    double cos = Math.cos(here);
    double sin = Math.sin(here);
    double along = separation - cos - Math.cos(there);
    double across = Math.sin(there) - sin;
    double length = Math.sqrt(along * along + across * across);
    return new Flight(
        length, (along * cos + across * sin) / length, (across * cos - along * sin) / length);
  }

  /**
   * How near the orbit comes to being pruned: the least gap between a flight and the third disk.
   */
  double clearance() {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < word.length; i++) {
      double angle = leaving(i);
      Flight out = outgoing(i);
      double heading = angle + Math.atan2(out.sine, out.cosine);
      double x = separation / 2 - Math.cos(angle);
      double y = separation * Math.sqrt(0.75) - Math.sin(angle);
      double nearest =
          Math.max(0, Math.min(out.length, x * Math.cos(heading) + y * Math.sin(heading)));
      least =
          Math.min(
              least,
              Math.hypot(x - nearest * Math.cos(heading), y - nearest * Math.sin(heading)) - 1);
    }
    return least;
  }

  /** The billiard's variables at each bounce. */
  List<double[]> variables() {
    List<double[]> bounces = new ArrayList<>();
    for (int i = 0; i < word.length; i++) {
      Flight in = incoming(i);
      bounces.add(new double[] {in.sine, in.cosine, in.length, angles[i]});
    }
    return bounces;
  }

  Orbit orbit(Symbols symbols) {
    Flight[] flights =
        IntStream.range(0, word.length).mapToObj(this::outgoing).toArray(Flight[]::new);
    double[] lengths = Arrays.stream(flights).mapToDouble(Flight::length).toArray();
    double[] cosines = Arrays.stream(flights).mapToDouble(Flight::cosine).toArray();
    List<double[]> points =
        IntStream.range(0, word.length)
            .mapToObj(i -> new double[] {angles[i], incoming(i).sine})
            .toList();
    Cycle cycle =
        Cycle.builder()
            .symbols(symbols)
            .period(word.length)
            .duration(Arrays.stream(lengths).sum())
            .multipliers(Disks.multipliers(lengths, cosines, Arrays.stream(word).sum() % 2 == 1))
            .point(points.get(0))
            .residual(residual)
            .build();
    return new Orbit(cycle, List.of("angle", "sin_incidence"), points);
  }

  /**
   * The bounces among the disks with these centres, in as many rounds of the word as it takes to
   * close.
   */
  List<double[]> path(List<double[]> centres) {
    List<double[]> path = new ArrayList<>();
    int from = 0;
    int here = 1;
    for (int step = 0; step == 0 || step % word.length != 0 || from != 0 || here != 1; step++) {
      double[] centre = centres.get(here);
      double back = Math.atan2(centres.get(from)[1] - centre[1], centres.get(from)[0] - centre[0]);
      // The centres run anticlockwise, so the inside lies clockwise from the disk before.
      double angle = back + (here == (from + 1) % 3 ? -1 : 1) * angles[step % word.length];
      path.add(new double[] {centre[0] + Math.cos(angle), centre[1] + Math.sin(angle)});
      int next = word[step % word.length] == 0 ? from : 3 - from - here;
      from = here;
      here = next;
    }
    path.add(path.get(0));
    return path;
  }
}

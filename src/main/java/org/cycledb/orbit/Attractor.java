package org.cycledb.orbit;

import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;

/**
 * Tells the cycles that an attractor's trajectories visit from those that lie beside it, such as a
 * saddle on the edge of its basin. One of those would spoil every average.
 */
public final class Attractor {
  /** A cycle that lies further than this from the sample is not visited. */
  private static final double FURTHEST = 0.06;

  /** One that is barely unstable has much weight, so trajectories would come this near to it. */
  private static final double NEAREST = 0.012;

  private static final int PROBES = 100;

  private final Space space;
  private final List<double[]> points;

  /**
   * How far a point of the attractor may lie from all the sample, which in many dimensions is
   * sparse.
   */
  private final double sparseness;

  /** From the points of a long trajectory. */
  public Attractor(Space space, List<double[]> points) {
    this.space = space;
    this.points = points;
    int half = points.size() / 2;
    sparseness =
        2
            * IntStream.range(0, Math.min(PROBES, half))
                .mapToDouble(
                    i ->
                        nearest(
                            points.get(half + i * half / Math.min(PROBES, half)),
                            points.subList(0, half),
                            NEAREST / 2))
                .max()
                .orElse(0);
  }

  /** Whether trajectories come near each point of an orbit. */
  public boolean visits(Solution solved) {
    double reach = Math.max(sparseness, reach(solved));
    return solved.points().stream().allMatch(point -> nearest(point, points, reach) <= reach);
  }

  /** The least distance to some points, or the first that is small enough. */
  private double nearest(double[] point, List<double[]> others, double enough) {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < others.size() && least > enough; i++) {
      least = Math.min(least, space.distance(point, others.get(i)));
    }
    return least;
  }

  /** How near trajectories must come to an orbit. */
  static double reach(Solution solved) {
    Cycle cycle = solved.cycle();
    return cycle == null
        ? FURTHEST
        : Math.min(FURTHEST, NEAREST * Math.exp(cycle.logStability() / 4));
  }
}

package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Legs that nearly close, with what their slopes foretell of the cycle that they shadow.
 *
 * @param points where Newton's first step would put the crossings
 * @param reaches how far each of those may be from the cycle's own
 * @param gap the greatest move of that step
 * @param log about ln|Λ|
 * @param sampled whether a trajectory took these legs, so that it is a fair sample of the cycles
 */
record Guess(
    List<Leg> legs,
    List<double[]> points,
    double[] reaches,
    double gap,
    double log,
    double time,
    boolean sampled) {
  /** The error of a first step is at most about this share of it. */
  private static final double LINEAR = 0.5;

  /** A leg's slope accounts well enough for a move below this share of the greatest. */
  private static final double SLIGHT = 0.05;

  static Guess of(Flow flow, List<Leg> legs, boolean sampled) {
    List<double[]> points = new Shooting(flow.full(), (place, point) -> true).predict(legs);
    int count = legs.size();
    double[] moves =
        IntStream.range(0, count)
            .mapToDouble(i -> flow.distance(points.get(i), legs.get(i).start()))
            .toArray();
    double gap = DoubleStream.of(moves).max().orElseThrow();
    double[] reaches =
        IntStream.range(0, count)
            .mapToDouble(
                i ->
                    LINEAR * Math.max(moves[i], moves[Math.floorMod(i - 1, count)])
                        + gap / 100
                        + 1e-7)
            .toArray();
    double[] logs = growths(Stream.concat(legs.stream(), legs.stream()).toList());
    return new Guess(
        legs,
        points,
        reaches,
        gap,
        logs[2 * count] - logs[count],
        legs.stream().mapToDouble(Leg::time).sum(),
        sampled);
  }

  /**
   * After a step of Newton's method, for which only the legs that move much are followed again;
   * empty if one of those does not return.
   */
  Optional<Guess> improved(Flow flow) {
    List<Leg> better = new ArrayList<>(legs);
    for (int i = 0; i < legs.size(); i++) {
      if (flow.distance(points.get(i), legs.get(i).start()) > SLIGHT * gap) {
        Leg.Shot shot = Leg.shoot(flow.full(), points.get(i));
        if (shot == null) {
          return Optional.empty();
        }
        better.set(i, shot.leg());
      }
    }
    return Optional.of(of(flow, better, sampled));
  }

  /** The logarithm of how much a tangent vector has grown before each leg, and after the last. */
  static double[] growths(List<Leg> legs) {
    double[] logs = new double[legs.size() + 1];
    int size = legs.isEmpty() ? 0 : legs.get(0).start().length;
    DMatrixRMaj vector =
        DMatrixRMaj.wrap(
            size, 1, IntStream.range(0, size).mapToDouble(i -> Math.sin(1 + 2 * i)).toArray());
    for (int i = 0; i < legs.size(); i++) {
      vector = CommonOps_DDRM.mult(legs.get(i).slope(), vector, null);
      double length = Math.sqrt(CommonOps_DDRM.dot(vector, vector));
      CommonOps_DDRM.divide(vector, length);
      logs[i + 1] = logs[i] + Math.log(length);
    }
    return logs;
  }
}

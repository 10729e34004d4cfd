package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.numerics.Vectors;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.util.MathArrays;

/**
 * A first look at a flow's motion, from its start or from points in its box. It shows each
 * variable's range, so that no rule need depend on the units.
 */
final class Survey {
  private static final int STEPS = 2400;
  private static final int STEPS_IN_BOX = 600;

  /** A variable whose late range is below this share of its whole range has come to rest. */
  private static final double AT_REST = 1e-3;

  /** Stretches of motion, each a list of states with the time in the last place. */
  final List<List<double[]>> paths = new ArrayList<>();

  /**
   * For each conserved linear sum of the variables, the direction off its level. They are at right
   * angles, in units of the ranges.
   */
  final List<double[]> offLevel = new ArrayList<>();

  /** The greatest speed, in ranges for each unit of time. */
  final double speed;

  private final Flow flow;

  /** It sets the flow's weights. */
  Survey(Flow flow) {
    this.flow = flow;
    List<double[]> whole = new ArrayList<>();
    if (flow.box.isEmpty()) {
      whole.addAll(path(flow.start, STEPS));
      paths.add(whole.subList(whole.size() / 4, whole.size()));
      Arrays.setAll(flow.weights, i -> 1 / scale(i, whole));
      flow.plain.reweighed();
    } else {
      Arrays.setAll(flow.weights, i -> 1 / flow.box.get(i).width());
      flow.plain.reweighed();
      SplittableRandom random = new SplittableRandom(1);
      for (int i = 0; i < 200 && whole.size() < 4 * STEPS; i++) {
        List<double[]> path = path(flow.inBox(random), STEPS_IN_BOX);
        whole.addAll(path);
        paths.add(path.subList(path.size() / 8, path.size()));
      }
    }
    speed =
        whole.stream()
            .mapToDouble(state -> flow.norm(flow.field.velocity(state)))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    findConserved(whole);
  }

  private List<double[]> path(double[] start, int steps) {
    List<double[]> path = new ArrayList<>();
    Run run = flow.plain.from(start);
    do {
      double[] state = Arrays.copyOf(flow.reduced(run.point()), flow.size + 1);
      state[flow.size] = run.time;
      path.add(state);
    } while (path.size() < steps && run.step() && flow.holds(run.point()));
    return path;
  }

  private double scale(int variable, List<double[]> whole) {
    double late = Trajectory.width(paths.get(0), variable);
    double all = Trajectory.width(whole, variable);
    // Rounding moves even a constant.
    double constant = Math.abs(flow.start[variable]);
    double range =
        flow.circles.length(variable) > 0
            ? flow.circles.length(variable)
            : all < 1e-11 * constant ? constant : late > AT_REST * all ? late : all;
    boolean blewUp = whole.size() < STEPS && !(all < 1e9 * constant);
    return range > 1e-100 && range < 1e100 && !blewUp ? range : constant > 0 ? constant : 1;
  }

  /** The sums whose rate vanishes at points scattered about the motion, and not only on it. */
  private void findConserved(List<double[]> whole) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] rates =
        IntStream.range(0, 8 * flow.size)
            .mapToObj(
                unused -> {
                  double[] state = whole.get(random.nextInt(whole.size())).clone();
                  IntStream.range(0, flow.size)
                      .forEach(i -> state[i] += random.nextDouble(-0.1, 0.1) / flow.weights[i]);
                  return MathArrays.ebeMultiply(flow.field.velocity(state), flow.weights);
                })
            .filter(rate -> DoubleStream.of(rate).allMatch(Double::isFinite))
            .toArray(double[][]::new);
    if (rates.length >= 2 * flow.size) {
      SingularValueDecomposition svd =
          new SingularValueDecomposition(MatrixUtils.createRealMatrix(rates));
      IntStream.range(2, flow.size)
          .filter(i -> svd.getSingularValues()[i] < 1e-12 * svd.getNorm())
          .forEach(i -> offLevel.add(MathArrays.ebeDivide(svd.getV().getColumn(i), flow.weights)));
    }
  }

  /** A point moved at random by about this share of each range, on its level. */
  double[] jitter(double[] point, double share, SplittableRandom random) {
    return MathArrays.ebeAdd(point, onLevel(random.doubles(flow.size, -share, share).toArray()));
  }

  /**
   * The part of a move, given in ranges, that keeps every conserved sum. It is in the variables'
   * units.
   */
  double[] onLevel(double[] shares) {
    double[] move = shares;
    for (double[] direction : offLevel) {
      double[] unit = MathArrays.ebeMultiply(direction, flow.weights);
      move = Vectors.sum(move, -Vectors.dot(unit, move), unit);
    }
    return MathArrays.ebeDivide(move, flow.weights);
  }
}

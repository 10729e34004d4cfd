package org.cycledb.estimation;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Estimable;
import org.cycledb.system.Iterated;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * Takes a stability expansion to its limit by fitting away the known powers of its tail.
 *
 * <p>With t = ln(cutoff), a = (1 − α)/(1 + α) and b = 1/(1 + α), the laminar cycles leave terms in
 * e^(−at), e^(−bt) and t·e^(−bt). Each of the {@link RunningSums} is fitted to a constant plus its
 * terms, over a window of t with a smooth weight that averages out the scatter. For α ≤ 0 there is
 * no tail, and the fit is a weighted mean. The power b is derived in section 3 of
 * arXiv:chao-dyn/9708011.
 */
public final class TailFit {
  /** Below this cutoff the window holds too few cycles for the error bar to mean anything. */
  public static final double LEAST_STABILITY = 1e4;

  private static final int BINS = 2048;

  /**
   * The error is twice the most that the answer moves as the window is made longer or shorter, or
   * ends at these fractions of t.
   */
  private static final double[] EARLIER_ENDS = {0.97, 0.94, 0.91, 0.88};

  private static final double WINDOW_CHANGE = 0.1;
  private static final double ROUNDING = 1e-13;

  private final EstimateInput input;
  private final double alpha;

  TailFit(EstimateInput input) {
    this.input = input;
    alpha = input.order();
  }

  /** Whether a system's laminar tail is known well enough to be fitted. */
  public static boolean suits(DynamicalSystem system) {
    return system.as(Estimable.class).isPresent()
        && system.as(Iterated.class).filter(Iterated::driftless).isPresent();
  }

  /** It takes all the cycles up to a stability, of a driftless map with α &lt; 1. */
  /** Empty if the method does not apply. */
  Optional<Candidate> estimate() {
    Bounds known = input.range().known();
    Estimable map = input.map();
    if (map == null
        || !suits(map)
        || alpha >= 1
        || known.limitsPeriod()
        || known.maxStability() < LEAST_STABILITY) {
      return Optional.empty();
    }
    RunningSums sums = new RunningSums(input.cycles(), Math.log(known.maxStability()), BINS);
    double[] best = averages(sums, 1, 0);
    double[] moved = new double[2];
    Consumer<double[]> compare =
        other -> Arrays.setAll(moved, i -> Math.max(moved[i], Math.abs(other[i] - best[i])));
    compare.accept(averages(sums, 1, -WINDOW_CHANGE));
    compare.accept(averages(sums, 1, WINDOW_CHANGE));
    DoubleStream.of(EARLIER_ENDS).forEach(end -> compare.accept(averages(sums, end, 0)));
    Uncertain diffusion = Uncertain.of(best[0], ROUNDING + 2 * moved[0]);
    Uncertain lyapunov = Uncertain.of(best[1], ROUNDING + 2 * moved[1]);
    var values =
        Map.of(
            Quantity.DIFFUSION,
            diffusion,
            Quantity.LYAPUNOV,
            lyapunov,
            Quantity.DRIFT,
            Uncertain.of(0, 0));
    return Optional.of(new Candidate(Method.TAIL_FIT, known, values, Set.of()));
  }

  /** D and the Lyapunov exponent, as means over three neighbouring windows. */
  private double[] averages(RunningSums sums, double end, double shift) {
    double[] averages = new double[2];
    for (int window = -1; window <= 1; window++) {
      double start = (alpha > 0 ? 0.55 : 0.75) + 0.05 * window + shift;
      int from = (int) (start * end * sums.bins());
      int to = (int) (end * sums.bins());
      double time = limit(sums, RunningSums.TIME, from, to);
      averages[0] += limit(sums, RunningSums.SQUARE, from, to) / time / 2 / 3;
      averages[1] += limit(sums, RunningSums.STRETCH, from, to) / time / 3;
    }
    return averages;
  }

  /** The fitted constant. The singular value decomposition copes with terms that merge as α → 0. */
  private double limit(RunningSums sums, int sum, int from, int to) {
    int terms = alpha <= 0 ? 1 : sum == RunningSums.SQUARE ? 2 : sum == RunningSums.STRETCH ? 3 : 4;
    double a = (1 - alpha) / (1 + alpha);
    double b = 1 / (1 + alpha);
    double[][] design = new double[to - from][];
    double[] values = new double[to - from];
    for (int bin = from; bin < to; bin++) {
      double x = (2.0 * bin + 1 - from - to) / (to - from);
      double root = Math.pow(1 - x * x, alpha > 0 ? 2.5 : 1.5);
      double t = sums.centre(bin) - sums.centre(from);
      double tail = root * Math.exp(-b * t);
      design[bin - from] =
          Arrays.copyOf(new double[] {root, tail, t * tail, root * Math.exp(-a * t)}, terms);
      values[bin - from] = root * sums.mean(sum, bin);
    }
    return new SingularValueDecomposition(MatrixUtils.createRealMatrix(design))
        .getSolver()
        .solve(MatrixUtils.createRealVector(values))
        .getEntry(0);
  }
}

package org.cycledb.system.flow;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cycledb.formula.Taylor;
import org.cycledb.lanes.Block;
import org.cycledb.numerics.Roots;

/**
 * Takes the longest step at which the series' last two terms are within the tolerance. A step ends
 * just past the first kink that it meets.
 */
final class TaylorStepper implements Stepper {
  /**
   * The tangent vectors, the velocity and the integrals may be out by so many times the tolerance.
   */
  private static final double OF_VECTORS = 10;

  private static final double OF_VELOCITY = 100;
  private static final double OF_INTEGRALS = 100;

  /** Kinks are looked for in so many parts of a step. */
  private static final int PARTS = 4;

  /**
   * A step goes past a kink by this share of its length at first. The flow is continuous, so the
   * error is its square.
   */
  private static final double PAST = 1e-13;

  private static final long ONE = Double.doubleToRawLongBits(1);

  private final Integrator equations;
  private final Taylor.Series series;
  private final int kinks;
  private final Step[] steps;
  private Precision precision = Precision.ROUNDING;

  TaylorStepper(Integrator equations, Taylor taylor, int lanes) {
    this.equations = equations;
    series = taylor.series(lanes);
    series.weigh(equations.weights);
    kinks = taylor.kinks();
    steps = IntStream.range(0, lanes).mapToObj(Lane::new).toArray(Step[]::new);
  }

  @Override
  public void begin(Block states, Precision wanted) {
    precision = wanted;
    series.expand(states, wanted.order);
  }

  @Override
  public Step step(int lane) {
    return steps[lane];
  }

  @Override
  public void advance(double[] durations, Block states) {
    series.advance(durations, states);
  }

  @Override
  public void velocities(Block states, int first) {
    series.rates(states, first);
  }

  /**
   * The power −1/n of a size, to a percent, from its bits. A logarithm would cost as much as a
   * step.
   */
  private static double inverseRoot(double size, int n) {
    if (!(size > 0 && size < Double.POSITIVE_INFINITY)) {
      return size == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
    }
    long power = (long) ((double) (ONE - Double.doubleToRawLongBits(size)) / n);
    double fraction = (double) (power & ((1L << 52) - 1)) * 0x1p-52;
    return Double.longBitsToDouble(ONE + (power >> 52 << 52))
        * (1 + fraction * (0.656 + 0.344 * fraction));
  }

  private final class Lane implements Step {
    private final int lane;

    Lane(int lane) {
      this.lane = lane;
    }

    @Override
    public double reach(double limit) {
      double last = allowed(0);
      double before = allowed(1);
      if (Double.isNaN(last + before)) {
        return Double.NaN;
      }
      double step = last < before ? last : before;
      step = step < limit ? step : limit;
      for (int i = equations.firstIntegral; i < equations.firstTangent; i++) {
        step = forIntegral(i, step);
      }
      for (int kink = 1; kink <= kinks && step > 0; kink++) {
        step = toKink(kink, step);
      }
      return step;
    }

    /**
     * Near an equilibrium the point alone would allow any step, and lose a variable that has
     * decayed. The tangent vectors prevent that in their directions, and the velocity in its own.
     */
    private double allowed(int back) {
      double tail = series.tailOfPoint(lane, back);
      if (equations.vectors > 0) {
        tail += series.tailOfVectors(lane, back) * (1 / OF_VECTORS);
        tail += back == 1 ? series.tailOfVelocity(lane) * (1 / OF_VELOCITY) : 0;
      }
      return inverseRoot(tail / precision.tolerance, precision.order - back);
    }

    /** An integral is judged beside what the step adds to it. */
    private double forIntegral(int i, double step) {
      int order = precision.order;
      double added = step * (size(i, 1) + step * size(i, 2));
      double power = step;
      for (int degree = 1; degree < order - 1; degree += 2) {
        power *= step * step;
      }
      double tail = power * (size(i, order - 1) + step * size(i, order));
      double bound = OF_INTEGRALS * precision.tolerance * added;
      return added > 0 && tail > bound ? step * inverseRoot(tail / bound, order - 2) : step;
    }

    private double size(int variable, int degree) {
      return Math.abs(series.term(lane, variable, degree));
    }

    /**
     * The step, or a moment in it at which a kink has just been passed. It may be left again soon.
     */
    private double toKink(int kink, double step) {
      double side = series.watched(lane, kink, 0) < 0 ? -1 : 1;
      DoubleUnaryOperator height = moment -> side * series.watched(lane, kink, moment);
      DoubleUnaryOperator rate = moment -> side * series.watchedRate(lane, kink, moment);
      for (int part = 0; part < PARTS; part++) {
        double from = step * part / PARTS;
        double end = step * (part + 1) / PARTS;
        if (height.applyAsDouble(end) >= 0
            && rate.applyAsDouble(from) < 0
            && rate.applyAsDouble(end) > 0) {
          end = Roots.smooth(rate, from, end);
        }
        if (height.applyAsDouble(end) < 0) {
          double root = height.applyAsDouble(from) == 0 ? from : Roots.smooth(height, from, end);
          double past = PAST * end;
          while (root + past < end && height.applyAsDouble(root + past) >= 0) {
            past *= 8;
          }
          return Math.min(end, root + past);
        }
      }
      return step;
    }

    @Override
    public void at(double moment, double[] state) {
      series.at(lane, moment, state);
    }

    @Override
    public double value(int place, double moment) {
      return series.at(lane, place, moment);
    }

    @Override
    public double height(double moment) {
      return series.watched(lane, 0, moment);
    }

    @Override
    public double rise(double moment) {
      return series.watchedRate(lane, 0, moment);
    }
  }
}

package org.cycledb.thermodynamics;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.estimation.EstimateInput;
import org.cycledb.estimation.Ladder;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Caveat;
import org.cycledb.expansion.TiltedZero.Point;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;
import org.cycledb.system.Estimable;
import org.hipparchus.analysis.polynomials.PolynomialsUtils;
import org.hipparchus.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;

/**
 * The fluctuations of one sum A along trajectories. Its generating function φ(β) is the change in
 * the leading zero under the weights exp(βA)/|Λ|, and its cumulants are the derivatives of φ at 0.
 */
final class Fluctuations {
  /** The bend of φ is fitted at this many points, and again without the last two terms. */
  private static final int NODES = 13;

  private static final double ROUNDING = 3e-14;

  private final EstimateInput input;
  private final Limits base;
  private final Sum sum;
  private final Reasons reasons;
  private final Tilt tilt;
  private final Map<Curve, List<Point>> fitted = new HashMap<>();

  /**
   * A sum along the cycles.
   *
   * @param mean its mean, as an estimate has it
   * @param diffusion half its second cumulant; null if an estimate has none
   * @param marginalRates its rate on each marginal cycle; NaN where that is not known
   */
  record Sum(
      String name,
      NumberColumn amounts,
      Quantity mean,
      @Nullable Quantity diffusion,
      List<Double> marginalRates) {}

  Fluctuations(EstimateInput input, List<Ladder> ladders, Limits base, Sum sum, String argument) {
    this.input = input;
    this.base = base;
    this.sum = sum;
    reasons = new Reasons(argument);
    tilt = new Tilt(input, ladders, 1, sum.amounts, 0, reasons);
  }

  private double spread() {
    return Math.max(
        tilt.rates.getMax() - tilt.rates.getMin(),
        input.map() != null && sum.mean.equals(Quantity.DRIFT) ? input.map().longestJump() : 0);
  }

  private List<ThermodynamicValues> report(
      Stream<ThermodynamicValues> rows, Consumer<String> notes) {
    List<ThermodynamicValues> results = rows.toList();
    reasons.report(note -> notes.accept("for " + sum.name + " " + note));
    return results;
  }

  /** Whether the cycles can say anything; if not, it gives the reason. */
  private boolean canTell(double argument) {
    boolean still = tilt.rates.getMin() == 0 && tilt.rates.getMax() == 0;
    if (still && input.mayMove() && sum.mean.isTransport()) {
      reasons.add(
          argument, "none of these cycles moves, though longer ones may, so there is no value");
      return false;
    }
    return !tilt.curves.isEmpty();
  }

  List<ThermodynamicValues> deviations(List<Double> betas, Consumer<String> notes) {
    tilt.prepare(betas.stream());
    return report(betas.stream().map(this::deviation), notes);
  }

  private ThermodynamicValues deviation(double beta) {
    ThermodynamicValues result =
        new ThermodynamicValues(sum.name, "beta", beta, base, "generating", "mean", "rate");
    if (!canTell(beta)) {
      return result;
    }
    if (beta == 0) {
      ThermodynamicValues mean = cumulant(1);
      result.set("generating", Uncertain.of(0, 0));
      result.set("mean", mean.get("cumulant"));
      result.set("rate", Uncertain.of(0, 0));
      result.method = mean.method;
      result.cutoff = mean.cutoff;
    } else if (input.marginal().isEmpty()) {
      tilt.choose(beta, result).ifPresent(curve -> measure(beta, curve, result));
    } else {
      besideMarginal(beta, result);
    }
    return result;
  }

  /**
   * A trajectory that stays on a marginal cycle costs nothing, so φ is at least β times its rate.
   */
  private void besideMarginal(double beta, ThermodynamicValues result) {
    double floor = sum.marginalRates.stream().mapToDouble(rate -> beta * rate).max().orElseThrow();
    if (Double.isNaN(floor) || !input.closed()) {
      reasons.add(beta, "a marginal cycle may have all the weight, so there is no value");
    } else if (Math.max(beta * tilt.rates.getMin(), beta * tilt.rates.getMax()) <= floor
        || tilt.curves.stream().anyMatch(curve -> curve.staysBelow(beta, floor))) {
      result.freeze(floor, floor / beta, 0);
      reasons.add(beta, "a phase transition is passed: the marginal cycle has all the weight");
    } else {
      tilt.choose(beta, result).ifPresent(curve -> measure(beta, curve, result));
      Uncertain generating = result.get("generating");
      Uncertain mean = base.get(sum.mean);
      // φ lies above its tangent at 0.
      boolean free = beta * mean.value() - Math.abs(beta) * mean.error() > floor - 1e-9;
      if (!free && generating.value() - generating.error() < floor) {
        result.values.replaceAll((column, value) -> Uncertain.NONE);
        result.set(
            "generating", Uncertain.of(Math.max(floor, generating.value()), generating.error()));
        result.caveats.add(Caveat.PHASE_TRANSITION);
        reasons.add(
            beta, "the marginal cycle may have all the weight, which leaves the slope unknown");
      }
    }
  }

  private void measure(double beta, Curve curve, ThermodynamicValues result) {
    result.use(curve.ladder);
    double reach = Math.min(1, Math.abs(beta) * spread());
    result.set(
        "generating", tilt.reconciled(curve, beta, each -> legendre(each, beta, 1, 0), reach));
    if (tilt.hasSlope(curve, beta)) {
      result.set("mean", tilt.reconciled(curve, beta, each -> each.slope(beta), spread()));
      result.set(
          "rate", tilt.reconciled(curve, beta, each -> legendre(each, beta, -1, beta), reach));
    }
  }

  /** A sum of multiples of φ and φ′. Beside a marginal point s(0) converges slowly, but is 0. */
  private Uncertain legendre(Curve curve, double beta, double ofValue, double ofSlope) {
    Point point = curve.at(beta);
    double[] origins =
        input.marginal().isEmpty() ? curve.exactly(0).zeros() : new double[point.zeros().length];
    return curve.limit(
        point, i -> ofValue * (point.zeros()[i] - origins[i]) + ofSlope * point.slopes()[i]);
  }

  List<ThermodynamicValues> cumulants(int highest, Consumer<String> notes) {
    return report(IntStream.rangeClosed(1, highest).mapToObj(this::cumulant), notes);
  }

  private ThermodynamicValues cumulant(int order) {
    ThermodynamicValues result =
        new ThermodynamicValues(sum.name, "order", order, base, "cumulant");
    if (!canTell(order)) {
      return result;
    }
    boolean finite = isFinite(order);
    if (finite) {
      Function<Curve, Uncertain> derivative = curve -> derivative(curve, order);
      tilt.best(0, derivative)
          .ifPresent(
              curve -> {
                result.use(curve.ladder);
                result.set(
                    "cumulant", tilt.reconciled(curve, 0, derivative, Math.pow(spread(), order)));
              });
    }
    // An estimate has more methods for the first two, and has been checked.
    Uncertain known =
        order == 1
            ? base.get(sum.mean)
            : order > 2 || sum.diffusion == null ? Uncertain.NONE : base.get(sum.diffusion);
    if (Double.isFinite(known.error())) {
      result.set("cumulant", Uncertain.of(order * known.value(), order * known.error()));
      result.method = base.method();
      result.cutoff = base.cutoff();
    } else if (!finite) {
      result.caveats.add(Caveat.PHASE_TRANSITION);
      reasons.add(
          order,
          input.laminarPoints().isEmpty()
              ? "the cumulant may diverge, as trajectories linger on a marginal cycle"
              : "the cumulant diverges, as the laminar runs of order "
                  + Numbers.rounded(input.order(), 4)
                  + " have no such moment");
    } else if (Double.isNaN(result.get("cumulant").value())) {
      reasons.add(order, "no truncation converges, so there is no value. Find more cycles");
    }
    return result;
  }

  /**
   * Runs of order α have moments below the 1/α-th. The k-th cumulant needs the k-th of them, or
   * only half that if the sum keeps its mean rate during a run.
   */
  private boolean isFinite(int order) {
    Uncertain mean = base.get(sum.mean);
    List<Estimable.Laminar> points = input.laminarPoints();
    for (int i = 0; i < sum.marginalRates.size(); i++) {
      boolean keepsPace = Math.abs(sum.marginalRates.get(i) - mean.value()) <= mean.error() + 1e-9;
      int moment = keepsPace ? Math.max(1, order / 2) : order;
      if (points.isEmpty() ? moment > 1 : moment * points.get(i).order() >= 1 - 1e-9) {
        return false;
      }
    }
    return true;
  }

  /** From a polynomial through the exact bends, over β that change no cycle's weight by much. */
  private Uncertain derivative(Curve curve, int order) {
    Point centre = curve.exactly(0);
    if (order == 1) {
      return curve.slope(0);
    }
    CycleColumns cycles = input.cycles();
    double mean = Curve.last(centre.slopes());
    double farthest = 0;
    for (int i = 0; i < cycles.size(); i++) {
      if (curve.ladder.cutoff().admits(cycles.period(i), cycles.logStability(i))) {
        farthest =
            Math.max(farthest, Math.abs(sum.amounts.get(i) - mean * cycles.durations().get(i)));
      }
    }
    if (!(farthest > ROUNDING * Math.abs(mean) * cycles.durations().get(0) * 1000)) {
      return Double.isNaN(mean)
          ? Uncertain.NONE
          : Uncertain.of(0, Math.pow(ROUNDING + farthest, order));
    }
    double radius = 1 / farthest;
    List<Point> points =
        fitted.computeIfAbsent(
            curve,
            unused ->
                IntStream.range(0, NODES)
                    .mapToObj(i -> curve.withBends(radius * node(i)))
                    .toList());
    double[] fine = weights(order - 2, NODES, radius);
    double[] coarse = weights(order - 2, NODES - 2, radius);
    ToDoubleBiFunction<double[], Integer> apply =
        (weights, cutoff) ->
            IntStream.range(0, NODES)
                .mapToDouble(i -> weights[i] * points.get(i).bends()[cutoff])
                .sum();
    Uncertain limit = curve.limit(centre, i -> apply.applyAsDouble(fine, i));
    double rounding =
        ROUNDING
            * DoubleStream.of(fine).map(Math::abs).sum()
            * (Math.abs(Curve.last(centre.bends())) + mean * mean * cycles.durations().get(0));
    double unfitted =
        Math.abs(apply.applyAsDouble(coarse, centre.bends().length - 1) - limit.value());
    return Uncertain.of(limit.value(), limit.error() + rounding + unfitted);
  }

  private static double node(int index) {
    return Math.cos(Math.PI * (index + 0.5) / NODES);
  }

  /** What each node adds to a derivative at 0 of Chebyshev's series with this many terms. */
  private static double[] weights(int derivative, int terms, double radius) {
    double[] weights = new double[NODES];
    for (int degree = derivative; degree < terms; degree++) {
      double atZero =
          PolynomialsUtils.createChebyshevPolynomial(degree).getCoefficients()[derivative]
              * CombinatoricsUtils.factorialDouble(derivative)
              / Math.pow(radius, derivative);
      for (int i = 0; i < NODES; i++) {
        weights[i] +=
            (degree == 0 ? 1.0 : 2.0) / NODES * Math.cos(degree * Math.acos(node(i))) * atZero;
      }
    }
    return weights;
  }
}

package org.cycledb.estimation;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import org.cycledb.numerics.Roots;
import org.cycledb.system.Estimable;

/**
 * Sums over all the runs that end at one distance w from a laminar point. With g the inverse of the
 * laminar branch, run n weighs fₙ = (gⁿ)′(w)·(gⁿw)ᵐ⁺ᵖ, for each moment m, where p is the power of
 * the arrivals.
 *
 * <p>The first runs are added one by one. For the rest, g is the flow of du/dn = −v(u), so that
 * (gⁿ)′ = v(gⁿw)/v(w) and each sum is an integral over u.
 */
final class LaminarSums {
  static final int MOMENTS = 16;

  /**
   * The weightings of a sum: 1, the run's length and its square. Each quantity along the run
   * follows.
   */
  static final int PLAIN = 0;

  static final int LENGTH = 1;
  static final int LENGTH_SQUARED = 2;
  static final int QUANTITIES = 3;

  private static final int STEPS = 2048;
  private static final double NEGLIGIBLE = 1e-40;

  /** From a slope as steep as this, Newton's method may not move. */
  private static final double CUSP = 1e3;

  /** The integrals run over this many e-folds of u, in steps of this size. */
  private static final double DEPTH = 36;

  private static final double STRIDE = 0.025;

  /** By weighting and moment. */
  final double[][] totals;

  /** The terms of those at each level's run. */
  final double[][][] atLevels;

  /** For a mean length that diverges: the c with which the runs longer than n weigh c·n^(−1/α). */
  double tailCoefficient;

  private final Estimable.Side side;
  private final DoubleFunction<double[]> rates;

  /**
   * Sums from the run of a level on.
   *
   * @param rates for a distance, what a step there adds to each quantity. The first is ln f′.
   */
  LaminarSums(Estimable.Side side, DoubleFunction<double[]> rates, double exit, int lowestLevel) {
    this.side = side;
    this.rates = rates;
    double[] weightings = new double[QUANTITIES + rates.apply(exit).length];
    totals = new double[weightings.length][MOMENTS];
    atLevels = new double[RunAlphabet.RUNS.length][weightings.length][MOMENTS];
    weightings[PLAIN] = 1;
    double u = exit;
    double slope = 1;
    for (int run = 0; run <= STEPS + 1 && slope > NEGLIGIBLE; run++) {
      int level = Arrays.binarySearch(RunAlphabet.RUNS, run);
      if (level >= lowestLevel) {
        add(atLevels[level], weightings, slope, u);
      }
      // Gregory's rule joins the sum to the integral that starts at STEPS.
      double share =
          run < STEPS - 1 ? 1 : run == STEPS - 1 ? 25.0 / 24 : run == STEPS ? 0.5 : -1.0 / 24;
      add(totals, weightings, run < lowestLevel ? 0 : share * slope, u);
      if (run == STEPS) {
        addTail(u, slope / velocity(u), weightings);
      }
      u = inverse(u);
      double[] gains = rates.apply(u);
      slope /= 1 + side.excessSlope().applyAsDouble(u);
      weightings[LENGTH] = run + 1;
      weightings[LENGTH_SQUARED] = (run + 1.0) * (run + 1.0);
      for (int i = 0; i < gains.length; i++) {
        weightings[QUANTITIES + i] += gains[i];
      }
    }
  }

  private void add(double[][] sums, double[] weightings, double weight, double u) {
    double term = weight * arriving(u);
    // The steep slope on the way to the point stretches by as much as it thins the arrivals.
    double steep = side.arrival() == 0 ? 0 : -side.arrival() * Math.log(u);
    for (int moment = 0; moment < MOMENTS && Math.abs(term) > NEGLIGIBLE * NEGLIGIBLE; moment++) {
      for (int i = 0; i < weightings.length; i++) {
        sums[i][moment] += term * weightings[i];
      }
      sums[QUANTITIES][moment] += term * steep;
      term *= u / side.exits().high();
    }
  }

  private double arriving(double u) {
    return side.arrival() == 0 ? 1 : Math.pow(u / side.exits().high(), side.arrival());
  }

  /** Newton's method in ln u, where the branch is nearly straight at any order. */
  private double inverse(double image) {
    double u = Math.min(image, side.exits().low());
    if (!(side.excessSlope().applyAsDouble(u) < CUSP)) {
      return Roots.crossing(
          v -> v + side.excess().applyAsDouble(v) - image, u * 1e-9, u, Math.ulp(u));
    }
    for (int iteration = 0; iteration < 100; iteration++) {
      double value = u + side.excess().applyAsDouble(u);
      double step = Math.log(value / image) * value / u / (1 + side.excessSlope().applyAsDouble(u));
      u = Math.min(u * Math.exp(-step), side.exits().low());
      if (!(Math.abs(step) > 1e-9)) {
        break;
      }
    }
    return u;
  }

  /**
   * v = δ(1 − δ′/2 + δ′²/3 + δδ″/12), where δ is the excess and δδ″ is taken from its leading
   * power.
   */
  private double velocity(double u) {
    double slope = side.excessSlope().applyAsDouble(u);
    return side.excess().applyAsDouble(u)
        * (1 - slope / 2 + slope * slope * (1.0 / 3 + side.power() / (1 + side.power()) / 12));
  }

  /**
   * The integral over the runs from the one that starts at this distance, where the runs' density
   * in u is given.
   */
  private void addTail(double start, double density, double[] reached) {
    double order = side.order();
    double reach = 1 + side.arrival();
    if (order >= 1) {
      // Only the plain sum converges.
      for (int moment = 0; moment < MOMENTS; moment++) {
        totals[PLAIN][moment] +=
            density
                * start
                * arriving(start)
                * Math.pow(start / side.exits().high(), moment)
                / (moment + reach);
      }
      tailCoefficient =
          density * arriving(1) / reach * Math.pow(side.coefficient() * side.power(), -1 / order);
      return;
    }
    // What the steps so far and each further one add, per e-fold of u, by Simpson's rule.
    double[] first = rates.apply(start);
    double[] gained = new double[1 + first.length];
    double[] before = gainsPerFold(start);
    double[] weightings = reached.clone();
    int strides = (int) (DEPTH / STRIDE);
    for (int i = 0; ; i++) {
      double u = start * Math.exp(-i * STRIDE);
      double[] here = rates.apply(u);
      weightings[LENGTH] = reached[LENGTH] + gained[0];
      weightings[LENGTH_SQUARED] = order < 0.5 ? weightings[LENGTH] * weightings[LENGTH] : 0;
      weightings[QUANTITIES] = reached[QUANTITIES] + Math.log(velocity(start) / velocity(u));
      for (int j = 1; j < here.length; j++) {
        weightings[QUANTITIES + j] =
            reached[QUANTITIES + j] + gained[1 + j] + (here[j] - first[j]) / 2;
      }
      add(
          totals,
          weightings,
          density * u * STRIDE / 3 * (i == 0 || i == strides ? 1 : 2 + 2 * (i % 2)),
          u);
      if (i == strides) {
        // Beyond, each weighting is a pure power of u.
        for (int j = LENGTH; j < weightings.length; j++) {
          int power = j == QUANTITIES ? 0 : j == LENGTH_SQUARED && order < 0.5 ? 2 : 1;
          // An observable that grows towards the point adds a power of its own, and its sum may
          // diverge.
          double growth =
              power * order + (j > QUANTITIES ? singularity(u, j - QUANTITIES) / reach : 0);
          totals[j][0] +=
              growth < 1 - 1e-3 * (1 - order)
                  ? density * u * arriving(u) * weightings[j] / (1 - growth) / reach
                  : Double.NaN;
        }
        return;
      }
      double[] middle = gainsPerFold(u * Math.exp(-STRIDE / 2));
      double[] after = gainsPerFold(u * Math.exp(-STRIDE));
      for (int j = 0; j < gained.length; j++) {
        gained[j] += STRIDE / 6 * (before[j] + 4 * middle[j] + after[j]);
      }
      before = after;
    }
  }

  /**
   * The p with which what a step adds to a quantity grows as u^(−p) here; 0 if it does not grow.
   */
  private double singularity(double u, int quantity) {
    double power = Math.log(Math.abs(rates.apply(u)[quantity] / rates.apply(u * Math.E)[quantity]));
    return power > 0 && Double.isFinite(power) ? power : 0;
  }

  /** The steps that one e-fold of u takes, and then what they add to each quantity. */
  private double[] gainsPerFold(double u) {
    double steps = u / velocity(u);
    double[] each = rates.apply(u);
    double[] gains = new double[1 + each.length];
    Arrays.setAll(gains, i -> steps * (i == 0 ? 1 : each[i - 1]));
    return gains;
  }
}

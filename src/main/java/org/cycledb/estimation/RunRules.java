package org.cycledb.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.cycledb.expansion.Jet;
import org.cycledb.formula.Interval;
import org.cycledb.numerics.Chebyshev;
import org.cycledb.system.Estimable;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Summation rules for one family of runs: for each level, weights on the runs up to it that best
 * give the sum over all runs. They are fitted to the {@link LaminarSums} of each moment and exit.
 */
final class RunRules {
  private static final Chebyshev EXITS = new Chebyshev(14);

  /**
   * Moment m matters as this to the power m, since a cycle's weight is analytic well past the run.
   */
  private static final double RADIUS = 0.4;

  private static final double RIDGE = 1e-11;

  /**
   * By level and by the level of the run: what the level's rule adds to the one below, as a {@link
   * Jet}.
   */
  final double[][][] surpluses;

  private final List<LaminarSums> sums = new ArrayList<>();

  /**
   * For a family of these letters.
   *
   * @param rates for a point, what a step there adds to the translation and each observable
   * @param order the greatest of any family. From 1 on, time stands for its tail's coefficient.
   */
  RunRules(
      RunAlphabet letters,
      Estimable.Laminar point,
      Estimable.Side side,
      DoubleFunction<double[]> rates,
      double order) {
    int direction = side.direction() == 0 ? 1 : side.direction();
    DoubleFunction<double[]> withStretch =
        u ->
            DoubleStream.concat(
                    DoubleStream.of(Math.log1p(side.excessSlope().applyAsDouble(u))),
                    DoubleStream.of(rates.apply(point.place() + direction * u)))
                .toArray();
    Interval exits = side.exits();
    for (int node = 0; node < EXITS.terms(); node++) {
      double exit = exits.middle() + EXITS.node(node) * exits.width() / 2;
      sums.add(new LaminarSums(side, withStretch, exit, letters.lowestLevel));
    }
    double[] atPoint = rates.apply(point.place());
    // Runs linger beside the point, so a formula that jumps there has no say by its value on it.
    double[] beside =
        rates.apply(point.place() + direction * Math.max(1e-300, Math.ulp(point.place())));
    Arrays.setAll(
        atPoint,
        i ->
            Math.abs(atPoint[i] - beside[i]) <= 1e-9 * Math.max(1, Math.abs(beside[i]))
                ? atPoint[i]
                : Double.NaN);
    int levels = RunAlphabet.RUNS.length;
    surpluses = new double[levels][levels][Jet.width(1 + atPoint.length)];
    double[][] below = new double[levels][Jet.width(1 + atPoint.length)];
    for (int level = letters.lowestLevel; level < levels; level++) {
      Fit fit = new Fit(letters.lowestLevel, level);
      double[][] rule =
          order < 1
              ? fit.finite(letters.lowestLevel == 0 ? 1 : 0, 1 + atPoint.length)
              : fit.divergent(side.order() > order - 1e-9 ? order : 0, atPoint);
      for (int run = 0; run <= level; run++) {
        for (int i = 0; i < rule[run].length; i++) {
          surpluses[level][run][i] = rule[run][i] - below[run][i];
        }
        below[run] = rule[run];
      }
    }
  }

  /** One value for each exit and moment. */
  private RealVector equations(Function<LaminarSums, double[]> moments) {
    double[] values = new double[sums.size() * LaminarSums.MOMENTS];
    for (int exit = 0; exit < sums.size(); exit++) {
      double[] own = moments.apply(sums.get(exit));
      double scale = 1;
      for (int moment = 0; moment < own.length; moment++, scale *= RADIUS) {
        values[exit * LaminarSums.MOMENTS + moment] = own[moment] * scale;
      }
    }
    return MatrixUtils.createRealVector(values);
  }

  /** The least-squares problem of one level. */
  private final class Fit {
    private final int lowest;
    private final int size;
    private final double[] norms;
    private final DecompositionSolver solver;

    Fit(int lowest, int level) {
      this.lowest = lowest;
      size = level + 1 - lowest;
      norms = new double[size];
      RealMatrix matrix =
          MatrixUtils.createRealMatrix(sums.size() * LaminarSums.MOMENTS + size, size);
      for (int i = 0; i < size; i++) {
        RealVector column = term(lowest + i, LaminarSums.PLAIN);
        norms[i] = Math.max(column.getNorm(), 1e-300);
        RealVector ridge = MatrixUtils.createRealVector(size);
        ridge.setEntry(i, RIDGE);
        matrix.setColumnVector(i, column.mapDivide(norms[i]).append(ridge));
      }
      solver = new QRDecomposition(matrix).getSolver();
    }

    private RealVector term(int level, int weighting) {
      return equations(each -> each.atLevels[level][weighting]);
    }

    private RealVector total(int weighting) {
      return equations(each -> each.totals[weighting]);
    }

    /** The weights by level. */
    private double[] solve(RealVector target) {
      RealVector scaled = solver.solve(target.append(MatrixUtils.createRealVector(size)));
      double[] weights = new double[lowest + size];
      Arrays.setAll(
          weights,
          level -> level < lowest ? 0 : scaled.getEntry(level - lowest) / norms[level - lowest]);
      return weights;
    }

    /** For letters that last this much longer than their run. */
    double[][] finite(int extra, int quantities) {
      double[][] rule = new double[lowest + size][Jet.width(quantities)];
      double[] plain = solve(total(LaminarSums.PLAIN));
      double[] length = solve(total(LaminarSums.LENGTH));
      double[] squared = solve(total(LaminarSums.LENGTH_SQUARED));
      for (int level = 0; level < rule.length; level++) {
        rule[level][Jet.VALUE] = plain[level];
        rule[level][Jet.TIME] = length[level] + extra * plain[level];
        rule[level][Jet.TIME_SQUARED] = squared[level] + extra * (2 * length[level] + plain[level]);
      }
      for (int quantity = 0; quantity < quantities; quantity++) {
        // The cycles already carry the quantity along their own runs, so fit what that leaves.
        RealVector rest = total(LaminarSums.QUANTITIES + quantity);
        for (int level = lowest; level < rule.length; level++) {
          rest =
              rest.subtract(
                  term(level, LaminarSums.QUANTITIES + quantity).mapMultiply(plain[level]));
        }
        double[] correction = solve(rest);
        for (int level = 0; level < rule.length; level++) {
          rule[level][Jet.offset(quantity)] = correction[level];
        }
      }
      return rule;
    }

    /**
     * Where the longest runs take all the time: for this order, or with 0 for a family that gets
     * none.
     */
    double[][] divergent(double order, double[] atPoint) {
      double[][] rule = new double[lowest + size][Jet.width(1 + atPoint.length)];
      double factor = order == 0 ? 0 : order == 1 ? 1 : Math.PI / order / Math.sin(Math.PI / order);
      double[] plain = solve(total(LaminarSums.PLAIN));
      double[] time = solve(equations(each -> new double[] {factor * each.tailCoefficient}));
      for (int level = 0; level < rule.length; level++) {
        rule[level][Jet.VALUE] = plain[level];
        rule[level][Jet.TIME] = time[level];
        for (int observable = 1; observable < atPoint.length; observable++) {
          rule[level][Jet.offset(1 + observable)] = time[level] * atPoint[observable];
        }
      }
      return rule;
    }
  }
}

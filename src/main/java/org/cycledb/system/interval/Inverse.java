package org.cycledb.system.interval;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.numerics.Chebyshev;
import org.jspecify.annotations.Nullable;

/** The inverse of one monotone branch: exactly, or from a table of polynomials. */
final class Inverse {
  private static final int CELLS = 512;
  private static final Chebyshev FIT = new Chebyshev(10);

  final DoubleUnaryOperator forwards;
  private final DoubleUnaryOperator derivative;
  private final Interval span;
  private final Interval image;
  private final int direction;
  private final boolean tabulated;
  private volatile @Nullable Table table;

  /**
   * For each cell of the image a polynomial, and whether it is good to rounding or only a guess.
   */
  private record Table(double[] powers, boolean[] exact) {}

  Inverse(Formula formula, Interval span, Interval image, int direction, boolean tabulated) {
    this.tabulated = tabulated;
    forwards = formula.compile();
    derivative = formula.derivative(0).compile();
    this.span = span;
    this.image = image;
    this.direction = direction;
  }

  /** The point that the branch sends to y, or to the nearest point of its image. */
  double exactly(double y) {
    if (y <= image.low() || y >= image.high()) {
      return (y <= image.low()) == (direction > 0) ? span.low() : span.high();
    }
    double fraction = (y - image.low()) / image.width();
    return from(span.low() + span.width() * (direction > 0 ? fraction : 1 - fraction), y);
  }

  /** The same to a few units in the last place, and many times faster. */
  double quickly(double y) {
    if (!tabulated || y <= image.low() || y >= image.high()) {
      return exactly(y);
    }
    Table cells = table();
    double place = (y - image.low()) * (CELLS / image.width());
    int cell = Math.min(CELLS - 1, (int) place);
    double within = (y - centre(cell)) * (2 * CELLS / image.width());
    double x = Chebyshev.evaluate(cells.powers, cell * FIT.terms(), FIT.terms(), within);
    boolean inside = x > span.low() && x < span.high();
    return !inside ? exactly(y) : cells.exact[cell] ? x : from(x, y);
  }

  private double centre(int cell) {
    return image.low() + (cell + 0.5) * (image.width() / CELLS);
  }

  private double from(double guess, double y) {
    return solve(forwards, derivative, direction, y, span, guess);
  }

  private Table table() {
    Table known = table;
    if (known == null) {
      int terms = FIT.terms();
      known = new Table(new double[CELLS * terms], new boolean[CELLS]);
      double[] values = new double[CELLS * terms];
      Arrays.setAll(
          values,
          i -> exactly(centre(i / terms) + FIT.node(i % terms) * image.width() / (2 * CELLS)));
      for (int cell = 0, first = 0; cell < CELLS; cell++, first += terms) {
        // Beside 0 a point must keep its relative precision, for the sake of a singular slope
        // there.
        Interval points = Interval.of(values[first], values[first + terms - 1]);
        double error = FIT.fit(values, first, known.powers);
        known.exact[cell] =
            error <= 2 * Math.ulp(points.abs().high()) && points.abs().low() > points.width();
      }
      table = known;
    }
    return known;
  }

  /**
   * Newton's method, which bisects whenever it would leave its bracket or fails to halve its step.
   */
  static double solve(
      DoubleUnaryOperator function,
      DoubleUnaryOperator derivative,
      int direction,
      double y,
      Interval bracket,
      double guess) {
    double low = bracket.low();
    double high = bracket.high();
    double x = guess;
    double lastStep = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < 3000; iteration++) {
      double miss = function.applyAsDouble(x) - y;
      if (miss == 0) {
        break;
      }
      if (direction * miss < 0) {
        low = x;
      } else {
        high = x;
      }
      double slope = derivative.applyAsDouble(x);
      double next = x - miss / slope;
      if (Double.isFinite(slope)
          && Math.abs(next - x) <= 2 * Math.ulp(x) + Math.ulp(y) / Math.abs(slope)
          && next >= low
          && next <= high) {
        return next;
      }
      if (!(next > low && next < high && Math.abs(next - x) < lastStep / 2)) {
        next = low < 0 && high > 0 ? 0 : low + (high - low) / 2;
      }
      if (next <= low || next >= high) {
        break;
      }
      lastStep = Math.abs(next - x);
      x = next;
    }
    return x;
  }
}

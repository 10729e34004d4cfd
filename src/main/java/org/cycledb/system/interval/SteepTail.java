package org.cycledb.system.interval;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.formula.Piece;
import org.cycledb.support.Numbers;

/**
 * What is left uncut of a map with countably many branches: slivers beside its poles, so steep that
 * no cycle within a stability bound enters them.
 */
final class SteepTail {
  /** The whole map, and its slope. */
  final DoubleUnaryOperator map;

  final DoubleUnaryOperator slope;

  /** A bound from beneath on ln|f′| in the slivers. */
  final double logFloor;

  private final List<Piece> slivers;

  SteepTail(List<Piece> slivers) {
    this.slivers = slivers;
    Formula formula = slivers.get(0).formula();
    Formula derivative = formula.derivative(0);
    map = formula.compile();
    slope = derivative.compile();
    logFloor =
        Math.log(
            slivers.stream()
                .mapToDouble(sliver -> leastSlope(derivative, sliver.span()))
                .min()
                .orElseThrow());
  }

  /** By enclosures, on parts that halve towards either end. */
  private static double leastSlope(Formula derivative, Interval span) {
    double least = Double.POSITIVE_INFINITY;
    for (double far = span.width() / 2; far > 1e-9 * span.width(); far /= 2) {
      for (Interval part :
          List.of(
              new Interval(span.low() + far / 2, span.low() + far),
              new Interval(span.high() - far, span.high() - far / 2))) {
        least = Math.min(least, derivative.enclose(part).abs().low());
      }
    }
    return least;
  }

  double width() {
    return slivers.stream().mapToDouble(sliver -> sliver.span().width()).sum();
  }

  /** Refuses bounds that admit cycles through the slivers. */
  void requireBeyond(Bounds bounds, double logSlack, String name) {
    if (!(bounds.logLimit() + logSlack < logFloor)) {
      throw InputException.of(
          "%s has countably many branches, so it needs a `maxStability` of at most %s, which admits"
              + " only those that are cut, and no slope may be below 1.",
          name, Numbers.rounded(0.9 * Math.exp(logFloor), 2));
    }
  }
}

package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.cycledb.formula.Interval;
import org.cycledb.formula.LocalSeries;
import org.cycledb.system.Estimable;

/**
 * Finds a map's marginal fixed points, and from its formulas the law by which orbits leave each.
 */
final class MarginalPoints {
  /** Below this share of the coordinate, the formula's own f(x) − x is mostly rounding. */
  private static final double RESOLVED = 1e-7;

  private MarginalPoints() {}

  /**
   * Empty unless each has a power law. A slope of 0 or infinity anywhere would change how often
   * orbits come near them, so then there are none either.
   */
  static List<Estimable.Laminar> of(List<Branch> branches, Interval domain) {
    List<Estimable.Laminar> points = new ArrayList<>();
    double near = WordSolver.NEAR * domain.width();
    for (Branch branch : branches) {
      if (!branch
          .slopes
          .extremes()
          .map(branch.slopes::at)
          .allMatch(slope -> slope > 1e-6 && slope < 1e6)) {
        return List.of();
      }
      DoubleStream fixed =
          branch.slopes.extremes().filter(x -> Math.abs(branch.value(x) - x) < near);
      double[] places =
          fixed.filter(x -> Math.abs(branch.slopes.at(x) - 1) < WordSolver.MARGINAL).toArray();
      Optional<Estimable.Laminar> point =
          DoubleStream.of(places)
              .mapToObj(place -> at(branch, place, domain))
              .flatMap(Optional::stream)
              .findFirst();
      if (places.length > 0 && point.isEmpty()) {
        return List.of();
      }
      point.ifPresent(points::add);
    }
    return points;
  }

  private static Optional<Estimable.Laminar> at(Branch branch, double place, Interval domain) {
    List<Estimable.Side> sides = new ArrayList<>();
    for (int direction : new int[] {-1, 1}) {
      double edge = Math.abs((direction < 0 ? branch.span.low() : branch.span.high()) - place);
      double end = Math.abs((direction < 0 ? domain.low() : domain.high()) - place);
      if (edge > WordSolver.NEAR * domain.width()) {
        LocalSeries series = LocalSeries.excess(branch.formula, place, direction).orElse(null);
        if (series == null || !(series.leadingPower() > 1 && series.leadingCoefficient() > 0)) {
          return Optional.empty();
        }
        DoubleUnaryOperator direct =
            u -> direction * (branch.value(branch.span.clamp(place + direction * u)) - place) - u;
        DoublePredicate resolved =
            u -> direct.applyAsDouble(u) > RESOLVED * Math.max(u, Math.abs(place));
        sides.add(
            new Estimable.Side(
                direction,
                series.leadingPower() - 1,
                series.leadingCoefficient(),
                new Interval(edge, end),
                u -> resolved.test(u) ? direct.applyAsDouble(u) : series.value(u, 0),
                u ->
                    resolved.test(u)
                        ? branch.slopes.at(branch.span.clamp(place + direction * u)) - 1
                        : series.value(u, 1)));
      }
    }
    return Optional.of(new Estimable.Laminar(branch.symbol.charAt(0), place, branch.jump, sides));
  }
}

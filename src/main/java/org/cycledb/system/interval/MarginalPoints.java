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

  private static final double CLEAR = 1e8;

  /** A slope past this is taken as infinite. */
  private static final double STEEP = 1e6;

  private MarginalPoints() {}

  /** Empty unless each has a power law. */
  static List<Estimable.Laminar> of(List<Branch> branches, Interval domain) {
    List<Estimable.Laminar> points = new ArrayList<>();
    double near = WordSolver.NEAR * domain.width();
    for (Branch branch : branches) {
      if (branch.logFloor > WordSolver.MARGINAL) {
        continue;
      }
      DoubleStream fixed =
          branch.slopes.extremes().filter(x -> Math.abs(branch.value(x) - x) < near);
      double[] places =
          fixed.filter(x -> Math.abs(branch.slopes.at(x) - 1) < WordSolver.MARGINAL).toArray();
      Optional<Estimable.Laminar> point =
          DoubleStream.of(places)
              .mapToObj(place -> at(branch, place, branches, domain))
              .flatMap(Optional::stream)
              .findFirst();
      if (places.length > 0 && point.isEmpty()) {
        return List.of();
      }
      point.ifPresent(points::add);
    }
    return points;
  }

  private static Optional<Estimable.Laminar> at(
      Branch branch, double place, List<Branch> branches, Interval domain) {
    List<Estimable.Side> sides = new ArrayList<>();
    for (int direction : new int[] {-1, 1}) {
      double edge = Math.abs((direction < 0 ? branch.span.low() : branch.span.high()) - place);
      double end = Math.abs((direction < 0 ? domain.low() : domain.high()) - place);
      if (edge > WordSolver.NEAR * domain.width()) {
        LocalSeries series = LocalSeries.excess(branch.formula, place, direction).orElse(null);
        double arrival =
            arrival(
                branches.stream().filter(other -> !other.equals(branch)).toList(),
                place,
                branches,
                domain,
                2);
        if (series == null
            || !(series.leadingPower() > 1 && series.leadingCoefficient() > 0 && arrival >= 0)) {
          return Optional.empty();
        }
        DoubleUnaryOperator direct =
            u -> direction * (branch.value(branch.span.clamp(place + direction * u)) - place) - u;
        // A formula may be rounded far more than its value, as when terms of size 1 cancel at 0.
        double rounding = branch.formula.rounding(new double[] {place + direction * 1e-12 * edge});
        DoublePredicate resolved =
            u ->
                direct.applyAsDouble(u)
                    > Math.max(RESOLVED * Math.max(u, Math.abs(place)), CLEAR * rounding);
        sides.add(
            new Estimable.Side(
                direction,
                series.leadingPower() - 1,
                arrival,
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

  /**
   * The p with which these branches bring orbits near a point as the distance to the power p. It is
   * 0 unless every way there passes an infinite slope, and NaN if it is not known.
   */
  private static double arrival(
      List<Branch> from, double point, List<Branch> branches, Interval domain, int depth) {
    double near = WordSolver.NEAR * domain.width();
    double least = Double.POSITIVE_INFINITY;
    for (Branch branch :
        from.stream().filter(each -> each.image.widen(near).contains(point)).toList()) {
      double source = branch.inverse().exactly(point);
      double power =
          branch.slopes.at(source) < STEEP
              ? 1
              : LocalSeries.leavingPower(
                  branch.formula, source, source < branch.span.middle() ? 1 : -1);
      boolean atEnd = depth > 0 && !domain.widen(-near).contains(source);
      least =
          Math.min(
              least,
              (1 + (atEnd ? arrival(branches, source, branches, domain, depth - 1) : 0)) / power
                  - 1);
    }
    return Double.isInfinite(least) ? 0 : least;
  }
}

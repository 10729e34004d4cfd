package org.cycledb.thermodynamics;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.collection.NumberColumn;
import org.cycledb.estimation.Ladder;
import org.cycledb.expansion.TiltedZero;
import org.cycledb.expansion.TiltedZero.Point;
import org.cycledb.output.Uncertain;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TiltedZero} under one ladder. Between two points that are solved it is interpolated,
 * where that is far more exact than its bars, so a dense curve costs little more than a sparse one.
 */
final class Curve {
  private static final double WIDEST_GAP = 1;
  private static final double STRIDE = 0.75;

  /** The share of a bar by which interpolation with and without the bends may differ. */
  private static final double NEGLIGIBLE = 0.05;

  /** The last step of a solution enters the slope squared, and the bend as it is. */
  private static final double FOR_SLOPE = 1e-7;

  private static final double FOR_BEND = 1e-14;

  /** No sum by stability is good to the square of this. */
  private static final double BY_STABILITY = 3e-4;

  /** Long laminar runs, or steep steps, that weigh less by this logarithm leave no slow tail. */
  static final double DAMPED = 2;

  private static final double EXACT = 1e-11;

  final Ladder ladder;
  private final TiltedZero zero;
  private final int[] laminar;
  private final double exponent;
  private final double tolerance;
  private final NavigableMap<Double, Point> solved = new TreeMap<>();

  Curve(Ladder ladder, double exponent, NumberColumn clock, NumberColumn amount) {
    this.ladder = ladder;
    this.exponent = exponent;
    tolerance = ladder.cutoff().limitsStability() ? BY_STABILITY : FOR_SLOPE;
    zero = ladder.zero(exponent, clock, amount);
    laminar = ladder.laminarCycles();
  }

  /**
   * Solves at as many of some values as interpolation needs: first in strides from an origin
   * outwards, so that each has a good guess, and then in the middle of each gap that is left.
   */
  void prepare(double origin, List<Double> rising) {
    if (rising.isEmpty()) {
      return;
    }
    exactly(origin);
    while (solved.firstKey() > rising.get(0) || solved.lastKey() < rising.get(rising.size() - 1)) {
      solveAll(
          Stream.concat(
              stride(solved.firstKey(), -1, rising), stride(solved.lastKey(), 1, rising)));
    }
    for (List<Double> open = rising; !open.isEmpty(); ) {
      open = open.stream().filter(t -> known(t) == null).toList();
      solveAll(
          open.stream().collect(Collectors.groupingBy(solved::floorKey)).values().stream()
              .map(gap -> gap.get(gap.size() / 2)));
    }
  }

  /** The value in one direction that is nearest to a stride away, if there is any. */
  private static Stream<Double> stride(double from, int direction, List<Double> values) {
    return values.stream()
        .filter(t -> direction * (t - from) > 0)
        .min(Comparator.comparingDouble(t -> Math.abs(from + direction * STRIDE - t)))
        .stream();
  }

  private void solveAll(Stream<Double> values) {
    values.toList().parallelStream()
        .map(t -> zero.solve(t, guess(t), tolerance))
        .toList()
        .forEach(point -> solved.put(point.t(), point));
  }

  Point at(double t) {
    Point known = known(t);
    return known != null ? known : exactly(t);
  }

  private @Nullable Point known(double t) {
    Map.Entry<Double, Point> below = solved.floorEntry(t);
    Map.Entry<Double, Point> above = solved.higherEntry(t);
    if (below == null || above == null || below.getKey() == t) {
      return solved.get(t);
    }
    Point left = below.getValue();
    Point right = above.getValue();
    Point between = interpolated(left, right, t, true);
    boolean serves =
        right.t() - left.t() <= WIDEST_GAP
            && (Stream.of(left, right).allMatch(end -> Double.isNaN(last(end.zeros())))
                || agree(between, interpolated(left, right, t, false), left, right));
    return serves ? between : null;
  }

  private boolean agree(Point one, Point other, Point left, Point right) {
    return Stream.<Function<Point, double[]>>of(Point::zeros, Point::slopes)
        .allMatch(
            part ->
                Math.abs(last(part.apply(one)) - last(part.apply(other)))
                    < NEGLIGIBLE
                        * Math.min(
                            limit(left, part.apply(left)).error(),
                            limit(right, part.apply(right)).error()));
  }

  Point exactly(double t) {
    Point known = solved.get(t);
    return known != null ? known : solve(t, tolerance);
  }

  /** The same with bends that are exact too. */
  Point withBends(double t) {
    return solve(t, FOR_BEND);
  }

  private Point solve(double t, double share) {
    Point point = zero.solve(t, guess(t), share);
    solved.put(t, point);
    return point;
  }

  private double guess(double t) {
    Map.Entry<Double, Point> below = solved.floorEntry(t);
    Map.Entry<Double, Point> above = solved.higherEntry(t);
    if (below != null && above != null) {
      return last(interpolated(below.getValue(), above.getValue(), t, true).zeros());
    }
    Map.Entry<Double, Point> near = below != null ? below : above;
    if (near == null) {
      // The first is at the natural weights, under which little may escape.
      return ladder.closed() ? 0 : Double.NaN;
    }
    Point point = near.getValue();
    double step = t - point.t();
    // A bend holds only nearby.
    double bend = Math.abs(step) <= WIDEST_GAP ? last(point.bends()) : 0;
    return last(point.zeros()) + step * (last(point.slopes()) + step * bend / 2);
  }

  /** By Hermite's polynomial of degree 5, or of degree 3 without the bends. */
  private static Point interpolated(Point left, Point right, double t, boolean bends) {
    int count = left.zeros().length;
    Point point = new Point(t, new double[count], new double[count], left.bends(), left.gaps());
    double width = right.t() - left.t();
    double x = (t - left.t()) / width;
    double bump = x * (1 - x);
    for (int i = 0; i < count; i++) {
      double chord = right.zeros()[i] - left.zeros()[i];
      double first = width * left.slopes()[i] - chord;
      double second = chord - width * right.slopes()[i];
      double firstBend = bends ? width * width * left.bends()[i] / 2 + 2 * first - second : 0;
      double secondBend = bends ? width * width * right.bends()[i] / 2 + 2 * second - first : 0;
      double inner = firstBend + x * (secondBend - firstBend);
      double outer = first + x * (second - first);
      point.zeros()[i] = left.zeros()[i] + x * chord + bump * (outer + bump * inner);
      point.slopes()[i] =
          (chord
                  + (1 - 2 * x) * (outer + 2 * bump * inner)
                  + bump * (second - first + bump * (secondBend - firstBend)))
              / width;
    }
    return point;
  }

  /** Whether the function is known to have no zero above this s. */
  boolean staysBelow(double t, double s) {
    Uncertain value = ladder.limit(zero.values(t, s), true);
    return value.value() > value.error();
  }

  /** The limit of something that is known at each cutoff. */
  Uncertain limit(Point point, IntToDoubleFunction value) {
    return limit(point, IntStream.range(0, point.zeros().length).mapToDouble(value).toArray());
  }

  private Uncertain limit(Point point, double[] values) {
    return ladder.limit(
        values,
        favoursSteepSteps(point.t())
            || IntStream.of(laminar).anyMatch(i -> !(zero.damping(point, i) > DAMPED)));
  }

  /**
   * Whether the weights are a lower power of 1/|Λ| than the natural ones, on steps that are cut
   * off.
   */
  boolean favoursSteepSteps(double t) {
    return ladder.dropsSteepSteps() && exponent == 0 && t < 1;
  }

  Uncertain zero(double t) {
    Point point = at(t);
    return limit(point, point.zeros());
  }

  Uncertain slope(double t) {
    Point point = at(t);
    return limit(point, point.slopes());
  }

  /** Whether no other ladder could do better here. */
  boolean isExact(double t) {
    return zero(t).error() + slope(t).error() < EXACT;
  }

  static double last(double[] values) {
    return values[values.length - 1];
  }
}

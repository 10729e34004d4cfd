package org.cycledb.formula;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on the slope of a continuous formula in one variable, over parts of an interval.
 *
 * <p>Where an enclosure of f″ shows the slope to be monotone, its values at the ends bound it
 * exactly. The few places where that is not shown are found once.
 */
public final class Slopes {
  private static final int THOROUGH = 4000;
  private static final int QUICK = 60;

  /** The most operations to spend on one search, so that a vast formula gets fewer cuts. */
  private static final double EFFORT = 4e6;

  private final Formula derivative;
  private final Interval span;
  private final int direction;

  /** Round a kink or a singular point no enclosure narrows, and nothing finer can be told. */
  private final double finest;

  private volatile @Nullable Profile profile;

  /**
   * The least slope on an interval, in the formula's own direction.
   *
   * @param place where it was sampled
   * @param bound a bound from beneath
   * @param sample the least value met
   */
  public record Least(Interval place, double bound, double sample) {
    /** Whether the formula surely runs against its direction there. */
    public boolean turns() {
      return sample < -1e-9;
    }
  }

  /**
   * The compiled derivative, the parts on which it may not be monotone, and the kinks that lie
   * exactly on a double; all from left to right.
   */
  private record Profile(DoubleUnaryOperator slope, Interval[] doubts, double[] kinks) {}

  /** For a formula that rises (1) or falls (−1) on a span, within a domain of this width. */
  public Slopes(Formula formula, Interval span, int direction, double scale) {
    derivative = formula.derivative(0);
    this.span = span;
    this.direction = direction;
    finest = 1e-14 * scale;
  }

  /** |f′|: from inside at the ends of the span, and on a kink the mean of its two sides. */
  public double at(double x) {
    double margin = 1e-12 * span.width();
    double inner = Math.max(span.low() + margin, Math.min(span.high() - margin, x));
    if (inner == x && Arrays.binarySearch(profile().kinks, x + 0.0) >= 0) {
      // On a kink each of several steps would choose its own side.
      double[] point = {x};
      return Math.abs(
              derivative.valueBeside(point, new double[] {x - margin})
                  + derivative.valueBeside(point, new double[] {x + margin}))
          / 2;
    }
    if (inner == x) {
      return Math.abs(profile().slope.applyAsDouble(x));
    }
    double slope = Math.abs(derivative.valueBeside(new double[] {x}, new double[] {inner}));
    if (slope > 0 && Double.isFinite(slope)) {
      return slope;
    }
    // The formula may give 0/0 where the slope itself has a limit, as cos(3·acos(x)) does at 1.
    double step = Math.copySign(1e-7 * span.width(), inner - x);
    double near = Math.abs(derivative.value(x + step));
    double far = Math.abs(derivative.value(x + 2 * step));
    return Math.abs(far - near) < 1e-4 * near
        ? 2 * near - far
        : Double.isNaN(slope) ? Math.abs(derivative.value(inner)) : slope;
  }

  /** A bound from beneath on |f′| over part of the span. */
  public double atLeast(Interval part) {
    double least = Math.min(at(part.low()), at(part.high()));
    for (Interval doubt : profile().doubts) {
      if (doubt.low() <= part.high() && doubt.high() >= part.low()) {
        least = Math.min(least, least(doubt.intersect(part), QUICK).bound);
      }
    }
    return least > 0 ? least : 0;
  }

  /** A bound from above on |f′| over part of the span. */
  public double atMost(Interval part) {
    double most = Math.max(at(part.low()), at(part.high()));
    for (Interval doubt : profile().doubts) {
      if (doubt.low() <= part.high() && doubt.high() >= part.low()) {
        most = Math.max(most, derivative.enclose(doubt.intersect(part)).abs().high());
      }
    }
    return Double.isNaN(most) ? Double.POSITIVE_INFINITY : most;
  }

  /** The places where the slope may be least: the ends, and wherever it is not shown monotone. */
  public DoubleStream extremes() {
    return DoubleStream.concat(
            DoubleStream.of(span.low(), span.high()),
            Stream.of(profile().doubts).mapToDouble(doubt -> doubt.widen(finest).simplest()))
        .filter(span::contains);
  }

  /** The least slope on the whole span, by a long search. */
  public Least least() {
    return least(span, THOROUGH);
  }

  /** Branch and bound: cuts the piece with the lowest bound until that is near a real slope. */
  private Least least(Interval part, int budget) {
    Least worst = piece(part);
    if (part.width() <= finest) {
      return worst;
    }
    Least lowestSample = worst;
    PriorityQueue<Least> pieces = new PriorityQueue<>(Comparator.comparingDouble(Least::bound));
    for (int cuts = 0;
        cuts < Math.min(budget, EFFORT / (double) (1 + derivative.size()))
            && !lowestSample.turns()
            && !tight(worst.bound, lowestSample.sample)
            && worst.bound < worst.sample;
        cuts++) {
      for (Interval half : worst.place.halves()) {
        Least piece = piece(half);
        pieces.add(piece);
        lowestSample = piece.sample < lowestSample.sample ? piece : lowestSample;
      }
      worst = pieces.remove();
    }
    return new Least(lowestSample.place, worst.bound, lowestSample.sample);
  }

  private static boolean tight(double bound, double sample) {
    return bound >= sample - 1e-10
        || (bound > 0 && Math.log(sample / bound) <= 0.05 * Math.abs(Math.log(sample)));
  }

  private Least piece(Interval part) {
    double middle = part.middle();
    double sample = Double.POSITIVE_INFINITY;
    for (double x : new double[] {part.low(), middle, part.high()}) {
      double slope =
          direction
              * derivative.valueBeside(new double[] {x}, new double[] {x + 1e-9 * (middle - x)});
      // A cut at a kink is rounded, so the last few doubles may lie beyond it.
      slope = Math.min(x - span.low(), span.high() - x) <= finest ? Math.abs(slope) : slope;
      // An infinite slope has the sign of a zero, which says nothing.
      sample = slope < sample && Double.isFinite(slope) ? slope : sample;
    }
    if (part.width() <= finest) {
      return new Least(part, sample, sample);
    }
    Interval slopes = derivative.enclose(part);
    return new Least(part, Math.min(direction > 0 ? slopes.low() : -slopes.high(), sample), sample);
  }

  private Profile profile() {
    Profile known = profile;
    if (known == null) {
      Interval[] parts = doubts();
      List<Formula.Operation> steps = derivative.operations(Operator.STEP::equals);
      double[] kinks =
          Stream.of(parts)
              .mapToDouble(part -> part.widen(finest).simplest() + 0.0)
              .filter(x -> steps.stream().anyMatch(step -> step.a.value(x) == 0))
              .sorted()
              .toArray();
      known = new Profile(derivative.compile(), parts, kinks);
      profile = known;
    }
    return known;
  }

  private Interval[] doubts() {
    if (derivative.size() > 2000) {
      return new Interval[] {span};
    }
    Formula curvature = derivative.derivative(0);
    List<Formula.Operation> kinks = derivative.operations(Operator.STEP::equals);
    // Each part by its low end, with the sign of f″ on it: NaN where that is not known.
    NavigableMap<Double, Double> signs = new TreeMap<>();
    Deque<Interval> open = new ArrayDeque<>(List.of(span));
    for (int cuts = 0; !open.isEmpty(); cuts++) {
      Interval part = open.removeFirst();
      Interval bends = curvature.enclose(part);
      Interval slopes = derivative.enclose(part);
      boolean smooth =
          Double.isFinite(bends.width())
              && kinks.stream().allMatch(kink -> kink.enclose(part).width() == 0);
      if (slopes.width() < 1e-12 * slopes.abs().low()) {
        signs.put(part.low(), 0.0);
      } else if (smooth && (bends.low() >= 0 || bends.high() <= 0)) {
        signs.put(part.low(), bends.low() >= 0 ? 1.0 : -1.0);
      } else if (part.width() <= finest
          || cuts > Math.min(THOROUGH, EFFORT / (double) (1 + curvature.size()))) {
        signs.put(part.low(), Double.NaN);
      } else {
        open.addAll(part.halves());
      }
    }
    List<Interval> doubts = new ArrayList<>();
    double before = signs.firstEntry().getValue();
    for (Map.Entry<Double, Double> part : signs.entrySet()) {
      double low = part.getKey();
      double sign = part.getValue();
      if (Double.isNaN(sign)) {
        Interval doubt =
            new Interval(low, Objects.requireNonNullElse(signs.higherKey(low), span.high()));
        // Many narrow ones would cost more than one search of them all.
        boolean joins =
            Double.isNaN(before)
                && !doubts.isEmpty()
                && (doubt.width() > finest || doubts.size() > 16);
        doubts.add(joins ? doubts.remove(doubts.size() - 1).hull(doubt) : doubt);
      } else if (!Double.isNaN(before)
          && (sign != before
              || !kinks.stream()
                  .allMatch(
                      kink ->
                          kink.enclose(Interval.of(low, low).widen(finest / 4)).width() == 0))) {
        doubts.add(Interval.of(low, low).widen(finest / 4).intersect(span));
      }
      before = sign;
    }
    return doubts.toArray(Interval[]::new);
  }
}

package org.cycledb.system.interval;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.cycle.InputException;
import org.cycledb.formula.Interval;
import org.cycledb.support.Numbers;

/**
 * Finds the periodic points that follow one word, as fixed points of the pull-back through it.
 *
 * <p>Where the word is known to expand there is at most one. Elsewhere the interval is cut until
 * each part is shown to hold none, to expand, to contract or to be marginal.
 */
final class WordSolver {
  /** A cycle with |ln|Λ|| below this cannot be told from a marginal one. */
  static final double MARGINAL = 1e-5;

  /**
   * As a fraction of the domain: the nearness at which two points are one, or an orbit is at an end
   * point.
   */
  static final double NEAR = 1e-9;

  /** Next to a slope this small, rounding in the formula costs ln|Λ| its tenth decimal. */
  static final double NEARLY_CRITICAL = 1e-3;

  private static final int MOST_CUTS = 50_000;

  private final List<Branch> word;
  private final Interval domain;
  private final double near;
  private final List<Solution> unstable = new ArrayList<>();
  private final Map<String, Double> leftOut = new TreeMap<>();
  private int cuts;

  /** A periodic orbit, from the word's first letter. */
  record Solution(double[] points, double logStability, double leastSlope, double residual) {}

  /** One pull-back of a point, which is moved into each branch's image if it lies outside. */
  private record Pass(
      double[] points, double logSlope, double leastSlope, double moved, boolean atEdge) {}

  /** Takes the word's branches in order of time. */
  WordSolver(List<Branch> word, Interval domain, boolean expands) {
    this.word = word;
    this.domain = domain;
    near = NEAR * domain.width();
    if (expands) {
      solveWithin(word.get(0).span);
    } else {
      isolate(word.get(0).span);
    }
  }

  List<Solution> unstable() {
    return unstable;
  }

  /**
   * What the word's other cycles are: stable, marginal or infinitely unstable. Each has a point.
   */
  Map<String, Double> leftOut() {
    return leftOut;
  }

  boolean reverses() {
    return word.stream().filter(branch -> branch.direction < 0).count() % 2 == 1;
  }

  private void isolate(Interval part) {
    if (++cuts > MOST_CUTS) {
      throw InputException.of(
          "the periodic points of a word near x = %s cannot be told apart, so no harvest can be"
              + " proven complete. Move the parameters away from this bifurcation.",
          Numbers.rounded(part.middle(), 6));
    }
    Cylinder cylinder = new Cylinder(part, 0);
    double logMost = 0;
    for (int i = word.size() - 1; i >= 0; i--) {
      cylinder = cylinder.after(word.get(i));
      if (cylinder == null) {
        return;
      }
      logMost += word.get(i).logMost(cylinder.span());
    }
    Interval shared = part.intersect(cylinder.span().widen(1e-14 * domain.width()));
    if (shared.width() < 0) {
      return;
    }
    if (cylinder.logLeast() > MARGINAL / 2 || part.width() < near / 1000) {
      solveWithin(part);
    } else if (logMost < MARGINAL && (logMost < -MARGINAL / 2 || cylinder.logLeast() > -MARGINAL)) {
      String kind = logMost < -MARGINAL / 2 ? "stable" : "marginal";
      settle(shared.middle()).ifPresent(point -> leftOut.putIfAbsent(kind, point));
    } else if (shared.width() < part.width() / 2 && shared.width() > near) {
      isolate(shared.widen(near / 4).intersect(part));
    } else {
      part.halves().forEach(this::isolate);
    }
  }

  /** Where a point settles, iterated forwards; empty if its orbit stops following the word. */
  private OptionalDouble settle(double start) {
    double x = start;
    for (int round = 0; round < 100; round++) {
      double before = x;
      for (Branch branch : word) {
        if (!branch.span.widen(near).contains(x)) {
          return OptionalDouble.empty();
        }
        x = branch.value(branch.span.clamp(x));
      }
      if (Math.abs(x - before) < near) {
        break;
      }
    }
    return OptionalDouble.of(x);
  }

  /**
   * The pull-back contracts here, so it has at most one fixed point. Newton's method finds it,
   * within a bracket.
   */
  private void solveWithin(Interval part) {
    double low = part.low();
    double high = part.high();
    double y = part.middle();
    Pass pass = pullBack(y);
    double step = 0;
    for (int iteration = 0; iteration < 300; iteration++) {
      double miss = pass.points[0] - y;
      double previous = step;
      step = miss == 0 ? 0 : miss / (1 - derivative(pass));
      low = miss > 0 ? y : low;
      high = miss < 0 ? y : high;
      double next = part.clamp(y + step);
      boolean stalled =
          iteration > 0 && Math.abs(step) < near / 1000 && Math.abs(step) >= Math.abs(previous);
      if (Math.abs(next - y) <= Math.ulp(y) || stalled) {
        break;
      }
      y =
          next >= low && next <= high && (iteration < 20 || iteration % 2 == 0)
              ? next
              : low + (high - low) / 2;
      pass = pullBack(y);
    }
    double residual = Math.abs(pass.points[0] - y);
    boolean closes =
        Math.abs(step) <= near || (pass.logSlope <= MARGINAL && residual <= 1e-14 * domain.width());
    if (closes && pass.moved <= near && (!pass.atEdge || followedFromOneSide())) {
      classify(pass, residual);
    }
  }

  /**
   * The derivative of the pull-back: ±1/|Λ|, or 0 where an end of an image held the point still.
   */
  private double derivative(Pass pass) {
    double size = Math.exp(-Math.max(pass.logSlope, 1e-18));
    return pass.moved > 0 ? 0 : reverses() ? -size : size;
  }

  private void classify(Pass pass, double residual) {
    double x = pass.points[0];
    double log = pass.logSlope;
    if (word.size() == 1) {
      // The slope 1 + |x|^0.01 is 1 at 0 and far from it at 1e-300, so try the exact points close
      // by.
      Branch branch = word.get(0);
      log =
          DoubleStream.of(
                  Interval.of(x, x).widen(near).simplest(),
                  branch.span.low(),
                  branch.span.high(),
                  Math.nextUp(x),
                  Math.nextDown(x))
              .filter(exact -> Math.abs(exact - x) <= near && branch.span.contains(exact))
              .map(exact -> Math.log(branch.slopes.at(exact)))
              .filter(there -> there <= MARGINAL || there == Double.POSITIVE_INFINITY)
              .findFirst()
              .orElse(log);
    }
    if (log <= MARGINAL) {
      leftOut.putIfAbsent(log < -MARGINAL ? "stable" : "marginal", x);
    } else if (log == Double.POSITIVE_INFINITY && word.size() == 1) {
      leftOut.putIfAbsent("infinitely unstable", x);
    } else if (!Double.isFinite(log)
        || IntStream.range(0, word.size()).anyMatch(i -> underflows(word.get(i), pass.points[i]))) {
      throw InputException.of(
          "a cycle of period %s passes so near a point of infinite slope that doubles cannot give"
              + " its stability. Harvest by `maxStability`, or to a lower `maxPeriod`.",
          word.size());
    } else if (unstable.stream().noneMatch(known -> Math.abs(known.points[0] - x) <= 4 * near)) {
      unstable.add(new Solution(pass.points, log, pass.leastSlope, residual));
    }
  }

  /** Whether a point is so near 0 that it has lost digits on which its slope depends. */
  private static boolean underflows(Branch branch, double point) {
    return point != 0
        && Math.abs(point) < 1e-290
        && Math.abs(branch.slopes.at(point) / branch.slopes.at(1e20 * point) - 1) > 1e-12;
  }

  private Pass pullBack(double end) {
    double[] points = new double[word.size()];
    double y = end;
    double log = 0;
    double leastSlope = Double.POSITIVE_INFINITY;
    double moved = 0;
    boolean atEdge = false;
    for (int i = points.length - 1; i >= 0; i--) {
      Branch branch = word.get(i);
      Interval image = branch.image;
      moved = Math.max(moved, Math.abs(image.clamp(y) - y));
      atEdge |= branch.endsNear(y, domain);
      y = branch.inverse().exactly(y);
      points[i] = y;
      double slope = branch.slopes.at(y);
      log += Math.log(slope);
      leastSlope = Math.min(leastSlope, slope);
    }
    return new Pass(points, log, leastSlope, moved, atEdge);
  }

  /**
   * The rule for an orbit through an end point: it counts under a word only if the points on one
   * side of it follow that word too. Then the domain, pushed forward through the word again and
   * again, never shrinks to a point.
   */
  private boolean followedFromOneSide() {
    double touch = Branch.TOUCH * domain.width();
    Interval alive = domain;
    for (int round = 0; round < 500; round++) {
      Interval before = alive;
      for (Branch branch : word) {
        Interval span = branch.span;
        Interval inside = alive.intersect(span);
        if (inside.width() <= touch) {
          return false;
        }
        // Rounding must not carry an end point off its own orbit.
        alive =
            new Interval(
                    inside.low() - span.low() <= touch ? span.low() : inside.low(),
                    span.high() - inside.high() <= touch ? span.high() : inside.high())
                .map(branch::value);
      }
      if (alive.equals(before)) {
        break;
      }
    }
    return true;
  }
}

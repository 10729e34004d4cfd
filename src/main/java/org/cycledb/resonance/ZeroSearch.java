package org.cycledb.resonance;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.expansion.Kernel;
import org.cycledb.numerics.Roots;
import org.cycledb.support.Numbers;
import org.hipparchus.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * Finds all zeros of a truncation in a rectangle. It works in u, which is −s or ik, so that the
 * real part of u is the depth: the terms grow with it, and so does their rounding.
 */
public final class ZeroSearch {
  /** A zero has converged if its error, times the longest duration, is below this. */
  private static final double CONVERGED = 0.05;

  /** As for an estimate, an escape rate that should be 0 is taken so many times. */
  private static final double MISS_MARGIN = 3;

  private static final double MOST_ZEROS = 3e5;
  private static final double MOST_WORK = 3e9;

  /**
   * A border is too noisy to follow if at half its points rounding is more than this share of the
   * function.
   */
  private static final double NOISY = 0.1;

  private static final double OVERFLOW = 600;
  private static final int PROBES = 33;

  /**
   * Users put borders on zeros, so the contour lies outside, by the first of these shares of
   * 1/longest that serves.
   */
  private static final double[] MARGINS = {1e-6, 1e-4, 3e-3, 0.03, 0.2};

  /** One turn of a map's circle, cut where no real eigenvalue lies. */
  private static final Range CIRCLE = new Range(-Math.PI - 0.377, Math.PI - 0.377);

  private final Truncated whole;
  private final Bounds cutoff;
  private final boolean quantum;
  private final double longest;
  private double miss;

  /** For cycles in order of stability, all within the cutoff. */
  public ZeroSearch(List<Cycle> cycles, ComplexWeights weights, Bounds cutoff, Kernel kernel) {
    this.cutoff = cutoff;
    quantum = weights.quantum();
    whole =
        cutoff.limitsStability()
            ? new ByStability(cycles, weights, cutoff, kernel)
            : ByLength.of(cycles, weights, cutoff.maxPeriod());
    longest = whole.sums().longest();
  }

  /** About how far apart its zeros lie. */
  double spacing() {
    return 2 * Math.PI / longest;
  }

  /** A map needs neither side. */
  public Spectrum find(@Nullable Range real, @Nullable Range imag) {
    boolean map = whole.sums().polynomial;
    if (!map && (real == null || imag == null)) {
      throw new InputException(
          "its zeros go on without end, so they need a rectangle. Give `real` and `imag`, such as "
              + (quantum ? "0.1:50 and -0.5:0." : "-1:0.1 and 0:10."));
    }
    Range across = quantum ? imag : real;
    Range depth = across == null ? everyDepth() : across.negated();

    Range along = quantum ? Objects.requireNonNull(real) : imag == null ? CIRCLE : imag.negated();
    requireModest(depth, along);
    Box box = enclose(depth, along, imag == null, across == null);
    double converged = CONVERGED / box.function().longest();
    double near = 1e-9 / longest;
    List<Zero> found =
        box.zeros().parallelStream()
            .map(zero -> zero.multiplicity() == 1 ? box.function().polish(zero) : zero)
            .map(this::withMiss)
            .toList();
    List<Resonance> zeros =
        Clusters.join(found, converged).stream()
            .filter(
                zero ->
                    depth.holds(zero.u().getReal(), slack(zero, near))
                        && (imag == null
                            || along.holds(zero.u().getImaginary(), slack(zero, near))))
            .map(zero -> resonance(zero, imag == null, zero.error() < converged))
            .toList();
    return new Spectrum(
        quantum
            ? zeros.stream().sorted(Comparator.comparingDouble(Resonance::real)).toList()
            : Conjugates.inOrder(zeros),
        cutoff,
        quantum,
        map);
  }

  /** Lets it know whether nothing escapes, so that its function must vanish at 0. */
  public ZeroSearch conserving(boolean closed) {
    miss = closed ? MISS_MARGIN * Sample.size(whole.at(Complex.ZERO).value()) : 0;
    return this;
  }

  /** The function is taken to be out by as much at any zero as it is at 0. */
  private Zero withMiss(Zero zero) {
    double error =
        miss == 0 || zero.multiplicity() > 1 ? 0 : miss / Sample.size(whole.at(zero.u()).slope());
    return error > zero.error() ? new Zero(zero.u(), 1, error, zero.rounding()) : zero;
  }

  /** A zero that is on the border to ten digits is within it. */
  private static double slack(Zero zero, double near) {
    return near + zero.rounding() + 1e-9 * Sample.size(zero.u());
  }

  private Resonance resonance(Zero zero, boolean oneTurn, boolean converged) {
    Complex u = zero.u();
    if (quantum) {
      return new Resonance(
          u.getImaginary(), -u.getReal(), zero.error(), zero.multiplicity(), converged);
    }
    double angle = oneTurn ? Math.IEEEremainder(-u.getImaginary(), 2 * Math.PI) : -u.getImaginary();
    // The weights are real, so a zero that is not on an axis of symmetry has a twin across it.
    double axis = whole.sums().polynomial ? Math.PI * Math.rint(angle / Math.PI) : 0;
    boolean onAxis =
        Math.abs(angle - axis) <= (zero.multiplicity() > 1 ? zero.error() : zero.rounding());
    double imag = !onAxis ? angle : oneTurn ? Math.abs(axis) : axis;
    return new Resonance(-u.getReal(), imag, zero.error(), zero.multiplicity(), converged);
  }

  /**
   * From where the first term of a polynomial outweighs the rest, to where it would overflow or be
   * lost in rounding.
   */
  private Range everyDepth() {
    double low = 0;
    while (low > -OVERFLOW && !nearOne(low)) {
      low--;
    }
    Truncated quiet = whole.withoutNoise(List.of());
    return new Range(
        low, Math.max(low + 1, safeDepth(quiet, new Range(low, OVERFLOW / longest), CIRCLE)));
  }

  /** A little short of the depth at which a function is lost in rounding. */
  private double safeDepth(Truncated function, Range depth, Range along) {
    DoubleUnaryOperator side = trial -> noisy(function, trial, along) ? 1 : -1;
    return Roots.crossing(side, depth.low(), depth.high(), 0.1 / longest) - 3 / longest;
  }

  private boolean nearOne(double depth) {
    return probes(depth, CIRCLE).stream()
        .allMatch(u -> Sample.size(whole.at(u).value().subtract(1)) < 0.3);
  }

  private void requireModest(Range depth, Range along) {
    double zeros = (along.width() + depth.width()) * longest / (2 * Math.PI);
    double excess =
        Math.max(zeros / MOST_ZEROS, whole.sums().work(depth.width(), along.width()) / MOST_WORK);
    double farthest = Math.max(Math.abs(along.low()), Math.abs(along.high()));
    if (excess > 1) {
      double side = 0.7 * Math.max(along.width(), depth.width()) / excess;
      throw InputException.of(
          "the rectangle is too vast for %s: it may hold %s zeros. Lower the cutoff, or take it in"
              + " parts, with `real` and `imag` at most %s long.",
          cutoff.describe(), Numbers.rounded(zeros, 1), Numbers.rounded(side, 1));
    }
    if (farthest * longest > 1e12) {
      throw InputException.of(
          "at %s the phases are lost in rounding. Keep `%s` within %s.",
          Numbers.format(farthest), quantum ? "real" : "imag", Numbers.rounded(1e11 / longest, 1));
    }
  }

  private static List<Complex> probes(double depth, Range along) {
    return IntStream.range(0, PROBES)
        .mapToObj(i -> new Complex(depth, along.low() + along.width() * (i + 0.382) / PROBES))
        .toList();
  }

  private boolean noisy(Truncated function, double depth, Range along) {
    return depth * longest > OVERFLOW
        || probes(depth, along).stream()
                .map(function::at)
                .filter(sample -> sample.noise() < NOISY * Sample.size(sample.value()))
                .count()
            <= PROBES / 2;
  }

  /**
   * @param oneTurn whether it goes once round a circle, so that both ends must move the same way
   * @param mayShrink whether the depth is the program's own choice
   */
  private Box enclose(Range depth, Range along, boolean oneTurn, boolean mayShrink) {
    Truncated quiet = whole.withoutNoise(probes(depth.high(), along));
    for (Truncated function : whole.sums().polynomial ? List.of(quiet) : List.of(whole, quiet)) {
      for (int i = 0; i < MARGINS.length && !noisy(function, depth.high(), along); i++) {
        double margin =
            MARGINS[i] / longest + 2e-9 * Math.max(Math.abs(along.low()), Math.abs(along.high()));
        Box box =
            Box.of(
                function,
                new Complex(depth.low() - margin, along.low() - margin),
                new Complex(depth.high() + margin, along.high() + (oneTurn ? -margin : margin)));
        if (box != null) {
          return box;
        }
      }
    }
    if (mayShrink && depth.width() > 1 / longest) {
      return enclose(
          new Range(depth.low(), depth.high() - depth.width() / 10), along, oneTurn, true);
    }
    double safe = safeDepth(whole, new Range(Math.min(depth.low(), 0) - 10, depth.high()), along);
    throw InputException.of(
        "at %s the function is lost in rounding on the border at %s = %s. Keep `%s` above %s, or"
            + " lower the cutoff, since longer cycles bring more rounding.",
        cutoff.describe(),
        quantum ? "Im k" : "Re s",
        Numbers.rounded(-depth.high(), 6),
        quantum ? "imag" : "real",
        Numbers.rounded(-safe, 2));
  }
}

package org.cycledb.system.interval;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.cycledb.formula.Interval;
import org.cycledb.numerics.Chebyshev;
import org.cycledb.system.Noise;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * A map's forward step as a polynomial on each of many equal cells, so that iterating it takes no
 * choice of branch and no call of a function. A cell with a cut or a singular point has none.
 */
final class StepTable {
  static final int CELLS = 2048;
  static final int TERMS = 6;

  /** A cell's entries are its coefficients and then its jump, which is NaN if it has no fit. */
  static final int STRIDE = 8;

  /** A step's noise is a stretch of so many values, from a random place. */
  static final int NOISES = 1024;

  /** Those values, which add up to 0, twice over. */
  final double[] noises = new double[2 * NOISES];

  final Interval domain;
  final double noise;
  final @Nullable SteepTail tail;
  final double[] entries = new double[(CELLS + 1) * STRIDE];

  private final List<Branch> branches;
  private final double[] starts;

  StepTable(List<Branch> branches, Interval domain, @Nullable SteepTail tail) {
    this.tail = tail;
    this.branches = branches;
    this.domain = domain;
    starts = branches.stream().mapToDouble(branch -> branch.span.low()).toArray();
    noise =
        Noise.width(
            branches.stream().mapToDouble(Branch::rounding).max().orElseThrow(),
            Math.max(domain.width(), domain.abs().high()));
    SplittableRandom random = new SplittableRandom(1);
    int[] order = MathArrays.natural(NOISES);
    for (int i = 0; i < NOISES; i++) {
      int chosen = random.nextInt(i, NOISES);
      noises[i] = noises[NOISES + i] = noise * ((order[chosen] + 0.5) / NOISES - 0.5);
      order[chosen] = order[i];
    }
    Chebyshev fit = new Chebyshev(TERMS);
    double half = domain.width() / CELLS / 2;
    for (int cell = 0; cell <= CELLS; cell++) {
      double centre = domain.low() + (2 * cell + 1) * half;
      Branch branch = acting(centre);
      boolean fits =
          branch != null
              && branch.span.contains(centre - half)
              && branch.span.contains(centre + half)
              && fit(fit, branch, Interval.of(centre, centre).widen(half), cell * STRIDE);
      entries[cell * STRIDE + TERMS] = branch != null && fits ? branch.jump : Double.NaN;
    }
  }

  private boolean fit(Chebyshev fit, Branch branch, Interval cell, int first) {
    double[] values = new double[TERMS];
    double[] powers = new double[TERMS];
    Arrays.setAll(values, node -> branch.value(cell.middle() + fit.node(node) * cell.width() / 2));
    fit.fit(values, 0, powers);
    System.arraycopy(powers, 0, entries, first, TERMS);
    // The fit's slope has the map's sign and most of its digits only well away from a flat point.
    double least = branch.slopes.atLeast(cell);
    boolean fits =
        least * cell.width() > 1e6 * noise
            && least > 1e-3
            && branch.slopes.atMost(cell) < Math.min(2 * least, 1e9);
    for (double u = -1; u <= 1 && fits; u += 0.5) {
      double exact = branch.value(cell.middle() + u * cell.width() / 2);
      fits = Math.abs(Chebyshev.evaluate(powers, 0, TERMS, u) - exact) < noise / 4;
    }
    return fits;
  }

  /** The branch that acts on a point; null if the point escapes. */
  @Nullable Branch acting(double x) {
    int found = Arrays.binarySearch(starts, x);
    Branch branch = branches.get(Math.max(0, found >= 0 ? found : -found - 2));
    return Math.abs(branch.span.clamp(x) - x) > Branch.TOUCH * domain.width() ? null : branch;
  }
}

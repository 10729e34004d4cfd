package org.cycledb.expansion;

import java.util.List;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;

/** How a stability cutoff weighs a pseudo-cycle, whose product of |Λ| is x times the bound. */
public enum Kernel {
  /** 1 up to the bound. */
  SHARP(1),
  /** (1 − x)². */
  QUADRATIC(1, -2, 1),
  /** (1 − x²)⁴, which is flat at 0, and so leaves the short cycles' weights as they are. */
  FLAT(1, 0, -4, 0, 6, 0, -4, 0, 1);

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<Integer> coefficients;

  Kernel(Integer... coefficients) {
    this.coefficients = List.of(coefficients);
  }

  /** Of the powers of x, from 0. */
  List<Integer> coefficients() {
    return coefficients;
  }

  /** Refuses a cutoff that it cannot soften: one with no stability, or whose powers overflow. */
  public void check(Bounds cutoff) {
    double greatest = this == QUADRATIC ? 1e100 : 1e30;
    if (this != SHARP && cutoff.maxStability() > greatest) {
      throw new InputException(
          "`smooth` softens a stability bound, so it needs one, of at most "
              + Numbers.brief(greatest)
              + ". Add `maxStability`.");
    }
  }

  /** The weight at this x, which is 0 past 1. */
  public double weight(double x) {
    double sum = 0;
    for (int power = coefficients.size() - 1; power >= 0 && x <= 1; power--) {
      sum = sum * x + coefficients.get(power);
    }
    return sum;
  }
}

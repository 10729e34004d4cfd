package org.cycledb.resonance;

import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;

/** One side of a rectangle. */
public record Range(double low, double high) {
  /** Refuses one that is empty; the option names it. */
  public static Range of(String option, double low, double high) {
    if (!(low < high && Double.isFinite(high - low))) {
      throw InputException.of(
          "`%s` runs from %s to %s, so the rectangle is empty or endless. Give a lower and then a"
              + " higher number, such as -1:0.",
          option, Numbers.format(low), Numbers.format(high));
    }
    return new Range(low, high);
  }

  Range negated() {
    return new Range(-high, -low);
  }

  double width() {
    return high - low;
  }

  boolean holds(double value, double slack) {
    return value >= low - slack && value <= high + slack;
  }
}

package org.cycledb.expansion;

import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;

/**
 * The cycles with their weights at one s.
 *
 * @param clock each cycle's T: its duration, or ln|Λ| where s stands for a dimension
 * @param quantities the A whose moments are wanted
 * @param tilt the β of a further factor exp(βA), for the first of those
 */
record Terms(
    CycleColumns cycles,
    Weight weight,
    NumberColumn clock,
    NumberColumn[] quantities,
    double s,
    double tilt) {
  Terms(
      CycleColumns cycles, Weight weight, NumberColumn clock, NumberColumn[] quantities, double s) {
    this(cycles, weight, clock, quantities, s, 0);
  }

  Terms at(double newS) {
    return new Terms(cycles, weight, clock, quantities, newS, tilt);
  }

  Terms withExponent(double newExponent) {
    return new Terms(
        cycles, new Weight(weight.function(), newExponent), clock, quantities, s, tilt);
  }

  /** Without the quantities, which a search for a zero does not need. */
  Terms bare() {
    return tilt == 0 ? new Terms(cycles, weight, clock, new NumberColumn[0], s) : this;
  }

  /** A cycle's βA. */
  double gain(int cycle) {
    return tilt == 0 ? 0 : tilt * quantities[0].get(cycle);
  }

  int width() {
    return Jet.width(quantities.length);
  }

  /** The factor by which a repeat's term in the logarithm differs from tʳ/r. */
  double shape(int cycle, int repeats) {
    return weight.function() == CycleFunction.ZETA
        ? 1
        : weight.shape(cycles.multipliers(cycle), repeats);
  }

  /**
   * Adds −t, with its moments, for each of a run of cycles. It goes a column at a time, because
   * loops with no calls in them are quick even before Java has optimised them.
   *
   * @param scratch three arrays, each at least as long as the run
   */
  void addFirstOrder(int from, int to, double[][] scratch, double[] jet) {
    double[] terms = scratch[0];
    double[] times = scratch[1];
    double[] amounts = scratch[2];
    int count = to - from;
    clock.copy(from, count, times);
    cycles.logStabilities().copy(from, count, amounts);
    boolean plain = weight.function() == CycleFunction.ZETA;
    for (int i = 0; i < count; i++) {
      // Images under a symmetry are neighbours, and weigh the same.
      terms[i] =
          plain
                  && i > 0
                  && amounts[i] == amounts[i - 1]
                  && times[i] == times[i - 1]
                  && gain(from + i) == gain(from + i - 1)
              ? terms[i - 1]
              : -(plain ? 1 : shape(from + i, 1))
                  * weight.size(amounts[i], (s == 0 ? 0 : s * times[i]) - gain(from + i), 1);
      jet[Jet.VALUE] += terms[i];
      jet[Jet.TIME] += terms[i] * times[i];
      jet[Jet.TIME_SQUARED] += terms[i] * times[i] * times[i];
    }
    for (int quantity = 0; quantity < quantities.length; quantity++) {
      quantities[quantity].copy(from, count, amounts);
      int at = Jet.offset(quantity);
      for (int i = 0; i < count; i++) {
        double moment = terms[i] * amounts[i];
        jet[at] += moment;
        jet[at + 1] += moment * amounts[i];
        jet[at + 2] += moment * times[i];
      }
    }
  }

  /** Adds coefficient · t^r, with its moments, to a jet. */
  void add(int cycle, int repeats, double coefficient, double[] jet) {
    double duration = clock.get(cycle);
    double term =
        coefficient
            * weight.size(
                cycles.logStability(cycle), (s == 0 ? 0 : s * duration) - gain(cycle), repeats);
    double time = repeats * duration;
    jet[Jet.VALUE] += term;
    jet[Jet.TIME] += term * time;
    jet[Jet.TIME_SQUARED] += term * time * time;
    for (int i = 0; i < quantities.length; i++) {
      double amount = repeats * quantities[i].get(cycle);
      double moment = term * amount;
      int at = Jet.offset(i);
      jet[at] += moment;
      jet[at + 1] += moment * amount;
      jet[at + 2] += moment * time;
    }
  }
}

package org.cycledb.expansion;

import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;

/**
 * The cycles with their weights at one s.
 *
 * @param clock each cycle's T: its duration, or ln|Λ| where s stands for a dimension
 * @param quantities the A whose moments are wanted
 */
record Terms(
    CycleColumns cycles, Weight weight, NumberColumn clock, NumberColumn[] quantities, double s) {

  Terms at(double newS) {
    return new Terms(cycles, weight, clock, quantities, newS);
  }

  Terms withExponent(double newExponent) {
    return new Terms(cycles, new Weight(weight.function(), newExponent), clock, quantities, s);
  }

  /** Without the quantities, which a search for a zero does not need. */
  Terms bare() {
    return new Terms(cycles, weight, clock, new NumberColumn[0], s);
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

  /** Adds coefficient · t^r, with its moments, to a jet. */
  void add(int cycle, int repeats, double coefficient, double[] jet) {
    double duration = clock.get(cycle);
    double term =
        coefficient * weight.size(cycles.logStability(cycle), s == 0 ? 0 : s * duration, repeats);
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

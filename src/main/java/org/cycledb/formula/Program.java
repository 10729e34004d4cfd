package org.cycledb.formula;

import java.util.List;

/**
 * Several formulas in the same variables, compiled together so that shared parts are worked out
 * once.
 */
@FunctionalInterface
public interface Program {
  /** Sets the first results to the formulas' values at the point, which must be another array. */
  void run(double[] point, double[] results);

  static Program of(List<Formula> formulas) {
    return Compiler.program(formulas);
  }
}

package org.cycledb.system.flow;

/**
 * One way to integrate what an {@link Integrator} holds: a step at a time, with the solution known
 * all along it.
 */
public interface Stepper {
  /**
   * Works out a step from a state, and returns its length: at most the limit, or NaN if there is
   * none.
   */
  double begin(double[] state, double limit);

  /** Sets the state to that at a moment of the step. */
  void at(double moment, double[] state);

  /** The section's formula at a moment of the step. */
  double height(double moment);
}

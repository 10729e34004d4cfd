package org.cycledb.system.flow;

/** A step that one trajectory is about to take, with the solution known all along it. */
public interface Step {
  /** Its length: at most the limit, or NaN if there is none. This comes before any other call. */
  double reach(double limit);

  /** Sets a state, or as much of its start as the array holds, to that at a moment of the step. */
  void at(double moment, double[] state);

  /** One number of the state, at a moment of the step. */
  double value(int place, double moment);

  /** The section's formula at a moment of the step. */
  double height(double moment);

  /** The rate of that. */
  double rise(double moment);
}

package org.cycledb.simulation;

/** Some functions of a system's variables, whose means a simulation takes by sampling. */
public interface Probe {
  int size();

  /** Adds each one's value at a place, times a weight, to its sum. It is called on any thread. */
  void add(double[] variables, double weight, double[] sums);
}

package org.cycledb.lanes;

/**
 * A method that {@link LaneCode} has written. Its arrays are rows of one number for each lane, and
 * its code decides what the three whole numbers mean.
 */
public interface Kernel {
  void run(double[] work, double[] states, int shift, int offset, int degree);
}

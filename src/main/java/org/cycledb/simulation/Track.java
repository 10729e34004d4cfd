package org.cycledb.simulation;

import java.util.List;

/**
 * One trajectory, at even steps. Its means are taken through a window that falls smoothly to 0 at
 * both ends. A rate of change, whose mean is 0 on every cycle, then has the mean 0 here too.
 *
 * @param places its variables at each
 * @param frequencies how often in unit time a sum takes in each of those, times the window
 * @param step the time from each to the next; for a billiard, the mean time
 * @param rates its exponents, and then its drifts
 */
public record Track(List<double[]> places, double[] frequencies, double step, double[] rates) {}

package org.cycledb.expansion;

/**
 * The long-time statistics of a quantity that adds up along a trajectory. NaN stands for no value.
 *
 * @param mean its growth per unit of duration; for a displacement, the drift
 * @param diffusion half the growth of its variance per unit of duration
 */
public record Average(double mean, double diffusion) {}

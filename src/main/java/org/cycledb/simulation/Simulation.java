package org.cycledb.simulation;

/**
 * What the trajectories show after some number of steps. Each error is a half-width that is meant
 * to hold the true value, and NaN stands for no value.
 *
 * @param steps the number of iterations
 * @param survivors how many trajectories have not escaped; the displacements are theirs
 * @param msd the mean square displacement
 * @param msdError its error
 * @param diffusion the variance of the displacement over twice the steps
 * @param diffusionError its error
 * @param drift the mean displacement for each step
 * @param driftError its error
 * @param escapeRate the rate at which trajectories leave, if any do
 * @param escapeRateError its error
 */
public record Simulation(
    long steps,
    long survivors,
    double msd,
    double msdError,
    double diffusion,
    double diffusionError,
    double drift,
    double driftError,
    double escapeRate,
    double escapeRateError) {}

package org.cycledb.cycle;

import java.util.List;

/**
 * A cycle with its points.
 *
 * @param cycle the cycle
 * @param coordinates the names of a point's coordinates
 * @param points in order of time, from the first symbol; empty if they cannot be worked out
 */
public record Orbit(Cycle cycle, List<String> coordinates, List<double[]> points) {}

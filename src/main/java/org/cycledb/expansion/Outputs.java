package org.cycledb.expansion;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an expansion gives besides the usual.
 *
 * @param averages the names of the observables to average
 * @param dimension whether to find the dimensions
 * @param freeTime whether to give the mean duration of one symbol, as for a billiard
 * @param correlation the observable whose mean is 4D, for cycles that have no translation
 */
public record Outputs(
    List<String> averages, boolean dimension, boolean freeTime, @Nullable String correlation) {}

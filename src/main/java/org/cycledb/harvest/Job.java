package org.cycledb.harvest;

import org.cycledb.cycle.Shard;

/**
 * How a harvest or a search is to run.
 *
 * @param allowHuge whether a harvest may pass the limit on its size
 * @param shard the share of the work to do
 */
public record Job(int threads, boolean allowHuge, Shard shard) {}

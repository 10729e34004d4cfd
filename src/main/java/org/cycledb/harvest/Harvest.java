package org.cycledb.harvest;

import org.cycledb.cycle.Dataset;

/**
 * What a harvest, a search or an import did.
 *
 * @param dataset the dataset afterwards
 * @param added how many of its cycles are new
 */
public record Harvest(Dataset dataset, long added) {}

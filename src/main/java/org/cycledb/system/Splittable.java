package org.cycledb.system;

import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Shard;

/** A finder whose work can be shared among processes that never speak to each other. */
public interface Splittable extends CycleFinder {
  /**
   * Gives the sink one shard's share of the cycles. Each cycle belongs to one shard, whatever the
   * bounds.
   */
  void find(Bounds bounds, Shard shard, CycleSink sink);

  @Override
  default void find(Bounds bounds, CycleSink sink) {
    find(bounds, Shard.WHOLE, sink);
  }
}

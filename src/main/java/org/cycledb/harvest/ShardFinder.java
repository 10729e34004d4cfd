package org.cycledb.harvest;

import java.util.Optional;
import org.cycledb.collection.KnownCycles;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Shard;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.CycleSink;
import org.cycledb.system.Splittable;

/**
 * One shard of a finder's cycles. A finder that cannot split its work does all of it, and the other
 * shards' cycles are dropped.
 */
record ShardFinder(CycleFinder whole, Shard shard) implements CycleFinder {
  @Override
  public Identity identity() {
    return whole.identity();
  }

  @Override
  public Layout layout() {
    return whole.layout();
  }

  @Override
  public <T> Optional<T> as(Class<T> ability) {
    return whole.as(ability);
  }

  @Override
  public double estimateCycles(Bounds bounds) {
    return whole.estimateCycles(bounds) / shard.count();
  }

  @Override
  public double estimateBytesPerCycle(Bounds bounds) {
    return whole.estimateBytesPerCycle(bounds);
  }

  @Override
  public void find(Bounds bounds, CycleSink sink) {
    Splittable split = whole.as(Splittable.class).orElse(null);
    if (split != null) {
      split.find(bounds, shard, sink);
    } else {
      whole.find(bounds, shard.equals(Shard.WHOLE) ? sink : new Share(shard, sink));
    }
  }

  private record Share(Shard shard, CycleSink sink) implements CycleSink {
    @Override
    public void accept(Cycle cycle) {
      if (shard.owns(KnownCycles.key(cycle))) {
        sink.accept(cycle);
      }
    }

    @Override
    public void note(String message) {
      sink.note(message);
    }
  }
}

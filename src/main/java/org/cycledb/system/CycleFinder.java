package org.cycledb.system;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;

/**
 * A system whose prime cycles can be listed in full. Implement it to harvest a system of your own.
 */
public interface CycleFinder extends DynamicalSystem {
  /**
   * Gives the sink every prime cycle within the bounds, once. Returning normally is the claim that
   * none is missing; throw an {@link InputException} if that cannot be proven.
   *
   * <p>A harvest may call this several times, with growing bounds. The sink drops cycles that are
   * past the bounds or stored already. Parallel streams run on the harvest's threads.
   */
  void find(Bounds bounds, CycleSink sink);

  /**
   * Roughly how many cycles lie within the bounds; 0 if unknown. It sizes the steps of a harvest,
   * the progress bar and the check for disk space. It is called before anything is written, so it
   * is the place to refuse bounds.
   */
  default double estimateCycles(Bounds bounds) {
    return 0;
  }

  /**
   * Whether it can prove the cycles within these bounds complete. If not, they may be searched for.
   */
  default boolean proves(Bounds bounds) {
    return true;
  }

  /** Roughly how many bytes each of those cycles takes in the database. */
  default double estimateBytesPerCycle(Bounds bounds) {
    return 200;
  }

  /** Throws an {@link InputException} if the bounds are refused, or admit no cycle. */
  default void requireCycles(Bounds bounds) {
    // Only bounds that admit a handful at most can admit none, and those are quick to search.
    double estimate = estimateCycles(bounds);
    if (!(estimate > 0 && estimate < 100) || admitsAny(bounds, unused -> {})) {
      return;
    }
    Queue<Excluded> excluded = new ConcurrentLinkedQueue<>();
    boolean regular =
        estimateCycles(Bounds.ofPeriod(4)) < 100 && !admitsAny(Bounds.ofPeriod(4), excluded::add);
    Excluded sink = excluded.stream().filter(Excluded::stable).findFirst().orElse(null);
    throw regular && sink != null
        ? InputException.of(
            "%s has no unstable cycle, and settles on a stable %s, with Λ = %s. No bound helps:"
                + " change its parameters, or simulate it.",
            datasetName(),
            sink.period() == 1
                ? "fixed point at " + Numbers.rounded(sink.point().get(0), 6)
                : "cycle of period " + sink.period(),
            Numbers.rounded(multiplier(sink), 4))
        : new InputException(
            bounds.describe() + " admits no cycle of " + datasetName() + ". Raise the bound.");
  }

  private boolean admitsAny(Bounds bounds, Consumer<Excluded> excluded) {
    AtomicBoolean found = new AtomicBoolean();
    find(
        bounds,
        new CycleSink() {
          @Override
          public void accept(Cycle cycle) {
            if (bounds.admits(cycle.period(), cycle.logStability())) {
              found.set(true);
            }
          }

          @Override
          public void exclude(Excluded cycle) {
            excluded.accept(cycle);
          }

          @Override
          public double logCeiling() {
            return found.get() ? 0 : bounds.logLimit();
          }
        });
    return found.get();
  }
}

package org.cycledb.dataset;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Dataset;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.store.Store;
import org.cycledb.support.Text;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Systems;

/** Keeps a system from being taken for that of a stored dataset by its name alone. */
final class SameSystem {
  private static final int CYCLES_SOLVED_AGAIN = 3;

  /** The cycles that each system was last seen to solve. A command opens its dataset many times. */
  private static final Map<DynamicalSystem, List<Cycle>> SOLVED =
      Collections.synchronizedMap(new WeakHashMap<>());

  private SameSystem() {}

  /**
   * Its definition must be the stored one. If that cannot hold its code, it must also solve a few
   * stored cycles.
   */
  static void require(DynamicalSystem system, Store store, Dataset dataset) {
    system.identity().requireSameSystem(dataset.identity());
    if (!Systems.isInJava(system)) {
      return;
    }
    List<Cycle> cycles = store.reader(dataset).leastUnstable(CYCLES_SOLVED_AGAIN);
    DynamicalSystem asStored = system.asStored(dataset.identity());
    if (!cycles.equals(SOLVED.get(system))
        && !cycles.stream().allMatch(cycle -> solves(asStored, cycle))) {
      throw InputException.of(
          "the stored cycles of %s do not solve this system, so its code has changed, and the two"
              + " must not mix. Give the new one another name.",
          Text.quote(dataset.datasetName()));
    }
    SOLVED.put(system, cycles);
  }

  /** A Jacobian by differences leaves the stability fewer digits than the duration. */
  private static boolean solves(DynamicalSystem system, Cycle stored) {
    return system
        .solve(stored)
        .map(Orbit::cycle)
        .filter(
            again ->
                !(Math.abs(again.duration() / stored.duration() - 1) > 1e-9)
                    && Math.abs(again.logStability() - stored.logStability())
                        < 1e-5 * (1 + stored.logStability()))
        .isPresent();
  }
}

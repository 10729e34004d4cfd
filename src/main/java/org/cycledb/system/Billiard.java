package org.cycledb.system;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Internal;
import org.cycledb.support.Text;

/**
 * A point that flies at unit speed among disks. A step is a collision, and a cycle's period counts
 * them.
 */
@Internal
public interface Billiard extends Iterated, Drawable {
  /** The exact mean time between collisions; NaN if trajectories escape. */
  default double meanFreeTime() {
    return Double.NaN;
  }

  /** The observable whose mean is 4D, for cycles that have no translation. */
  default Optional<String> correlation() {
    return Optional.empty();
  }

  /**
   * The Maslov index of a cycle. A wall on which the wave vanishes adds 2, and one that scatters
   * makes no focus.
   */
  default double maslov(Cycle cycle) {
    return 2.0 * cycle.period();
  }

  /** Starts this many trajectories. */
  DiskEnsemble launch(int trajectories, SplittableRandom random);

  @Override
  default Launcher launcher(List<String> averages) {
    if (!averages.isEmpty()) {
      throw InputException.of(
          "%s has no observable %s to average along a trajectory. Leave it out.",
          datasetName(), Text.quote(averages.get(0)));
    }
    return this::launch;
  }
}

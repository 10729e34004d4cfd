package org.cycledb.store;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;

/** Works out the observables that cycles are to have in place of their own. */
public interface Observer {
  /** The sums of the first cycle, then those of the second, and so on. */
  double[] sums(List<Cycle> cycles);

  /** The cycles with the sums that were worked out for them. */
  static List<Cycle> attach(List<Cycle> cycles, double[] sums) {
    int each = sums.length / Math.max(1, cycles.size());
    return IntStream.range(0, cycles.size())
        .mapToObj(
            i -> cycles.get(i).withObservables(Arrays.copyOfRange(sums, i * each, (i + 1) * each)))
        .toList();
  }
}

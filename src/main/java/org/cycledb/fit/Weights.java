package org.cycledb.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Weighing;
import org.cycledb.formula.Formula;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.jspecify.annotations.Nullable;

/** Some cycles with their fitted weights, and the means that these give, with bars. */
public interface Weights {
  /** Fewer cycles than this show too little of their own fit's error. */
  int FEWEST = 12;

  /** More than this, of the least unstable, add nothing that the trajectory could tell. */
  int MOST = 300;

  List<Cycle> cycles();

  Fit fit();

  /** The mean of a formula, which a table may lack, from its mean on each cycle. */
  Uncertain mean(double[] onCycles, @Nullable Formula formula);

  /** The exponents and the drifts; none for a table. */
  Map<Quantity, Uncertain> rates();

  /** What is stored, with these weights, for a dataset of so many cycles. */
  Weighing stored(double[] weights, long datasetCycles);

  /** Those that are not 0, by each cycle's key. */
  default Map<Long, Double> byKey(double[] weights) {
    Map<Long, Double> byKey = new LinkedHashMap<>();
    IntStream.range(0, weights.length)
        .filter(p -> weights[p] != 0)
        .forEach(p -> byKey.merge(Weighing.key(cycles().get(p)), weights[p], Double::sum));
    return byKey;
  }

  /** Throws a {@link NoFit} if they are too few. */
  static void requireEnough(List<Cycle> cycles) {
    if (cycles.size() < FEWEST) {
      throw new NoFit(
          "its "
              + cycles.size()
              + " cycles are too few, as a fit needs "
              + FEWEST
              + ". Find more.");
    }
  }
}

package org.cycledb.paper;

import java.util.List;
import org.cycledb.CycleDatabase;
import org.cycledb.EstimateOptions;
import org.cycledb.ExpandOptions;
import org.cycledb.cycle.Bounds;
import org.cycledb.estimation.Limits;
import org.cycledb.expansion.Expansion;
import org.cycledb.simulation.Simulation;
import org.cycledb.system.CycleFinder;
import org.cycledb.system.Systems;

/**
 * The paper's computations at one α.
 *
 * @param byStability the expansions at 1e2, 1e3, 1e4 and 1e5
 * @param byLength the expansion at length 10
 */
record Study(
    double alpha,
    List<Expansion> byStability,
    Expansion byLength,
    Limits estimate,
    Simulation simulation) {
  static final Bounds STABILITY = Bounds.ofStability(1e5);
  static final Bounds ESTIMATE = Bounds.ofStability(1e6);
  static final Bounds LENGTH = Bounds.ofPeriod(10);
  static final List<Bounds> CUTOFFS =
      List.of(Bounds.ofStability(1e2), Bounds.ofStability(1e3), Bounds.ofStability(1e4), STABILITY);

  static Study run(CycleDatabase database, double alpha, Simulation simulation) {
    CycleFinder map = Systems.intermittent(alpha);
    Limits estimate =
        database
            .limits(
                map,
                EstimateOptions.defaults().cutoffs(List.of(ESTIMATE)).harvest(true).check(false))
            .get(0);

    ExpandOptions options = ExpandOptions.defaults().harvest(true);
    return new Study(
        alpha,
        database.expand(map, CUTOFFS, options.aitken(true)),
        database.expand(map, List.of(LENGTH), options).get(0),
        estimate,
        simulation);
  }

  /** The expansion at 1e5. */
  Expansion best() {
    return byStability.get(byStability.size() - 1);
  }

  /** The law that the paper fits to flow conservation. */
  static double conservationLaw(double alpha, double maxStability) {
    return 1.5 * Math.pow(maxStability, -1 / (alpha + 1));
  }
}

package org.cycledb.system;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;

/** A system along whose cycles and trajectories any formula can be summed. */
public interface Observed extends DynamicalSystem {
  /** What a formula may use besides the parameters. */
  List<String> variables();

  /** The named formulas that it may use too. */
  default Map<String, Supplier<Formula>> definitions() {
    return Map.of();
  }

  /**
   * Prepares to sum some formulas over stored cycles, on any thread. Each orbit is rebuilt from its
   * word or its point. The result is empty if that fails, and may have sums that are not finite.
   */
  Function<Cycle, Optional<double[]>> summer(Observables observables);

  /** The length of the circle on which a variable lives; 0 if it has none. */
  default double circle(int variable) {
    return 0;
  }

  /**
   * Prepares to give the variables along stored cycles, on any thread: at each step or, for a flow,
   * at even times that are at most this far apart. A cycle that cannot be rebuilt has none.
   */
  default Function<List<Cycle>, List<List<double[]>>> places(double spacing) {
    return cycles -> cycles.stream().map(this::places).toList();
  }

  /** The same for one cycle of a system that goes in steps. */
  default List<double[]> places(Cycle cycle) {
    return solve(cycle).map(Orbit::points).orElse(List.of());
  }

  /** The sums for a list of cycles, which some kinds follow faster side by side. */
  default Function<List<Cycle>, List<Optional<double[]>>> batchSummer(Observables observables) {
    Function<Cycle, Optional<double[]>> summer = summer(observables);
    return cycles -> cycles.stream().map(summer).toList();
  }
}

package org.cycledb.orbit;

import java.util.List;
import java.util.function.Supplier;

/**
 * Says why a search has found no cycle within its bounds, and blames those only if raising them can
 * help.
 */
final class Obstacle {
  private Obstacle() {}

  /** With a source of near returns that no bound limits. */
  static String of(
      Dynamics map, Goal goal, Catalogue catalogue, Supplier<List<List<Leg>>> unbounded) {
    Solution regular = catalogue.sink == null ? catalogue.marginal : catalogue.sink;
    if (catalogue.sink != null && !map.fills()) {
      return "It settles on "
          + catalogue.sink.describe()
          + ". No bound helps: change its parameters or its start, or simulate it.";
    } else if (catalogue.beyond > 0
        || unbounded.get().parallelStream()
            .flatMap(
                legs ->
                    Shooting.of(map)
                        .impatient()
                        .fromLegs(legs)
                        .flatMap(catalogue::solution)
                        .stream())
            .anyMatch(found -> found.cycle() != null)) {
      return "It has unstable cycles past " + goal.bounds() + ", so raise that bound.";
    }
    return regular != null
        ? "It has " + regular.describe() + ", and its motion may be regular. Simulate it to see."
        : "None turned up past the bound either, so raising that will hardly help. Check where its"
            + " motion starts, and whether it is chaotic; with a continuous symmetry, orbits"
            + " close only up to a turn or a shift.";
  }
}

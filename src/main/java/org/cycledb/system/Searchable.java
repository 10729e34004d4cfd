package org.cycledb.system;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Guesses;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.Search;
import org.cycledb.orbit.SearchSink;
import org.cycledb.orbit.Solution;

/**
 * A system whose cycles can be looked for, though never proven complete. It gives the engine its
 * {@link Dynamics}. Its caller sees to saving, resuming and progress.
 */
public interface Searchable extends Observed {
  /** The goal with this kind's defaults; an {@link InputException} if it cannot search for it. */
  Goal complete(Goal goal);

  /**
   * The system with which to begin a dataset, once whatever its definition leaves open is chosen.
   */
  default Searchable prepared(Consumer<String> notes) {
    return this;
  }

  /** The same definition at other values of its parameters. */
  Searchable at(Map<String, Double> parameters);

  /**
   * For solving orbits that pass near these points. It is quickly made, and may lack the symbols.
   */
  Dynamics dynamics(List<double[]> near);

  /** The same, with any symbols. */
  default Dynamics namingDynamics(List<double[]> near) {
    return dynamics(near);
  }

  /** Which orbits belong to its attractor; all do if it has none that is chaotic. */
  default Predicate<Solution> onAttractor() {
    return any -> true;
  }

  /** Looks for cycles, and hands each to the sink on the calling thread. */
  default Outcome search(Goal goal, SearchSink sink) {
    return new Search(namingDynamics(List.of()), datasetName(), goal, sink).run();
  }

  /** The names of the coordinates of a cycle's points. */
  default List<String> coordinates() {
    return variables();
  }

  /** The points of a stored cycle, as its dynamics has them; none if it cannot be solved again. */
  default List<double[]> points(Cycle cycle) {
    return solve(cycle).map(Orbit::points).orElse(List.of());
  }

  @Override
  default Optional<Orbit> solve(Cycle like) {
    return Guesses.again(dynamics(List.of(like.point())), like)
        .flatMap(solved -> solved.orbit(coordinates()));
  }

  /** Whether a system's cycles within some bounds can only be searched for. */
  static boolean mustSearch(DynamicalSystem system, List<Bounds> bounds) {
    return system.as(Searchable.class).isPresent()
        && system
            .as(CycleFinder.class)
            .filter(
                finder ->
                    bounds.stream()
                        .allMatch(each -> each.equals(Bounds.NONE) || finder.proves(each)))
            .isEmpty();
  }
}

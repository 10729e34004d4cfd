package org.cycledb.system;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.DatasetRef;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Orbit;

/** A system at one set of parameters. {@link Systems} makes the ones that are built in. */
public interface DynamicalSystem extends DatasetRef {
  /** The name and definition under which its cycles are stored. */
  Identity identity();

  /** What each of its cycles carries. */
  default Layout layout() {
    return Layout.PLAIN;
  }

  /** The values of its parameters, by name. */
  default Map<String, Double> parameters() {
    return Map.of();
  }

  /** Whether expansions are evaluated at s = 0 unless the caller says otherwise. */
  default boolean conserved() {
    return false;
  }

  /** Whether it is known that no trajectory can escape. */
  default boolean closed() {
    return conserved();
  }

  /** Whether trajectories are seen to end up on more than one chaotic attractor. */
  default boolean severalAttractors() {
    return false;
  }

  /**
   * Whether it is shown to have a stable cycle, and also a chaotic attractor from which no
   * trajectory reaches that.
   */
  default boolean chaosBesideSink() {
    return false;
  }

  /**
   * The greatest rate of stretching that long cycles can come near, though short ones do not show
   * it: that of an equilibrium, or infinity if one step can stretch without bound. 0 if there is
   * none.
   */
  default double hiddenStretch() {
    return 0;
  }

  /** The multiplier of one of its stable cycles; NaN if that is not known. */
  default double multiplier(Excluded cycle) {
    return Double.NaN;
  }

  /** The same system, with whatever was chosen for it when this dataset was begun. */
  default DynamicalSystem asStored(Identity dataset) {
    return this;
  }

  /** Its name without the parameters that have their defaults; empty if those are not known. */
  default String shortName() {
    return "";
  }

  /** What anyone who reads an expansion of this system must know. */
  default List<String> caveats() {
    return List.of();
  }

  /**
   * Solves again, without the database, for the cycle that has the same symbols or point.
   *
   * @return empty if the system has no such cycle
   */
  default Optional<Orbit> solve(Cycle like) {
    return Optional.of(new Orbit(like, List.of(), List.of()));
  }

  /**
   * The system as something that can be harvested, searched, iterated, drawn, estimated or split;
   * empty if it cannot. One whose definition decides that overrides this.
   */
  default <T> Optional<T> as(Class<T> ability) {
    return ability.isInstance(this) ? Optional.of(ability.cast(this)) : Optional.empty();
  }

  @Override
  default String datasetName() {
    return identity().name();
  }
}

package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.cycledb.collection.PointIndex;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ReturnMap} with all else that a kind of system can tell the engine. None of it is
 * needed.
 */
public interface Dynamics extends ReturnMap {
  /** A symmetry that takes each cycle to another, and may run it backwards. */
  record Image(UnaryOperator<double[]> of, boolean reverses) {}

  /**
   * The returns from some points, each as {@link #step} gives it. A flow follows them side by side.
   */
  default List<@Nullable Leg> steps(List<double[]> points, Detail detail) {
    List<@Nullable Leg> legs = new ArrayList<>(points.size());
    for (double[] point : points) {
      legs.add(step(point, detail));
    }
    return legs;
  }

  /** The same if each point returns, and otherwise null. */
  default @Nullable List<Leg> allSteps(List<double[]> points, Detail detail) {
    List<Leg> legs = new ArrayList<>(points.size());
    for (Leg leg : steps(points, detail)) {
      if (leg == null) {
        return null;
      }
      legs.add(leg);
    }
    return legs;
  }

  /** The valid point nearest to one that a solver has moved; null if there is none. */
  default double @Nullable [] project(double[] point) {
    return point;
  }

  /** Where a trajectory goes on after a leg; null if it has left. */
  default double @Nullable [] next(Leg leg, SplittableRandom random) {
    return project(leg.end());
  }

  /**
   * Whether an orbit belongs to the motion that is studied. One that a trajectory shadows closely
   * does anyway.
   */
  default boolean holds(Solution solved) {
    return true;
  }

  /** Whether cycles lie all over its region, and not only where trajectories go. */
  default boolean fills() {
    return false;
  }

  /** Whether a cycle's two multipliers are Λ and 1/Λ. */
  default boolean preservesArea() {
    return false;
  }

  /** Whether the number of a cycle's legs is its period, and not an accident. */
  default boolean countsReturns() {
    return true;
  }

  /** The error of a point, for each leg of its cycle, below which Newton's method ends. */
  default double tolerance() {
    return 2e-16;
  }

  /** The relative error of a leg that has only {@link Detail#SLOPE}. */
  default double roughness() {
    return 0;
  }

  /** The work of a leg with its slope, in terms of a Taylor series. Budgets go by it. */
  default double cost() {
    return 10;
  }

  /** The legs of trajectories that a round of the search takes. */
  default int legsPerRound() {
    return 20_000;
  }

  /** The most returns for which a trajectory is followed. */
  default int longestTrajectory() {
    return Integer.MAX_VALUE;
  }

  /** What the legs of trajectories have at first. */
  default Detail trajectoryDetail() {
    return Detail.END;
  }

  /** Trajectories that it has followed already. */
  default List<List<Leg>> sample() {
    return List.of();
  }

  /** The symmetries that are not divided out of its space. */
  default List<Image> symmetries() {
    return List.of();
  }

  /** The points of cycles that no trajectory need come near, such as those round an equilibrium. */
  default List<List<double[]>> guesses() {
    return List.of();
  }

  /** A cycle with no word is stored from the first of its points. Never change a kind's order. */
  default Comparator<double[]> order() {
    return PointIndex::compare;
  }

  /**
   * The legs of a cycle with {@link Detail#ALL}; null if one does not return.
   *
   * @param near legs with slopes, from points close to these
   */
  default @Nullable List<Leg> measure(List<double[]> points, List<Leg> near) {
    return allSteps(points, Detail.ALL);
  }

  /** The prime cycle that some closed legs go round, as it is stored. */
  default Optional<Solution> solution(List<Leg> legs) {
    return Solution.canonical(this, legs);
  }
}

package org.cycledb.system.flow.hamiltonian;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.cycledb.numerics.CyclicSystem;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Newton's method on all the returns of a cycle at once. Each point moves only along the shell and
 * the section, so the two marginal multipliers never appear.
 */
final class Shooting {
  /** Slopes are taken again once the points have moved further than this. */
  private static final double STALE = 1e-3;

  /**
   * The error of a step is at most about its size, times this, times how far its slopes were taken.
   */
  private static final double BEND = 10;

  /** How far the legs that bring their own slopes are from exact. */
  private static final double ROUGH = 1e-7;

  /** The error of a point that leaves the multipliers ten digits. */
  private static final double EXACT = 3e-12;

  private static final double LONGEST_STEP = 0.5;
  private static final int MOST_HALVINGS = 8;
  private static final int MOST_SWEEPS = 30;

  private final HamiltonianFlow flow;
  private final EnergyShell shell;

  /** The word that the folds must spell; empty if each takes the end nearest to the next point. */
  private final String word;

  private final boolean bySeries;

  Shooting(HamiltonianFlow flow, String word, boolean bySeries) {
    this.flow = flow;
    this.word = word;
    this.bySeries = bySeries;
    shell = flow.shell;
  }

  /** The cycle near some points of the section. */
  Optional<ClosedOrbit> fromPoints(List<double[]> points) {
    return Optional.ofNullable(sweep(points, List.of())).flatMap(this::fromLegs);
  }

  /** The same from legs that are known, which saves integrating them. */
  Optional<ClosedOrbit> fromLegs(List<Leg> guess) {
    return approach(guess).flatMap(this::finish);
  }

  /** Legs from which one more step reaches the cycle; empty if Newton's method stalls. */
  Optional<List<Leg>> approach(List<Leg> guess) {
    List<Leg> legs = guess;
    double stale = 0;
    boolean exact = false;
    for (int sweep = 0, halvings = 0; sweep < MOST_SWEEPS; sweep++) {
      double[] step = step(legs);
      double size = Vectors.greatest(step);
      stale += size;
      if (exact && BEND * size * (stale + ROUGH) < EXACT && residual(legs) < STALE) {
        return Optional.of(legs);
      }
      exact = stale < STALE;
      stale = exact ? stale : 0;
      List<Leg> better = null;
      for (double share = Math.min(1, LONGEST_STEP / size); better == null; share /= 2) {
        List<double[]> points = moved(legs, step, share);
        better = points == null ? null : sweep(points, exact ? legs : List.of());
        if (better == null || !(residual(better) < residual(legs) + 100 * ROUGH)) {
          better = null;
          if (++halvings > MOST_HALVINGS) {
            return Optional.empty();
          }
        }
      }
      legs = better;
    }
    return Optional.empty();
  }

  /** Takes the last steps, and measures the cycle on the way. */
  Optional<ClosedOrbit> finish(List<Leg> near) {
    List<Leg> legs = near;
    double before = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < 4; sweep++) {
      List<double[]> points = moved(legs, step(legs), 1);
      ClosedOrbit orbit = points == null ? null : ClosedOrbit.measure(flow, points, legs, bySeries);
      if (orbit == null || !spells(orbit.legs())) {
        break;
      }
      legs = orbit.legs();
      double size = Vectors.greatest(step(legs));
      // Near a bifurcation or a close encounter, rounding stops the progress early.
      if (size < EXACT || (size < 1e-9 && size > before / 4)) {
        return Optional.of(orbit);
      }
      before = size;
    }
    return Optional.empty();
  }

  private boolean spells(List<Leg> legs) {
    return word.isEmpty()
        || word.equals(legs.stream().map(Leg::symbol).collect(Collectors.joining()));
  }

  /** Rough legs with slopes of their own, or exact ones with the slopes of these. */
  private @Nullable List<Leg> sweep(List<double[]> points, List<Leg> slopes) {
    ReturnMap map = slopes.isEmpty() ? flow.returns.tangent() : flow.returns.plain();
    List<Leg> legs = new ArrayList<>();
    for (int i = 0; i < points.size(); i++) {
      Leg leg = map.from(points.get(i), points.get((i + 1) % points.size()));
      if (leg == null || (!word.isEmpty() && !leg.symbol().equals(word.substring(i, i + 1)))) {
        return null;
      }
      legs.add(slopes.isEmpty() ? leg : leg.withSlopeOf(slopes.get(i)));
    }
    return legs;
  }

  private double residual(List<Leg> legs) {
    double squares = 0;
    for (int i = 0; i < legs.size(); i++) {
      squares +=
          Math.pow(shell.distance(legs.get(i).end(), legs.get((i + 1) % legs.size()).start()), 2);
    }
    return Math.sqrt(squares);
  }

  /** The derivative of each return, from its own tangents to those of the next. */
  static List<DMatrixRMaj> jacobians(EnergyShell shell, List<Leg> legs) {
    List<DMatrixRMaj> jacobians = new ArrayList<>();
    for (int i = 0; i < legs.size(); i++) {
      double[][] next = legs.get((i + 1) % legs.size()).tangents();
      DMatrixRMaj jacobian = new DMatrixRMaj(2, 2);
      for (int entry = 0; entry < 4; entry++) {
        jacobian.data[entry] = shell.dot(next[entry / 2], legs.get(i).images()[entry % 2]);
      }
      jacobians.add(jacobian);
    }
    return jacobians;
  }

  /** Two numbers for each point, along its tangents. */
  double[] step(List<Leg> legs) {
    double[] misses = new double[2 * legs.size()];
    for (int i = 0; i < misses.length; i++) {
      Leg next = legs.get((i / 2 + 1) % legs.size());
      misses[i] =
          shell.dot(
              next.tangents()[i % 2], MathArrays.ebeSubtract(next.start(), legs.get(i / 2).end()));
    }
    return CyclicSystem.solve(jacobians(shell, legs), misses);
  }

  /** Where a share of a step leads; null if a point leaves the section. */
  @Nullable List<double[]> moved(List<Leg> legs, double[] step, double share) {
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < legs.size(); i++) {
      Leg leg = legs.get(i);
      double[] near = Vectors.sum(leg.start(), share * step[2 * i], leg.tangents()[0]);
      double[] point =
          flow.section.project(Vectors.sum(near, share * step[2 * i + 1], leg.tangents()[1]));
      if (point == null) {
        return null;
      }
      points.add(point);
    }
    return points;
  }
}

package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.numerics.CyclicSystem;
import org.jspecify.annotations.Nullable;

/** Newton's method on the returns to the section, with a leg for each. */
final class Shooting {

  /**
   * A step and a residual this small for each leg, beside the points, change the duration in its
   * last two digits.
   */
  private static final double EXACT = 3e-14;

  private final Equations equations;
  private final Flow flow;
  private final int size;
  private final BiPredicate<Integer, double[]> allowed;
  private List<Leg> legs = List.of();
  private List<Leg.Shot> shots = List.of();
  private double residual;
  private int mostSweeps = 30;
  private int mostHalvings = 12;

  /** With a test that the point in each place must keep passing. */
  Shooting(Equations equations, BiPredicate<Integer, double[]> allowed) {
    this.equations = equations;
    this.allowed = allowed;
    flow = equations.flow;
    size = flow.size;
  }

  List<Leg> legs() {
    return legs;
  }

  List<double[]> points() {
    return legs.stream().map(Leg::start).toList();
  }

  /** This, if it converges from these points. */
  Optional<Shooting> solve(List<double[]> guess) {
    return !guess.isEmpty() && accept(guess) ? iterate() : Optional.empty();
  }

  /** The same from legs that are known, which saves integrating them. */
  Optional<Shooting> join(List<Leg> known) {
    legs = known;
    return iterate();
  }

  /** Where the first step from these legs would lead, which takes no integration. */
  List<double[]> predict(List<Leg> known) {
    legs = known;
    return moved(change(), 1);
  }

  /** Gives up sooner, for a guess that is one of many. */
  Shooting impatient() {
    mostSweeps = 10;
    mostHalvings = 2;
    return this;
  }

  /** Starts the solved cycle at another of its points. */
  Shooting from(int point) {
    legs = new ArrayList<>(legs);
    Collections.rotate(legs, -point);
    Collections.rotate(shots, -point);
    return this;
  }

  private Optional<Shooting> iterate() {
    double scale =
        Math.max(1, legs.stream().mapToDouble(leg -> flow.norm(leg.start())).max().orElseThrow());
    double last = Double.POSITIVE_INFINITY;
    int halvings = 0;
    for (int sweep = 0; sweep < mostSweeps; sweep++) {
      double[] change = change();
      double step = Trajectory.norm(change) / scale;
      // Near an equilibrium or a kink, rounding stops the progress early.
      if (!shots.isEmpty()
          && (Math.max(step, residual / scale) < EXACT * legs.size()
              || (step < 1e-9 && step > last / 4))) {
        return Optional.of(this);
      }
      last = shots.isEmpty() ? last : step;
      double share = Math.min(1, 0.2 / (step * scale));
      for (; !(step < 1e3) || !accept(moved(change, share)); share /= 2) {
        if (++halvings > mostHalvings) {
          return Optional.empty();
        }
      }
    }
    return Optional.empty();
  }

  private List<double[]> moved(double[] change, double share) {
    List<double[]> moved = new ArrayList<>();
    for (int i = 0; i < legs.size(); i++) {
      double[] point = legs.get(i).start().clone();
      for (int j = 0; j < size; j++) {
        point[j] += share * change[i * size + j] / flow.weights[j];
      }
      moved.add(flow.reduced(point));
    }
    return moved;
  }

  private boolean accept(List<double[]> trial) {
    for (int i = 0; i < trial.size(); i++) {
      if (!allowed.test(i, trial.get(i))) {
        return false;
      }
    }
    List<Leg.Shot> fired = new ArrayList<>();
    for (int i = 0; i < trial.size(); i++) {
      Leg.Shot shot = Leg.shoot(equations, trial.get(i));
      if (shot == null || !allowed.test((i + 1) % trial.size(), flow.reduced(shot.leg().end()))) {
        return false;
      }
      fired.add(shot);
    }
    shots = fired;
    legs = fired.stream().map(Leg.Shot::leg).toList();
    return true;
  }

  private double[] change() {
    double[] misses = new double[size * legs.size()];
    Arrays.setAll(
        misses,
        i ->
            flow.circles.difference(
                    i % size, next(i / size)[i % size], legs.get(i / size).end()[i % size])
                * flow.weights[i % size]);

    residual = Trajectory.norm(misses);
    return CyclicSystem.solve(legs.stream().map(Leg::slope).toList(), misses);
  }

  private double[] next(int leg) {
    return legs.get((leg + 1) % legs.size()).start();
  }

  /** The cycle that was solved for, from its first point; empty unless it is unstable. */
  Optional<Orbit> orbit(@Nullable Symbols symbols) {
    List<Multiplier> multipliers = Multipliers.of(shots);
    if (multipliers.stream().noneMatch(each -> each.logModulus() > 1e-5)) {
      return Optional.empty();
    }
    Cycle cycle =
        flow.cycle(points(), shots.stream().map(Leg.Shot::run).toList())
            .multipliers(multipliers)
            .symbols(symbols)
            .build();
    return Optional.of(new Orbit(cycle, flow.variables, points()));
  }
}

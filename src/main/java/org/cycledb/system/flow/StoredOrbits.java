package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;
import org.jspecify.annotations.Nullable;

/** Follows stored cycles of a flow again, from their points. */
final class StoredOrbits {
  /**
   * One trajectory serves if it closes to this share of the orbit's size. It strays only in its
   * last few returns, so its integrals are good to about a tenth of that. Past it, the cycle is
   * solved again with a leg for each return.
   */
  private static final double CLOSES = 1e-8;

  private final Flow flow;
  private final Equations equations;

  /** To integrate these formulas. */
  StoredOrbits(Flow flow, List<Formula> integrands) {
    this.flow = flow;
    if (!integrands.isEmpty() && (flow.forcing > 0 || flow.circles.wrapped.length > 0)) {
      // A formula must repeat with each angle, and with the forcing.
      DefinitionCheck.attractor(flow, integrands, 1);
    }
    equations = new Equations(flow, integrands, 0, true);
  }

  /**
   * The integrals round a cycle. They are NaN if the orbit is sound, but they cannot be followed
   * along it.
   */
  Optional<double[]> integrals(Cycle cycle) {
    if (cycle.point().length != flow.size) {
      return Optional.empty();
    }
    double[] sums = new double[equations.firstTangent - equations.firstIntegral];
    double[] point = cycle.point();
    double size = 0;
    double time = 0;
    while (point != null && time < cycle.duration() * (1 - 1e-4)) {
      size = Math.max(size, Trajectory.norm(point));
      Run run = leg(point, sums);
      time += run == null ? 0 : run.time;
      point = run == null ? null : flow.reduced(run.point());
    }
    if (point != null
        && flow.distance(point, cycle.point()) <= CLOSES * size
        && Math.abs(time - cycle.duration()) <= CLOSES * time) {
      return Optional.of(sums);
    }
    return crossings(cycle)
        .map(
            points -> {
              Arrays.fill(sums, 0);
              if (!points.stream().allMatch(start -> leg(start, sums) != null)) {
                Arrays.fill(sums, Double.NaN);
              }
              return sums;
            });
  }

  /** Adds one return to the sums; null if there is none. */
  private @Nullable Run leg(double[] start, double[] sums) {
    Run run = equations.from(start);
    if (!run.toSection()) {
      return null;
    }
    for (int i = 0; i < sums.length; i++) {
      sums[i] += run.sums[i];
    }
    return run;
  }

  private Optional<List<double[]>> crossings(Cycle cycle) {
    return flow.solve(cycle)
        .filter(
            orbit ->
                Math.abs(orbit.cycle().duration() - cycle.duration()) <= CLOSES * cycle.duration())
        .map(Orbit::points);
  }

  /** Each point is reached from the last crossing of the section before it, so no error grows. */
  Optional<Orbit> sample(Cycle cycle, int count) {
    return crossings(cycle)
        .map(
            starts -> {
              List<double[]> points = new ArrayList<>();
              double elapsed = 0;
              for (double[] start : starts) {
                Run whole = equations.from(start);
                whole.toSection();
                Run run = equations.from(start);
                while (points.size() < count
                    && cycle.duration() * points.size() / count < elapsed + whole.time) {
                  run.advance(cycle.duration() * points.size() / count - elapsed - run.time);
                  points.add(flow.reduced(run.point()));
                }
                elapsed += whole.time;
              }
              return new Orbit(cycle, flow.variables, points);
            });
  }
}

package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;

/** Follows stored cycles of a flow again, from their points. */
final class StoredOrbits {
  /**
   * One trajectory serves if it closes to this share of the orbit's size. It strays only in its
   * last few returns, so its integrals are good to about a tenth of that. Past it, the cycle is
   * solved again with a leg for each return.
   */
  private static final double CLOSES = 1e-8;

  private static final double STEPS_PER_CYCLE = 200;

  private final Flow flow;
  private final Equations equations;

  /** To integrate these formulas. */
  StoredOrbits(Flow flow, List<Formula> integrands) {
    this.flow = flow;
    flow.survey();
    if (!integrands.isEmpty() && (flow.forcing > 0 || flow.circles.wrapped.length > 0)) {
      // A formula must repeat with each angle, and with the forcing.
      DefinitionCheck.attractor(flow, integrands, 1, Trajectory.SHORT);
    }
    equations = new Equations(flow, integrands);
  }

  /**
   * The integrals round each cycle. They are NaN if the orbit is sound, but they cannot be followed
   * along it.
   */
  List<Optional<double[]>> integrals(List<Cycle> cycles) {
    List<Run> runs =
        cycles.stream()
            .map(
                cycle ->
                    equations
                        .from(cycle.point().length == flow.size ? cycle.point() : flow.start)
                        .aimFor(cycle.duration(), (long) Run.MOST_STEPS * Run.MOST_STEPS))
            .toList();
    equations.expect(runs.size() * STEPS_PER_CYCLE);
    equations.follow(runs, Precision.ROUNDING);
    return IntStream.range(0, runs.size())
        .mapToObj(
            i ->
                runs.get(i).arrived() && closes(runs.get(i), cycles.get(i))
                    ? Optional.of(runs.get(i).sums())
                    : byLegs(cycles.get(i)))
        .toList();
  }

  private boolean closes(Run run, Cycle cycle) {
    double[] start = cycle.point();
    return start.length == flow.size
        && flow.distance(run.point(), start) <= CLOSES * Math.max(0.5, flow.norm(start));
  }

  private Optional<double[]> byLegs(Cycle cycle) {
    return crossings(cycle)
        .map(
            points -> {
              double[] sums = new double[equations.firstTangent - equations.firstIntegral];
              if (!points.stream().allMatch(start -> addLeg(start, sums))) {
                Arrays.fill(sums, Double.NaN);
              }
              return sums;
            });
  }

  /** Adds one return to the sums; false if there is none. */
  private boolean addLeg(double[] start, double[] sums) {
    Run run = equations.from(start);
    boolean returned = run.toSection();
    Arrays.setAll(sums, i -> sums[i] + run.sums()[i]);
    return returned;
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

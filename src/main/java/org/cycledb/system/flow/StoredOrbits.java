package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;
import org.hipparchus.util.MathArrays;

/** Follows stored cycles of a flow again, from their points. */
final class StoredOrbits {
  /**
   * One trajectory serves if it closes to this share of the orbit's size. It strays only in its
   * last few returns, so its integrals are good to about a tenth of that. Past it, the cycle is
   * solved again with a leg for each return.
   */
  private static final double CLOSES = 1e-8;

  /** For its places, this is enough. */
  private static final double NEARLY_CLOSES = 1e-5;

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
                runs.get(i).arrived() && closes(runs.get(i), cycles.get(i), CLOSES)
                    ? Optional.of(runs.get(i).sums())
                    : byLegs(cycles.get(i)))
        .toList();
  }

  /**
   * The variables along each cycle, with any time of the forcing, at even times at most this far
   * apart.
   */
  List<List<double[]>> places(List<Cycle> cycles, double spacing) {
    List<Sampling> runs = cycles.stream().map(cycle -> new Sampling(cycle, spacing)).toList();
    equations.follow(runs, Precision.ROUNDING);
    return runs.stream()
        .map(
            run ->
                run.arrived() && closes(run, run.cycle, NEARLY_CLOSES) ? run.places : run.byLegs())
        .toList();
  }

  private final class Sampling extends Run {
    final Cycle cycle;
    final int count;
    final List<double[]> places = new ArrayList<>();

    Sampling(Cycle cycle, double spacing) {
      super(equations, cycle.point().length == flow.size ? cycle.point() : flow.start);
      this.cycle = cycle;
      count = (int) Math.ceil(cycle.duration() / spacing);
      aimFor(cycle.duration(), (long) MOST_STEPS * MOST_STEPS);
    }

    @Override
    public double take(Step step) {
      double start = time;
      double duration = super.take(step);
      while (places.size() < count && moment(places.size()) < time) {
        double[] point = new double[flow.size];
        step.at(moment(places.size()) - start, point);
        add(flow.reduced(point));
      }
      return duration;
    }

    double moment(int place) {
      return cycle.duration() * place / count;
    }

    void add(double[] point) {
      places.add(
          flow.autonomous()
              ? point
              : MathArrays.concatenate(point, new double[] {moment(places.size()) % flow.forcing}));
    }

    List<double[]> byLegs() {
      places.clear();
      sample(cycle, count).ifPresent(orbit -> orbit.points().forEach(this::add));
      return places;
    }
  }

  private boolean closes(Run run, Cycle cycle, double share) {
    double[] start = cycle.point();
    return start.length == flow.size
        && flow.distance(run.point(), start) <= share * Math.max(0.5, flow.norm(start));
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

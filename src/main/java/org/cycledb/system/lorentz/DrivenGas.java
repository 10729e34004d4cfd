package org.cycledb.system.lorentz;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Orbit;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.SearchSink;
import org.cycledb.support.Numbers;
import org.cycledb.system.Colliding;
import org.cycledb.system.NamedValues;
import org.cycledb.system.Observables;
import org.cycledb.system.Searchable;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The Lorentz gas in a field along x, under a Gaussian thermostat that keeps its speed at 1. Its
 * cycles are those of the elementary cell with the mirror y → −y divided out, which is exact for
 * the current.
 */
final class DrivenGas implements Searchable, Colliding {
  static final String KIND = "driven-gas";

  private static final double STRONGEST = 10;

  private static final long FEWEST_STEPS = 500_000;
  private static final long STEPS_BY_PERIOD = 4_000_000;
  private static final double GREATEST_STABILITY = 1e8;
  private static final double NANOSECONDS_PER_BOUNCE = 250;
  private static final int POINTS_PER_FLIGHT = 24;
  private static final List<String> COORDINATES = List.of("x", "y", "sin_incidence");

  final Lattice lattice;
  final double field;

  DrivenGas(double gap, double field) {
    if (!(field >= 0 && field <= STRONGEST)) {
      throw InputException.of(
          "field is %s, but must be from 0 to 10. A negative one gives the same motion in a mirror."
              + " Try 0.5.",
          Numbers.format(field));
    }
    lattice = new Lattice(gap);
    this.field = field;
  }

  Particle particle() {
    return new Particle(lattice, field);
  }

  double hopX(int hop) {
    return Hops.across(hop) * lattice.distance(0) / 2;
  }

  double hopY(int hop) {
    return Hops.up(hop) * lattice.distance(1) / 2;
  }

  @Override
  public Identity identity() {
    return NamedValues.identity(KIND, parameters(), null);
  }

  @Override
  public Map<String, Double> parameters() {
    return new TreeMap<>(Map.of("gap", lattice.gap, "field", field));
  }

  @Override
  public Layout layout() {
    return new Layout(1, List.of());
  }

  @Override
  public boolean conserved() {
    return true;
  }

  @Override
  public Goal complete(Goal goal) {
    if (Double.isFinite(goal.maxDuration())) {
      throw new InputException(
          KIND + " has no search by `maxDuration`. Use `maxStability`, such as 1e5.");
    }
    if (goal.steps() > 0) {
      return goal;
    }
    if (goal.maxPeriod() == Bounds.ANY_PERIOD && goal.maxStability() > GREATEST_STABILITY) {
      throw InputException.of(
          "`maxStability` is %s, which would take %s steps. Lower it to 1e8, or give `steps`.",
          Numbers.brief(goal.maxStability()),
          Numbers.brief(Goal.STEPS_PER_STABILITY * goal.maxStability()));
    }
    return goal.withSteps(
        goal.maxStability() > GREATEST_STABILITY
            ? STEPS_BY_PERIOD
            : Math.max(FEWEST_STEPS, (long) (Goal.STEPS_PER_STABILITY * goal.maxStability())));
  }

  @Override
  public Outcome search(Goal goal, SearchSink sink) {
    return new DrivenSearch(this, goal, sink).search();
  }

  @Override
  public Searchable at(Map<String, Double> parameters) {
    return new DrivenGas(
        parameters.getOrDefault("gap", lattice.gap), parameters.getOrDefault("field", field));
  }

  @Override
  public Dynamics dynamics(List<double[]> near) {
    return new DrivenDynamics(this);
  }

  @Override
  public List<String> coordinates() {
    return COORDINATES;
  }

  @Override
  public List<double[]> points(Cycle cycle) {
    return rebuilt(cycle).map(DrivenOrbit::points).orElse(List.of());
  }

  /** The solved orbit of this many flights from a point on the disk at the origin. */
  Optional<DrivenOrbit> follow(double[] point, int period) {
    if (point.length != COORDINATES.size() || period < 1) {
      return Optional.empty();
    }
    double place = Math.atan2(point[1], point[0]);
    Particle particle =
        particle().start(Math.cos(place), Math.sin(place), Math.max(-1, Math.min(1, point[2])));
    int[] hops = new int[period];
    double[] angles = new double[period];
    for (int i = 0; i < period; i++) {
      angles[i] = Math.atan2(particle.y, particle.x);
      particle.fly();
      hops[i] = particle.hop();
    }
    boolean onAxis = Math.abs(point[1]) + Math.abs(point[2]) < 1e-9;
    boolean mirrors = !onAxis && particle.y * point[1] + particle.sine() * point[2] < 0;
    return Optional.of(new DrivenOrbit(this, hops, mirrors, angles))
        .filter(orbit -> IntStream.of(hops).allMatch(hop -> hop != Hops.TOO_LONG) && orbit.solve());
  }

  private Optional<Orbit> orbit(DrivenOrbit solved) {
    return Optional.ofNullable(solved.judge(Double.POSITIVE_INFINITY).cycle())
        .map(
            cycle -> {
              List<double[]> centres = solved.centres();
              List<double[]> bounces = new ArrayList<>();
              for (int i = 0; i < cycle.period(); i++) {
                Particle particle = solved.leaving(i);
                bounces.add(
                    new double[] {
                      centres.get(i)[0] + particle.x,
                      centres.get(i)[1] + particle.y,
                      particle.sine()
                    });
              }
              return new Orbit(cycle, COORDINATES, bounces);
            });
  }

  /** A stored cycle, once it is seen to be that one. */
  Optional<DrivenOrbit> rebuilt(Cycle cycle) {
    return follow(cycle.point(), cycle.period())
        .filter(
            solved -> {
              Cycle again = solved.judge(Double.POSITIVE_INFINITY).cycle();
              return again != null && Math.abs(again.duration() - cycle.duration()) < 1e-8;
            });
  }

  @Override
  public Optional<Orbit> solve(Cycle like) {
    return follow(like.point(), like.period()).flatMap(this::orbit);
  }

  /** Adds the mean of some formulas over a bounce that was just made and its mirror image. */
  void observe(Observables formulas, Particle particle, double[] sums) {
    double[] values = new double[sums.length];
    for (int sign = 1; sign >= -1; sign -= 2) {
      formulas.values(bounce(particle, sign), values);
      for (int i = 0; i < sums.length; i++) {
        sums[i] += values[i] / 2;
      }
    }
  }

  @Override
  public Function<Cycle, Optional<double[]>> summer(Observables observables) {
    return cycle ->
        rebuilt(cycle)
            .map(
                orbit -> {
                  double[] sums = new double[observables.size()];
                  for (int i = 0; i < cycle.period(); i++) {
                    Particle particle = orbit.leaving(i);
                    particle.fly();
                    observe(observables, particle, sums);
                  }
                  return sums;
                });
  }

  /**
   * The places along some flights, at the times within each that a function of its start and length
   * gives.
   */
  private List<double[]> places(
      DrivenOrbit orbit, int flights, BiFunction<Double, Double, DoubleStream> moments) {
    List<double[]> centres = orbit.centres();
    List<double[]> places = new ArrayList<>();
    double elapsed = 0;
    for (int i = 0; i < flights; i++) {
      int flight = i;
      Particle whole = orbit.leaving(flight);
      whole.fly();
      moments
          .apply(elapsed, whole.time)
          .forEach(
              moment ->
                  places.add(
                      MathArrays.ebeAdd(centres.get(flight), orbit.leaving(flight).after(moment))));
      elapsed += whole.time;
    }
    return places;
  }

  @Override
  public Optional<Orbit> sample(Cycle cycle, int count) {
    double interval = cycle.duration() / count;
    BiFunction<Double, Double, DoubleStream> moments =
        (start, length) ->
            LongStream.range(
                    (long) Math.ceil(start / interval),
                    Math.min(count, (long) Math.ceil((start + length) / interval)))
                .mapToDouble(i -> (double) i * interval - start);
    return rebuilt(cycle)
        .map(orbit -> new Orbit(cycle, List.of("x", "y"), places(orbit, cycle.period(), moments)));
  }

  @Override
  public Drawing draw(@Nullable Orbit orbit) {
    BiFunction<Double, Double, DoubleStream> moments =
        (start, length) ->
            IntStream.rangeClosed(0, POINTS_PER_FLIGHT)
                .mapToDouble(i -> length * i / POINTS_PER_FLIGHT);
    return lattice.draw(
        orbit == null ? "" : orbit.cycle().toString(),
        Optional.ofNullable(orbit)
            .flatMap(known -> rebuilt(known.cycle()))
            .map(solved -> places(solved, solved.wholeSize(), moments))
            .orElse(List.of()));
  }

  @Override
  public Launcher launcher(Observables averages) {
    return timedLauncher(averages).launcher();
  }

  /** A step is the mean time between collisions with no field. */
  @Override
  public TimedLauncher timedLauncher(Observables averages) {
    return new TimedLauncher(
        unit -> (count, random) -> new DrivenEnsemble(this, averages, unit, count, random),
        lattice.meanFreeTime(),
        NANOSECONDS_PER_BOUNCE * (averages.size() > 1 ? 1.5 : 1));
  }

  /** The variables of a particle's last bounce or, with the sign −1, of its mirror image. */
  static double[] bounce(Particle particle, int sign) {
    return new double[] {
      sign * particle.sine(),
      particle.cosine,
      particle.time,
      sign * Math.atan2(particle.y, particle.x)
    };
  }

  /** A cycle's bounces, and then those of its mirror image. */
  @Override
  public List<double[]> places(Cycle cycle) {
    List<double[]> bounces = new ArrayList<>();
    DrivenOrbit orbit = rebuilt(cycle).orElse(null);
    for (int i = 0; orbit != null && i < 2 * cycle.period(); i++) {
      Particle particle = orbit.leaving(i % cycle.period());
      particle.fly();
      bounces.add(bounce(particle, i < cycle.period() ? 1 : -1));
    }
    return bounces;
  }
}

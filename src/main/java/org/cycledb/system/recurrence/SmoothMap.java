package org.cycledb.system.recurrence;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.formula.Program;
import org.cycledb.numerics.Vectors;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Guesses;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.Search;
import org.cycledb.orbit.SearchSink;
import org.cycledb.orbit.Solution;
import org.cycledb.system.DefinedSystem;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.PeriodicVariables;
import org.cycledb.system.Searchable;
import org.cycledb.system.SystemFile;

/** A map in any dimension, from a system file. Some of its variables may live on circles. */
public final class SmoothMap extends DefinedSystem implements Searchable, Iterated {
  public static final String KIND = "map";

  private static final int MOST_VARIABLES = 100;

  private static final long USUAL_STEPS = 5_000_000;
  private static final int MOST_UNKNOWNS = 1000;

  final PeriodicVariables circles;

  private final SystemFile file;
  private final Program formulas;
  private final Program jacobian;
  private final double[] start;
  private final List<Interval> box;

  public SmoothMap(SystemFile file) {
    this(file, read(file));
  }

  private SmoothMap(SystemFile file, PeriodicVariables circles) {
    super(file, KIND, file.names("variables"), circles.wrapped.length);
    this.circles = circles;
    this.file = file;
    int size = variables().size();
    formulas = Program.of(circles.lifts);
    jacobian =
        Program.of(
            IntStream.range(0, size * size)
                .mapToObj(i -> circles.lifts.get(i / size).derivative(i % size))
                .toList());
    box = file.has("box") ? file.intervals("box", size) : List.of();
    start = file.has("box") ? new double[0] : file.numbers("start", size);
  }

  private static PeriodicVariables read(SystemFile file) {
    file.allowOnly("name variables parameters observables map start wrap box");
    if (file.names("variables").size() > MOST_VARIABLES) {
      throw file.fault("variables", "has more than the limit of " + MOST_VARIABLES + " names");
    }
    if (file.has("start") && file.has("box")) {
      throw file.fault(
          "box", "replaces 'start'. Keep 'start' for an attractor, or 'box' for a repeller");
    }
    if (!file.has("start") && !file.has("box")) {
      throw file.fault("start", "is missing. Add it for an attractor, or 'box' for a repeller");
    }
    return new PeriodicVariables(file, file.formulas("map", file.names("variables")));
  }

  @Override
  public Goal complete(Goal goal) {

    if (goal.maxPeriod() != Bounds.ANY_PERIOD
        && (long) goal.maxPeriod() * dimension() > MOST_UNKNOWNS) {
      throw InputException.of(
          "`maxPeriod` is %s, but with %s variables the limit is %s.",
          goal.maxPeriod(), dimension(), MOST_UNKNOWNS / dimension());
    }
    return goal.inSteps(datasetName(), USUAL_STEPS / (goal.limitsStability() ? 2 : 1));
  }

  @Override
  public Outcome search(Goal goal, SearchSink sink) {
    Region region = Region.of(this);
    return new Search(new MapDynamics(this, region.sizes, region), datasetName(), goal, sink).run();
  }

  @Override
  public Searchable at(Map<String, Double> parameters) {
    return new SmoothMap(file.at(parameters));
  }

  @Override
  public Dynamics dynamics(List<double[]> near) {
    double[] sizes = new double[dimension()];
    Arrays.setAll(
        sizes, i -> box.isEmpty() ? Math.abs(start[i]) + circles.length(i) : box.get(i).width());
    for (double[] point : near) {
      for (int i = 0; i < Math.min(sizes.length, point.length); i++) {
        sizes[i] = Math.max(sizes[i], 2 * Math.abs(point[i]));
      }
    }
    double widest = Vectors.greatest(sizes);
    Arrays.setAll(sizes, i -> widest < 1e-13 ? 1 : Math.max(sizes[i], 0.05 * widest));
    return new MapDynamics(this, sizes, null);
  }

  /** A map with a start is taken to have an attractor there. */
  @Override
  public boolean closed() {
    return box.isEmpty();
  }

  @Override
  public Iterated around(List<Cycle> cycles) {
    List<double[]> points = cycles.stream().flatMap(cycle -> points(cycle).stream()).toList();
    return box.isEmpty() && !points.isEmpty() ? new SmoothMap(file.around(points)) : this;
  }

  @Override
  public int exponents() {
    return dimension();
  }

  @Override
  public Launcher launcher(Observables chosen) {
    return timedLauncher(chosen).launcher();
  }

  @Override
  public TimedLauncher timedLauncher(Observables chosen) {
    MapIteration iteration = new MapIteration(this, Region.of(this), chosen);
    return new TimedLauncher(
        unit -> (count, random) -> new MapEnsemble(this, iteration, count, random),
        1,
        iteration.nanoseconds());
  }

  @Override
  public double startCost() {
    return closed() ? MapEnsemble.SETTLING : 16;
  }

  @Override
  public Function<Cycle, Optional<double[]>> summer(Observables chosen) {
    return cycle ->
        Optional.of(points(cycle)).filter(points -> !points.isEmpty()).map(chosen::sums);
  }

  /**
   * Those that solve again to the same cycle or, where a cut stops Newton's method, those that
   * iteration closes.
   */
  @Override
  public List<double[]> points(Cycle cycle) {
    Orbit solved = Searchable.super.solve(cycle).orElse(null);
    if (solved != null
        && Math.abs(solved.cycle().logStability() - cycle.logStability())
            <= 1e-7 * cycle.logStability()) {
      return solved.points();
    }
    Dynamics map = dynamics(List.of(cycle.point()));
    List<double[]> points =
        cycle.point().length == dimension()
            ? Guesses.along(map, cycle.point(), cycle.period() + 1, 0)
            : List.of();
    return points.size() > 1
            && map.space().distance(points.get(0), points.get(cycle.period())) <= 1e-9
        ? points.subList(0, cycle.period())
        : List.of();
  }

  @Override
  public Optional<Orbit> solve(Cycle like) {
    Optional<Orbit> solved = Searchable.super.solve(like);
    // Rounding can throw an orbit that lies on a cut to its other side, so there failure shows
    // nothing.
    return solved.isEmpty()
            && like.point().length == dimension()
            && (jumps() || circles.wrapped.length > 0)
        ? Optional.of(new Orbit(like, List.of(), List.of()))
        : solved;
  }

  @Override
  public List<String> caveats() {
    return jumps()
        ? List.of(
            datasetName()
                + " uses mod, floor or sign inside a formula. A cycle with a point exactly on such"
                + " a cut may be missed, or stored once for each side; compare the points of such"
                + " cycles.")
        : List.of();
  }

  private boolean jumps() {
    return circles.lifts.stream().anyMatch(Formula::jumps);
  }

  /** Whether it may be linear piece by piece, and so lose an orbit's digits. */
  boolean piecewise() {
    return circles.wrapped.length > 0 || circles.lifts.stream().anyMatch(Formula::piecewise);
  }

  int dimension() {
    return variables().size();
  }

  /** A point in the attractor's basin; empty if the map has a box instead. */
  double[] start() {
    return start.clone();
  }

  /** Where a repeller's cycles lie; empty for an attractor. */
  List<Interval> box() {
    return box;
  }

  /** The image of a point, before it is wrapped. */
  double[] lift(double[] point) {
    double[] image = new double[point.length];
    formulas.run(point, image);
    return image;
  }

  /** The observables at a point. */
  double[] sums(double[] point) {
    return observables().size() == 0 ? new double[0] : observables().sums(List.of(point));
  }

  void requireFinite(Cycle cycle) {
    observables().requireFinite(cycle, cycle.observables());
  }

  /** Sets the image of a point, within the cell. */
  void step(double[] point, double[] image) {
    formulas.run(point, image);
    circles.wrap(image, null);
  }

  /** Sets the matrix, row by row. */
  void jacobian(double[] point, double[] matrix) {
    jacobian.run(point, matrix);
  }

  @Override
  public Predicate<Solution> onAttractor() {
    try {
      Region region = Region.of(this);
      return box.isEmpty() && !region.rests() ? region.visited() : any -> true;
    } catch (InputException escapes) {
      return any -> true;
    }
  }

  @Override
  public List<double[]> places(Cycle cycle) {
    return points(cycle);
  }

  @Override
  public double circle(int variable) {
    return circles.length(variable);
  }
}

package org.cycledb.system.recurrence;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.collection.PointIndex;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Excluded;
import org.cycledb.cycle.Multiplier;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.formula.Program;
import org.cycledb.numerics.DifferentiableMap;
import org.cycledb.numerics.Floquet;
import org.cycledb.numerics.MultipleShooting;
import org.cycledb.system.DefinedSystem;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.PeriodicVariables;
import org.cycledb.system.Searchable;
import org.cycledb.system.SystemFile;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A map in any dimension, from a system file. Some of its variables may live on circles. */
public final class SmoothMap extends DefinedSystem
    implements Searchable, Iterated, DifferentiableMap {
  public static final String KIND = "map";

  private static final int MOST_VARIABLES = 100;

  /** A cycle that lies further than this share of its size from a guess is another one. */
  private static final double NEAR = 0.1;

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
    return MapSearch.complete(this, goal);
  }

  @Override
  public Effort search(Goal goal, Sink sink) {
    return MapSearch.search(this, goal, sink);
  }

  @Override
  public Searchable at(Map<String, Double> parameters) {
    return new SmoothMap(file.at(parameters));
  }

  @Override
  public Optional<Solved> near(List<double[]> guess) {
    double[] sizes = new double[dimension()];
    for (double[] point : guess) {
      Arrays.setAll(sizes, i -> Math.max(sizes[i], Math.abs(point[i]) + circles.length(i)));
    }
    double widest = DoubleStream.of(sizes).max().orElseThrow();
    Arrays.setAll(sizes, i -> widest == 0 ? 1 : Math.max(sizes[i], 1e-3 * widest));
    BiFunction<double[], double[], Double> distance =
        (one, other) ->
            IntStream.range(0, sizes.length)
                .mapToDouble(i -> Math.abs(difference(i, one[i], other[i])) / sizes[i])
                .max()
                .orElseThrow();
    return MultipleShooting.refine(
            this, guess.stream().map(double[]::clone).toArray(double[][]::new), sizes)
        .filter(
            found ->
                IntStream.range(0, found.length)
                    .allMatch(
                        i ->
                            distance.apply(found[i], guess.get(i)) < NEAR
                                && (i == 0 || distance.apply(found[i], found[0]) > 1e-9)))
        .map(found -> new Solved(List.of(found), orbit(found)));
  }

  /** A map with a start is taken to have an attractor there. */
  @Override
  public boolean closed() {
    return box.isEmpty();
  }

  @Override
  public Iterated around(List<Cycle> cycles) {
    List<double[]> points =
        cycles.stream().flatMap(cycle -> points(cycle).stream()).flatMap(List::stream).toList();
    return box.isEmpty() && !points.isEmpty() ? new SmoothMap(file.around(points)) : this;
  }

  @Override
  public int exponents() {
    return dimension();
  }

  @Override
  public Launcher launcher(Observables chosen) {
    Region region = Region.of(this);
    return (trajectories, random) -> new MapEnsemble(this, region, chosen, trajectories, random);
  }

  @Override
  public Function<Cycle, Optional<double[]>> summer(Observables chosen) {
    return cycle -> points(cycle).map(chosen::sums);
  }

  /**
   * Those that solve again to the same cycle or, where a cut stops Newton's method, those that
   * iteration closes.
   */
  private Optional<List<double[]>> points(Cycle cycle) {
    Orbit solved = solve(cycle).orElse(null);
    if (solved != null
        && !solved.points().isEmpty()
        && Math.abs(solved.cycle().logStability() - cycle.logStability())
            <= 1e-7 * cycle.logStability()) {
      return Optional.of(solved.points());
    }
    double[][] points = iterate(cycle, cycle.period() + 1);
    boolean closes =
        points.length > 1
            && IntStream.range(0, dimension())
                .allMatch(
                    i ->
                        Math.abs(difference(i, points[cycle.period()][i], points[0][i]))
                            <= 1e-9 * (Math.abs(points[0][i]) + circles.length(i)));
    return closes ? Optional.of(List.of(points).subList(0, cycle.period())) : Optional.empty();
  }

  /** This many points, from a cycle's own; none if it has none. */
  private double[][] iterate(Cycle cycle, int count) {
    double[][] points = new double[cycle.point().length == dimension() ? count : 0][dimension()];
    for (int i = 0; i < points.length; i++) {
      if (i == 0) {
        points[0] = cycle.point();
      } else {
        step(points[i - 1], points[i]);
      }
      reduce(points[i]);
    }
    return points;
  }

  @Override
  public Optional<Orbit> solve(Cycle like) {
    double[][] guess = iterate(like, like.period());
    if (guess.length == 0) {
      return Optional.empty();
    }
    double[] sizes = new double[dimension()];
    Arrays.setAll(sizes, i -> 1 + Math.abs(guess[0][i]) + circles.length(i));
    Optional<Orbit> solved = MultipleShooting.refine(this, guess, sizes).flatMap(this::orbit);
    // Rounding can throw an orbit that lies on a cut to its other side, so there failure shows
    // nothing.
    return solved.isEmpty() && (jumps() || circles.wrapped.length > 0) ? super.solve(like) : solved;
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

  @Override
  public int dimension() {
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

  @Override
  public void step(double[] point, double[] image) {
    step(point, image, null);
  }

  /** A step that adds its windings to those given. */
  void step(double[] point, double[] image, double @Nullable [] windings) {
    formulas.run(point, image);
    circles.wrap(image, windings);
  }

  @Override
  public double difference(int coordinate, double to, double from) {
    return circles.difference(coordinate, to, from);
  }

  @Override
  public void reduce(double[] point) {
    circles.reduce(point);
  }

  @Override
  public DMatrixRMaj jacobian(double[] point) {
    DMatrixRMaj matrix = new DMatrixRMaj(dimension(), dimension());
    jacobian(point, matrix.data);
    return matrix;
  }

  /** Sets the matrix, row by row. */
  void jacobian(double[] point, double[] matrix) {
    jacobian.run(point, matrix);
  }

  /** The same cycle, starting from its least point. */
  private static List<double[]> fromLeast(double[][] found) {
    int first = 0;
    for (int i = 1; i < found.length; i++) {
      first = PointIndex.compare(found[i], found[first]) < 0 ? i : first;
    }
    List<double[]> points = Arrays.asList(found.clone());
    Collections.rotate(points, -first);
    return points;
  }

  private List<Multiplier> multipliers(List<double[]> points) {
    return Floquet.multipliers(points.stream().map(this::jacobian).toList());
  }

  /** Counted to the next point as it is stored, so that a point on the seam is not a turn out. */
  private double[] windings(double[][] points) {
    double[] windings = new double[circles.wrapped.length];
    double[] image = new double[dimension()];
    for (int step = 0; step < points.length; step++) {
      formulas.run(points[step], image);
      for (int component = 0; component < windings.length; component++) {
        int i = circles.wrapped[component];
        windings[component] +=
            Math.rint((image[i] - points[(step + 1) % points.length][i]) / circles.length(i));
      }
    }
    return windings;
  }

  /** The cycle through these points, which is not unstable. */
  Excluded excluded(double[][] found) {
    List<double[]> points = fromLeast(found);
    boolean stable = multipliers(points).size() == dimension();
    return Excluded.of(stable, "", found.length, windings(found), points.get(0));
  }

  /** The cycle through these points; empty unless it is unstable. */
  Optional<Orbit> orbit(double[][] found) {
    List<double[]> points = fromLeast(found);
    List<Multiplier> multipliers = multipliers(points);
    if (multipliers.stream().noneMatch(Multiplier::expanding)) {
      return Optional.empty();
    }
    Cycle.Builder cycle =
        Cycle.builder()
            .period(found.length)
            .multipliers(multipliers)
            .observables(observables().sums(List.of(found)))
            .point(points.get(0))
            .residual(MultipleShooting.residual(this, found));
    cycle.translations(windings(found));
    Cycle whole = cycle.build();
    return Optional.of(
        new Orbit(observables().requireFinite(whole, whole.observables()), variables(), points));
  }
}

package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;
import org.cycledb.system.DefinedSystem;
import org.cycledb.system.Drawable;
import org.cycledb.system.Integrable;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.PeriodicVariables;
import org.cycledb.system.Sampled;
import org.cycledb.system.SystemFile;
import org.cycledb.system.VectorField;
import org.jspecify.annotations.Nullable;

/**
 * A flow in any dimension, autonomous or periodically forced, that is taken to have an attractor.
 */
final class Flow extends DefinedSystem implements Integrable, Iterated, Drawable, Sampled {
  static final String KIND = "flow";

  private static final int MOST_VARIABLES = 40;
  private static final double NANOSECONDS_PER_SERIES = 15;

  final SystemFile file;
  final List<String> variables;
  final int size;
  final double[] start;

  /** The period of the forcing; 0 if there is none. */
  final double forcing;

  final Field field;
  final PeriodicVariables circles;
  final List<Formula> symmetry;
  final Equations plain;
  final Equations full;

  /** With its velocity in the file, or else in Java. No kind restores the second sort. */
  Flow(SystemFile file, @Nullable VectorField java) {
    super(
        file,
        java == null ? KIND : "java-flow",
        names(file),
        file.section("wrap").map(wrap -> wrap.keys().size()).orElse(0));
    file.allowOnly(
        "name variables parameters observables flow start section partition cuts alphabet symmetry"
            + " wrap forcing_period");
    this.file = file;
    variables = file.names("variables");
    size = variables.size();
    start = file.numbers("start", size);
    forcing = file.number("forcing_period", 0);
    if (file.has("forcing_period")
        && (forcing <= 0 || file.has("section") || variables.contains("t"))) {
      throw file.fault(
          "forcing_period", "must be positive, and takes the name t and the place of 'section'");
    }
    if (size > MOST_VARIABLES || size < (forcing > 0 ? 2 : 3)) {
      throw file.fault(
          "variables",
          "must have from 3 to "
              + MOST_VARIABLES
              + " names, or 2 with 'forcing_period', since fewer allow no chaos");
    }
    field = new Field(file, names(file), size, java);
    circles =
        new PeriodicVariables(
            file,
            variables.stream()
                .map(name -> Formula.parse(name, variables, Map.of(), name))
                .toList());
    symmetry = file.has("symmetry") ? file.formulas("symmetry", variables) : List.of();
    plain = new Equations(this, List.of(), 0, true);
    full = withTangents(true);
  }

  private Equations withTangents(boolean bySeries) {
    return new Equations(this, integrands(), autonomous() ? size - 1 : size, bySeries);
  }

  /** The formulas' variables: those of the file, and then the time if there is forcing. */
  private static List<String> names(SystemFile file) {
    return Stream.concat(
            file.names("variables").stream(),
            file.has("forcing_period") ? Stream.of("t") : Stream.of())
        .toList();
  }

  /** Whether its cycles have a period. */
  boolean countsReturns() {
    return forcing > 0 || file.has("section");
  }

  /** The greatest difference in any variable, by the shorter way round a circle. */
  double distance(double[] from, double[] to) {
    double most = 0;
    for (int i = 0; i < size; i++) {
      most = Math.max(most, Math.abs(circles.difference(i, to[i], from[i])));
    }
    return most;
  }

  double[] reduced(double[] point) {
    double[] copy = point.clone();
    circles.reduce(copy);
    return copy;
  }

  double[] image(double[] point) {
    return symmetry.stream().mapToDouble(formula -> formula.value(point)).toArray();
  }

  List<Formula> integrands() {
    return observables().formulas();
  }

  /**
   * All but the word and the multipliers of the cycle through these points, from a run for each
   * return.
   */
  Cycle.Builder cycle(List<double[]> points, List<Run> runs) {
    double duration = 0;
    double residual = 0;
    double[] sums = new double[observables().size()];
    double[] windings = new double[circles.wrapped.length];
    for (int leg = 0; leg < runs.size(); leg++) {
      Run run = runs.get(leg);
      double[] end = run.point();
      double[] next = points.get((leg + 1) % points.size());
      duration += run.time;
      residual = Math.max(residual, distance(end, next));
      Arrays.setAll(sums, i -> sums[i] + run.sums[i]);
      for (int i = 0; i < windings.length; i++) {
        int angle = circles.wrapped[i];
        windings[i] += Math.rint((end[angle] - next[angle]) / circles.length(angle));
      }
    }
    return Cycle.builder()
        .period(countsReturns() ? points.size() : 0)
        .duration(forcing > 0 ? forcing * points.size() : duration)
        .translations(windings)
        .point(points.get(0))
        .residual(residual)
        .observables(sums);
  }

  Trajectory attractor(long seed) {
    return DefinitionCheck.attractor(this, integrands(), seed);
  }

  @Override
  public boolean autonomous() {
    return forcing == 0;
  }

  @Override
  public Goal complete(Goal goal) {
    if (goal.steps() > 0) {
      throw new InputException(
          "a flow's search has no use for `steps`. Leave it out; another `seed` may add cycles.");
    }
    if (file.has("partition") && !countsReturns()) {
      throw file.fault("partition", "needs a 'section' to lie on. Add one, or remove it");
    }
    if (goal.maxPeriod() != Bounds.ANY_PERIOD && !countsReturns()) {
      throw new InputException(
          datasetName()
              + " has no 'section' whose returns could be counted. Search by `maxDuration`, or add"
              + " one.");
    }
    return goal;
  }

  @Override
  public Effort search(Goal goal, Sink sink) {
    Trajectory trajectory = attractor(goal.seed());
    Partition partition = file.has("partition") ? new Partition(this, trajectory) : null;
    return partition != null && goal.maxDuration() == Double.POSITIVE_INFINITY
        ? new WordSearch(this, trajectory, partition, sink).search(goal.maxPeriod(), goal.shard())
        : new StretchSearch(this, trajectory, partition, sink)
            .search(goal.maxPeriod(), goal.maxDuration(), goal.shard());
  }

  @Override
  public Optional<Orbit> solve(Cycle like) {
    return solve(full, like);
  }

  @Override
  public @Nullable Function<Cycle, Optional<Orbit>> secondSolver() {
    Equations other = withTangents(false);
    return full.bySeries() ? like -> solve(other, like) : null;
  }

  private Optional<Orbit> solve(Equations equations, Cycle like) {
    return new Shooting(equations, (place, point) -> true)
        .solve(returns(like))
        .flatMap(solved -> solved.orbit(like.symbols()));
  }

  /** The crossings of the section, as far as rounding lets one trajectory follow them. */
  List<double[]> returns(Cycle cycle) {
    List<double[]> points = new ArrayList<>();
    Run run = cycle.point().length == size ? plain.from(cycle.point()) : null;
    while (run != null
        && (cycle.period() > 0
            ? points.size() < cycle.period()
            : run.time < cycle.duration() * (1 - 1e-4))) {
      points.add(reduced(run.point()));
      if (!run.toSection()) {
        return List.of();
      }
    }
    return points;
  }

  @Override
  public boolean closed() {
    return true;
  }

  @Override
  public int exponents() {
    return size;
  }

  @Override
  public boolean continuous() {
    return true;
  }

  @Override
  public Function<Cycle, Optional<double[]>> summer(Observables chosen) {
    return batchSummer(chosen).<Cycle>compose(List::of).andThen(sums -> sums.get(0));
  }

  @Override
  public Function<List<Cycle>, List<Optional<double[]>>> batchSummer(Observables chosen) {
    return new StoredOrbits(this, chosen.formulas())::integrals;
  }

  @Override
  public Optional<Orbit> sample(Cycle cycle, int count) {
    return new StoredOrbits(this, List.of()).sample(cycle, count);
  }

  @Override
  public Launcher launcher(Observables averages) {
    return paced(averages, false).launcher();
  }

  @Override
  public Paced paced(Observables averages) {
    return paced(averages, true);
  }

  private Paced paced(Observables averages, boolean inTurns) {
    Equations equations = new Equations(this, averages.formulas(), size, true);
    Trajectory trajectory = DefinitionCheck.attractor(this, averages.formulas(), 1);
    double unit = inTurns ? trajectory.turn() : 1;
    return new Paced(
        (count, random) -> new FlowEnsemble(equations, trajectory, unit, count, random),
        unit,
        NANOSECONDS_PER_SERIES * equations.cost() * trajectory.stepsPerTurn());
  }

  @Override
  public Drawing draw(@Nullable Orbit orbit) {
    return new FlowDrawings(this).attractor(orbit);
  }

  @Override
  public Drawing returnMap(@Nullable Orbit orbit) {
    return new FlowDrawings(this).returnMap(orbit);
  }
}

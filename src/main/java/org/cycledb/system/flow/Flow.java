package org.cycledb.system.flow;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.lanes.TangentFrames;
import org.cycledb.orbit.Attractor;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Guesses;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.SearchSink;
import org.cycledb.orbit.Solution;
import org.cycledb.system.DefinedSystem;
import org.cycledb.system.Drawable;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.FlowSystem;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.PeriodicVariables;
import org.cycledb.system.Sampled;
import org.cycledb.system.Searchable;
import org.cycledb.system.SystemFile;
import org.cycledb.system.VectorField;
import org.jspecify.annotations.Nullable;

/**
 * A flow in any dimension, autonomous or periodically forced, with an attractor or with a saddle in
 * a box.
 */
final class Flow extends DefinedSystem implements FlowSystem, Iterated, Drawable, Sampled {
  static final String KIND = "flow";

  private static final int MOST_VARIABLES = 40;

  private static final double NANOSECONDS_PER_SERIES = 4;

  final SystemFile file;

  /** Where the section and the partition are: in the file, or in what was chosen for it. */
  final SystemFile structure;

  /** Where a saddle's cycles lie; empty for an attractor. */
  final List<Interval> box;

  /**
   * One over each variable's range, by which all distances are weighed. Each is 1 until the {@link
   * #survey}.
   */
  final double[] weights;

  final List<String> variables;
  final int size;
  final double[] start;

  /** The period of the forcing; 0 if there is none. */
  final double forcing;

  final Field field;
  final PeriodicVariables circles;
  final List<Formula> symmetry;
  final Equations plain;
  private final @Nullable VectorField java;
  private final Identity identity;
  private volatile @Nullable Survey survey;
  private volatile @Nullable Equations full;
  private volatile @Nullable Dynamics unnamed;
  private @Nullable Trajectory usual;

  /** With its velocity in the file, or else in Java. No kind restores the second sort. */
  Flow(SystemFile file, @Nullable VectorField java) {
    super(
        file,
        java == null ? KIND : "java-flow",
        names(file),
        file.section("wrap").map(wrap -> wrap.keys().size()).orElse(0));
    file.allowOnly(
        "name variables parameters observables flow start section partition cuts alphabet symmetry"
            + " wrap forcing_period box chosen");
    this.java = java;
    structure = file.section("chosen").orElse(file);
    this.file = file;
    variables = file.names("variables");
    size = variables.size();
    if (file.has("box") && file.has("start")) {
      throw file.fault(
          "box", "replaces 'start'. Keep 'start' for an attractor, or 'box' for a saddle");
    }
    box = file.has("box") ? file.intervals("box", size) : List.of();
    start =
        box.isEmpty()
            ? file.numbers("start", size)
            : box.stream().mapToDouble(Interval::middle).toArray();
    weights = DoubleStream.generate(() -> 1).limit(size).toArray();
    forcing = file.number("forcing_period", 0);
    if (file.has("forcing_period")
        && (forcing <= 0 || file.has("section") || variables.contains("t"))) {
      throw file.fault(
          "forcing_period", "must be positive, and takes the name t and the place of 'section'");
    }
    if (size > MOST_VARIABLES || size < (forcing > 0 ? 1 : 2)) {
      throw file.fault("variables", "must have from 2 to " + MOST_VARIABLES + " names");
    }
    field = Field.of(file, structure, names(file), size, java);
    circles =
        new PeriodicVariables(
            file,
            variables.stream()
                .map(name -> Formula.parse(name, variables, Map.of(), name))
                .toList());
    symmetry = file.has("symmetry") ? file.formulas("symmetry", variables) : List.of();
    plain = new Equations(this, List.of());
    identity = java == null ? super.identity() : super.identity().withSamples(samples(java));
  }

  /** The velocity at a time and a point near the start, at which no term vanishes by chance. */
  private double[] samples(VectorField code) {
    double[] point = new double[size];
    Arrays.setAll(point, i -> start[i] + 1e-3 * (Math.abs(start[i]) + 1e-3) * Math.sqrt(i + 2.0));
    double[] rates = new double[size];
    code.velocity(forcing / Math.E, point, rates);
    return rates;
  }

  @Override
  public Identity identity() {
    return identity;
  }

  /** Made when it is first needed, since most commands never integrate. */
  Survey survey() {
    if (survey == null) {
      synchronized (this) {
        survey = survey == null ? new Survey(this) : survey;
      }
    }
    return Objects.requireNonNull(survey);
  }

  /**
   * With the observables, and a tangent vector for each direction that is not neutral by
   * construction.
   */
  Equations full() {
    if (full == null) {
      synchronized (this) {
        full = full == null ? withTangents(true) : full;
      }
    }
    return Objects.requireNonNull(full);
  }

  private Equations withTangents(boolean bySeries) {
    List<double[]> offLevel = survey().offLevel;
    return new Equations(
        this,
        integrands(),
        new Integrator.Tangents(
            size - (autonomous() ? 1 : 0) - offLevel.size(),
            TangentFrames.Growth.TRIANGLE,
            offLevel,
            autonomous()),
        bySeries);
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
    return forcing > 0 || structure.has("section");
  }

  boolean hasChosen() {
    return file.has("chosen");
  }

  /** Whether a point lies in the box; with none, whether it is finite. */
  boolean holds(double[] point) {
    for (int i = 0; i < size; i++) {
      if (!holds(i, point[i])) {
        return false;
      }
    }
    return true;
  }

  boolean holds(int variable, double value) {
    return (box.isEmpty() || circles.length(variable) > 0)
        ? Double.isFinite(value)
        : box.get(variable).contains(value);
  }

  double[] inBox(SplittableRandom random) {
    return box.stream()
        .mapToDouble(range -> random.nextDouble(range.low(), range.high()))
        .toArray();
  }

  /** The greatest size of any variable, as a share of its range. */
  double norm(double[] point) {
    return plain.norm(point);
  }

  /**
   * The greatest difference in any variable as a share of its range, by the shorter way round a
   * circle.
   */
  double distance(double[] from, double[] to) {
    double most = 0;
    for (int i = 0; i < size; i++) {
      most = Math.max(most, Math.abs(circles.difference(i, to[i], from[i])) * weights[i]);
    }
    return most;
  }

  double[] reduced(double[] point) {
    return circles.reduced(point);
  }

  double[] image(double[] point) {
    return symmetry.stream().mapToDouble(formula -> formula.value(point)).toArray();
  }

  List<Formula> integrands() {
    return observables().formulas();
  }

  /** Null if it has none, or its cuts are to be found and the trajectory cannot show them. */
  @Nullable Partition partition(@Nullable Trajectory trajectory) {
    boolean known =
        structure.has("cuts")
            || (trajectory != null && trajectory.regular == null && box.isEmpty());
    return structure.has("partition") && known ? new Partition(this, trajectory) : null;
  }

  /** That of the usual seed is kept, since it also serves to choose a partition. */
  synchronized Trajectory trajectory(long seed) {
    Trajectory made =
        seed == 1 && usual != null
            ? usual
            : DefinitionCheck.attractor(this, integrands(), seed, Trajectory.LONG);
    usual = seed == 1 ? made : usual;
    return made;
  }

  boolean autonomous() {
    return forcing == 0;
  }

  @Override
  public Goal complete(Goal goal) {
    if (file.has("partition") && !countsReturns()) {
      throw file.fault("partition", "needs a 'section' to lie on. Add one, or remove it");
    }
    return FlowSystem.super.complete(goal);
  }

  @Override
  public Searchable prepared(Consumer<String> notes) {
    String section =
        countsReturns() || java != null ? null : new SectionChoice(this).section().orElse(null);
    if (section == null) {
      return this;
    }
    String keys = "section = '" + section + "'";
    Flow cut = new Flow(file.with("chosen = { " + keys + " }"), null);
    Trajectory trajectory = box.isEmpty() ? cut.trajectory(1).requireChaos() : null;
    String all =
        keys
            + Optional.ofNullable(trajectory)
                .flatMap(new SectionChoice(cut)::partition)
                .map(more -> ", " + more)
                .orElse("");
    notes.accept(
        datasetName()
            + " has no section, so this is chosen, and kept with the dataset: "
            + all
            + ".");
    return all.equals(keys) ? cut : new Flow(file.with("chosen = { " + all + " }"), null);
  }

  @Override
  public DynamicalSystem asStored(Identity dataset) {
    return dataset
        .choiceLine()
        .filter(unused -> !countsReturns())
        .map(line -> new Flow(file.with(line), java))
        .orElse(this);
  }

  @Override
  public Searchable at(Map<String, Double> parameters) {
    return new Flow(file.at(parameters), java);
  }

  @Override
  public Dynamics dynamics(List<double[]> near) {
    if (unnamed == null) {
      unnamed = new FlowDynamics(full(), null, null);
    }
    return unnamed;
  }

  @Override
  public Dynamics namingDynamics(List<double[]> near) {
    boolean seeks = structure.has("partition") && !structure.has("cuts");
    return new FlowDynamics(full(), partition(seeks ? trajectory(1) : null), null);
  }

  @Override
  public Outcome search(Goal goal, SearchSink sink) {
    return new SearchPlan(this, goal, sink).search();
  }

  @Override
  public @Nullable Function<Cycle, Optional<Orbit>> secondSolver() {
    Dynamics other = new FlowDynamics(withTangents(false), null, null);
    return full().bySeries()
        ? like -> Guesses.again(other, like).flatMap(solved -> solved.orbit(variables))
        : null;
  }

  @Override
  public boolean closed() {
    return box.isEmpty();
  }

  @Override
  public Iterated around(List<Cycle> cycles) {
    if (!box.isEmpty()) {
      return this;
    }
    StoredOrbits orbits = new StoredOrbits(this, List.of());
    List<double[]> points =
        cycles.stream()
            .flatMap(cycle -> orbits.sample(cycle, 16 * Math.max(4, cycle.period())).stream())
            .flatMap(orbit -> orbit.points().stream())
            .toList();
    return points.isEmpty() ? this : new Flow(file.around(points), java);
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
  public Function<List<Cycle>, List<List<double[]>>> places(double spacing) {
    StoredOrbits orbits = new StoredOrbits(this, List.of());
    return cycles -> orbits.places(cycles, spacing);
  }

  @Override
  public double circle(int variable) {
    return variable < size ? circles.length(variable) : forcing;
  }

  @Override
  public Launcher launcher(Observables averages) {
    return timedLauncher(averages).inUnitsOf().apply(1);
  }

  @Override
  public TimedLauncher timedLauncher(Observables averages) {
    Equations equations =
        new Equations(this, averages.formulas(), Integrator.Tangents.spectrum(size, false), true);
    equations.expect(Double.POSITIVE_INFINITY);
    Trajectory trajectory =
        DefinitionCheck.attractor(this, averages.formulas(), 1, Trajectory.SHORT);
    return new TimedLauncher(
        unit -> (count, random) -> new FlowEnsemble(equations, trajectory, unit, count, random),
        trajectory.turn(),
        NANOSECONDS_PER_SERIES * equations.cost() * trajectory.stepsPerTurn(),
        trajectory.turn() / Math.max(32, 3 * trajectory.stepsPerTurn()));
  }

  @Override
  public Drawing draw(@Nullable Orbit orbit) {
    return new FlowDrawings(this).attractor(orbit);
  }

  @Override
  public Drawing returnMap(@Nullable Orbit orbit) {
    return new FlowDrawings(this).returnMap(orbit);
  }

  @Override
  public double hiddenStretch() {
    return autonomous() ? Equilibria.greatestStretch(this) : 0;
  }

  @Override
  public Predicate<Solution> onAttractor() {
    try {
      Trajectory trajectory = box.isEmpty() ? new Trajectory(this, 1, Trajectory.LONG) : null;
      return trajectory == null || trajectory.regular != null
          ? any -> true
          : new Attractor(dynamics(List.of()).space(), trajectory.points)::visits;
    } catch (InputException escapes) {
      return any -> true;
    }
  }

  @Override
  public List<String> coordinates() {
    return variables;
  }
}

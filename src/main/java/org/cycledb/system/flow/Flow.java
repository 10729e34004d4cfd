package org.cycledb.system.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Interval;
import org.cycledb.system.DefinedSystem;
import org.cycledb.system.Drawable;
import org.cycledb.system.DynamicalSystem;
import org.cycledb.system.Integrable;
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
final class Flow extends DefinedSystem implements Integrable, Iterated, Drawable, Sampled {
  static final String KIND = "flow";

  private static final int MOST_VARIABLES = 40;

  /** A cycle that lies further than this from a guess is another one. */
  private static final double NEAR = 0.08;

  private static final double NANOSECONDS_PER_SERIES = 30;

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
    plain = new Equations(this, List.of(), 0, true);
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
    return new Equations(
        this, integrands(), size - (autonomous() ? 1 : 0) - survey().offLevel.size(), bySeries);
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
    return IntStream.range(0, size)
        .allMatch(
            i ->
                (box.isEmpty() || circles.length(i) > 0)
                    ? Double.isFinite(point[i])
                    : box.get(i).contains(point[i]));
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
      most = Math.max(most, Math.abs(difference(i, to[i], from[i])) * weights[i]);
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
      for (int i = 0; i < size; i++) {
        residual = Math.max(residual, Math.abs(difference(i, end[i], next[i])));
      }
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

  /** After how many of some crossings they repeat. */
  int primePeriod(List<double[]> points) {
    int period = 1;
    while (period < points.size()
        && !(points.size() % period == 0
            && distance(points.get(0), points.get(period)) < 1e-8 * (1 + norm(points.get(0))))) {
      period++;
    }
    return period;
  }

  /**
   * A solved cycle from the start of its least word, or from its least point; empty unless it is
   * unstable.
   */
  Optional<Orbit> canonical(Shooting solved, @Nullable Partition partition) {
    List<double[]> points = solved.points();
    String word = partition == null ? "" : partition.word(points);
    boolean named = partition != null && Words.root(word).length() == word.length();
    int first =
        named
            ? Words.leastShift(word)
            : points.indexOf(
                Collections.min(
                    points, Comparator.comparingDouble(new OrbitIndex<Cycle>(this)::key)));
    return solved
        .from(first)
        .orbit(partition == null ? null : Symbols.verbatim(partition.word(solved.points())));
  }

  /** Null if it has none, or its cuts are to be found and the trajectory cannot show them. */
  @Nullable Partition partition(@Nullable Trajectory trajectory) {
    boolean known =
        structure.has("cuts")
            || (trajectory != null && trajectory.regular == null && box.isEmpty());
    return structure.has("partition") && known ? new Partition(this, trajectory) : null;
  }

  Trajectory trajectory(long seed) {
    return DefinitionCheck.attractor(this, integrands(), seed, Trajectory.LONG);
  }

  boolean autonomous() {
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
    return goal;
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
  public double difference(int variable, double to, double from) {
    return circles.difference(variable, to, from);
  }

  @Override
  public Optional<Solved> near(List<double[]> guess) {
    return new Shooting(full(), (place, point) -> distance(point, guess.get(place)) < NEAR)
        .impatient()
        .solve(guess)
        .filter(solved -> primePeriod(solved.points()) == guess.size())
        .map(solved -> new Solved(solved.points(), canonical(solved, partition(null))));
  }

  @Override
  public Effort search(Goal goal, Sink sink) {
    return new SearchPlan(this, goal, sink).search();
  }

  @Override
  public Optional<Orbit> solve(Cycle like) {
    return solve(full(), like);
  }

  @Override
  public @Nullable Function<Cycle, Optional<Orbit>> secondSolver() {
    Equations other = withTangents(false);
    return full().bySeries() ? like -> solve(other, like) : null;
  }

  private Optional<Orbit> solve(Equations equations, Cycle like) {
    return new Shooting(equations, (place, point) -> true)
        .solve(returns(like))
        .flatMap(solved -> solved.orbit(like.symbols()));
  }

  /** The crossings of the section, as far as rounding lets one trajectory follow them. */
  List<double[]> returns(Cycle cycle) {
    return returns(cycle.point(), cycle.period(), cycle.duration());
  }

  /** This many from a point or, with 0, those within a time. */
  List<double[]> returns(double[] point, int period, double duration) {
    survey();
    List<double[]> points = new ArrayList<>();
    Run run = point.length == size ? plain.from(point) : null;
    while (run != null
        && (period > 0 ? points.size() < period : run.time < duration * (1 - 1e-4))) {
      points.add(reduced(run.point()));
      if (!run.toSection()) {
        return List.of();
      }
    }
    return points;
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
  public Launcher launcher(Observables averages) {
    return paced(averages).inUnitsOf().apply(1);
  }

  @Override
  public Paced paced(Observables averages) {
    Trajectory trajectory =
        DefinitionCheck.attractor(this, averages.formulas(), 1, Trajectory.SHORT);
    Equations equations = new Equations(this, averages.formulas(), size, true);
    return new Paced(
        unit ->
            (count, random) ->
                box.isEmpty()
                    ? new FlowEnsemble(equations, trajectory, unit, count, random)
                    : new SaddleEnsemble(equations, trajectory.turn(), unit, count, random),
        trajectory.turn(),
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

  @Override
  public double hiddenStretch() {
    return autonomous() ? Equilibria.greatestStretch(this) : 0;
  }
}

package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Program;
import org.cycledb.formula.Taylor;
import org.cycledb.system.DefinedSystem;
import org.cycledb.system.Drawable;
import org.cycledb.system.Integrable;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.Sampled;
import org.cycledb.system.Searchable;
import org.cycledb.system.Semiclassical;
import org.cycledb.system.SystemFile;
import org.cycledb.system.flow.Field;
import org.cycledb.system.flow.Integrator;
import org.cycledb.system.flow.Precision;
import org.jspecify.annotations.Nullable;

/** A flow of two degrees of freedom at one energy, with any symmetries divided out. */
final class HamiltonianFlow extends DefinedSystem
    implements Integrable, Iterated, Drawable, Sampled, Semiclassical {
  static final String KIND = "hamiltonian";

  private static final int SAMPLED_STARTS = 300;
  private static final int SAMPLED_RETURNS = 16;

  /** With no formula for it, a trajectory has escaped at this many times the size of its box. */
  private static final double FAR = 100;

  /** A cycle that lies further than this from a guess is another one. */
  private static final double NEAR = 0.1;

  private static final double NANOSECONDS_PER_SERIES = 40;
  private static final double STEPS_PER_TURN = 12;

  final EnergyShell shell;
  final List<Symmetry> group;
  final Section section;
  final Returns returns = new Returns(this);

  /** The rate of the true time. */
  final Formula clock;

  /** The A and B of w′ = Aπ, π′ = −Bw; empty if there is no such equation. */
  final List<Formula> transverse;

  final double maslovPerCrossing;

  private final SystemFile file;
  private final @Nullable Program escape;
  private volatile @Nullable Sample sample;
  private volatile @Nullable Seeds seeds;

  static HamiltonianFlow of(SystemFile file) {
    file.allowOnly(
        "name variables parameters observables start section "
            + (file.has("hamiltonian")
                ? "define hamiltonian energy clock side symmetries box escape maslov_per_crossing"
                    + " transverse level"
                : "flow partition cuts alphabet symmetry"));
    return new HamiltonianFlow(file.withDefinitions(file.names("variables")));
  }

  private HamiltonianFlow(SystemFile file) {
    super(
        file,
        KIND,
        file.names("variables"),
        0,
        file.has("transverse") ? List.of(ACTION, MASLOV, WINDING) : List.of(ACTION, MASLOV));
    this.file = file;
    shell = new EnergyShell(file, variables());
    clock = smooth("clock").orElse(Formula.constant(1));
    group = Symmetry.group(file, variables(), shell, clock);
    if (file.has("side") && !file.has("section")) {
      throw file.fault("side", "needs a 'section' to lie on. Add one, or remove it");
    }
    section =
        new Section(
            shell,
            smooth("section").orElse(shell.farthest()),
            smooth("side").orElse(Formula.constant(1)),
            group);
    escape = smooth("escape").map(formula -> Program.of(List.of(formula))).orElse(null);
    transverse =
        file.has("transverse")
            ? Field.continuous(file, "transverse", file.formulas("transverse", 2, variables()))
            : List.of();
    maslovPerCrossing = file.number("maslov_per_crossing", 0);
    level();
  }

  private Optional<Formula> smooth(String key) {
    return file.has(key)
        ? Optional.of(Field.continuous(file, key, List.of(file.formula(key, variables()))).get(0))
        : Optional.empty();
  }

  @Override
  public Optional<DoubleUnaryOperator> level() {
    return file.has("level")
        ? Optional.of(file.formula("level", List.of("k"))::value)
        : Optional.empty();
  }

  @Override
  public Map<String, Supplier<Formula>> definitions() {
    return file.definitions();
  }

  boolean hasEscaped(double[] state) {
    double[] value = new double[1];
    if (escape != null) {
      escape.run(state, value);
      return !(value[0] <= 0);
    }
    return !(Math.hypot(state[shell.order[0]], state[shell.order[1]])
            * shell.weights[shell.order[0]]
        < FAR);
  }

  List<Formula> storedObservables() {
    return observables().formulas();
  }

  /**
   * The clock, and then each formula's rate by it. One that the symmetries change is averaged over
   * them, which is its mean in the whole space.
   */
  List<Formula> integrands(List<Formula> formulas) {
    List<double[]> probes = Symmetry.probes(shell);
    List<Formula> integrands = new ArrayList<>(List.of(clock));
    for (Formula formula : formulas) {
      boolean kept =
          group.stream()
              .allMatch(each -> probes.stream().allMatch(point -> each.keeps(formula, point)));
      integrands.add(
          clock.times(
              kept
                  ? formula
                  : Taylor.weighted(
                      group.stream().map(each -> each.pull(formula)).toList(),
                      i -> 1.0 / group.size())));
    }
    return integrands;
  }

  /** Made when it is first needed, since most commands never integrate. */
  Sample sample() {
    Sample known = sample;
    if (known == null) {
      SplittableRandom random = new SplittableRandom(1);
      // Starts beside one point part only slowly, so a few go on for long.
      int starts = shell.hasBox() ? SAMPLED_STARTS : 4;
      known =
          Sample.of(
              this,
              returns.tangent(),
              Stream.generate(() -> shell.draw(random)).limit(starts).toList(),
              SAMPLED_RETURNS * SAMPLED_STARTS / starts / (shell.hasBox() ? 1 : 2));
      if (known.chains().isEmpty()) {
        throw InputException.of(
            "no trajectory of %s from its '%s' comes back to %s. Change that, or the energy.",
            datasetName(),
            shell.hasBox() ? "box" : "start",
            file.has("section") ? "its 'section'" : "a turning point");
      }
      if (known.legs().anyMatch(leg -> !(leg.time() > 0))) {
        throw file.fault("clock", "must be positive, but for single moments");
      }
      sample = known;
    }
    return known;
  }

  /** Empty unless each return has a symbol, and those tell its orbits apart. */
  private Optional<Seeds> freshSeeds() {
    boolean named =
        file.has("section")
            && section.stabiliser().size() == 1
            && sample().legs().allMatch(leg -> leg.symbol().matches("[A-Za-z0-9]"));
    return Optional.ofNullable(named && !closed() ? new Seeds(this, sample()) : null)
        .filter(
            known ->
                known.alphabet.length() > 1
                    && known.tellsOrbitsApart(0.3 * sample().extent(shell)));
  }

  @Override
  public Goal complete(Goal goal) {
    if (goal.steps() > 0) {
      throw new InputException(
          "a flow's search has no use for `steps`. Leave it out; another `seed` may add cycles.");
    }
    return goal;
  }

  @Override
  public Effort search(Goal goal, Sink sink) {
    return freshSeeds()
        .map(known -> new WordSearch(known, goal, sink).search())
        .orElseGet(() -> new NearReturnSearch(this, goal, sink).search());
  }

  @Override
  public Searchable at(Map<String, Double> parameters) {
    return of(file.at(parameters));
  }

  @Override
  public double difference(int variable, double to, double from) {
    return to - from;
  }

  @Override
  public Optional<Solved> near(List<double[]> guess) {
    List<double[]> points =
        guess.stream().flatMap(point -> Stream.ofNullable(section.project(point))).toList();
    return Optional.of(points)
        .filter(all -> all.size() == guess.size())
        .flatMap(new Shooting(this, "", true)::fromPoints)
        .filter(
            orbit ->
                IntStream.range(0, guess.size())
                    .allMatch(i -> shell.distance(orbit.points().get(i), guess.get(i)) < NEAR))
        .map(orbit -> new Solved(orbit.points(), orbit(orbit, symbols(orbit))));
  }

  private @Nullable Symbols symbols(ClosedOrbit orbit) {
    String word = orbit.legs().stream().map(Leg::symbol).collect(Collectors.joining());
    return seeds().isPresent()
            && word.length() == orbit.legs().size()
            && Words.root(word).equals(word)
            && Words.leastShift(word) == 0
        ? Symbols.verbatim(word)
        : null;
  }

  private Optional<Orbit> orbit(ClosedOrbit solved, @Nullable Symbols symbols) {
    return Optional.of(solved)
        .filter(ClosedOrbit::isUnstable)
        .map(each -> new Orbit(each.cycle(symbols), variables(), each.points()));
  }

  /** Up to this many legs from a point, of which the last is folded back towards it. */
  List<Leg> follow(double[] first, int count) {
    List<Leg> legs = new ArrayList<>();
    for (double[] point = first; legs.size() < count; ) {
      Leg leg =
          legs.size() + 1 < count
              ? returns.plain().from(point)
              : returns.plain().from(point, first);
      Leg rough = leg == null ? null : returns.tangent().from(point, leg.end());
      if (leg == null || rough == null) {
        break;
      }
      legs.add(leg.withSlopeOf(rough));
      point = leg.end();
    }
    return legs;
  }

  /** A stored cycle, from its point or, where rounding loses the way from there, from its word. */
  Optional<ClosedOrbit> close(Cycle cycle, boolean bySeries) {
    String word = Objects.toString(cycle.symbols(), "");
    List<Leg> legs =
        cycle.point().length == SIZE ? follow(cycle.point(), cycle.period()) : List.of();
    return Optional.of(legs)
        .filter(all -> !all.isEmpty() && all.size() == cycle.period())
        .flatMap(new Shooting(this, word, bySeries)::fromLegs)
        .or(
            () ->
                word.isEmpty()
                    ? Optional.empty()
                    : seeds().flatMap(known -> known.solve(word, 0, 40, bySeries)));
  }

  private Optional<Seeds> seeds() {
    if (seeds == null) {
      seeds = freshSeeds().orElse(null);
    }
    return Optional.ofNullable(seeds);
  }

  @Override
  public Optional<Orbit> solve(Cycle like) {
    return close(like, true).flatMap(solved -> orbit(solved, like.symbols()));
  }

  @Override
  public Function<Cycle, Optional<Orbit>> secondSolver() {
    return like -> close(like, false).flatMap(solved -> orbit(solved, like.symbols()));
  }

  @Override
  public Function<Cycle, Optional<double[]>> summer(Observables chosen) {
    ReturnMap map = new ReturnMap(this, integrands(chosen.formulas()), 0, true, Precision.ROUNDING);
    return cycle ->
        close(cycle, true)
            .map(
                orbit -> {
                  double[] sums = new double[chosen.size()];
                  for (double[] point : orbit.points()) {
                    Leg leg = map.from(point);
                    Arrays.setAll(
                        sums, i -> leg == null ? Double.NaN : sums[i] + leg.sums()[1 + i]);
                  }
                  return sums;
                });
  }

  @Override
  public Optional<Orbit> sample(Cycle cycle, int count) {
    return close(cycle, true)
        .map(
            orbit ->
                new Orbit(
                    cycle,
                    variables(),
                    new Paths(this).atEvenTimes(orbit.points(), orbit.sums()[0], count)));
  }

  @Override
  public boolean closed() {
    return escape == null && !sample().escapes();
  }

  /** A clock slows the time down at close encounters, and a bounded motion may pass a saddle. */
  @Override
  public double hiddenStretch() {
    return file.has("clock") || closed() ? Double.POSITIVE_INFINITY : 0;
  }

  @Override
  public int exponents() {
    return SIZE;
  }

  @Override
  public boolean continuous() {
    return true;
  }

  @Override
  public double startCost() {
    return closed() ? Iterated.super.startCost() : 1;
  }

  @Override
  public Launcher launcher(Observables averages) {
    return paced(averages).inUnitsOf().apply(1);
  }

  /** Where trajectories escape, most do so within a few turns, so a step is half of one. */
  @Override
  public Paced paced(Observables averages) {
    Integrator integrator =
        new Integrator(
            shell.field, shell.weights, integrands(averages.formulas()), 1, true, Precision.ROUGH);
    double share = closed() ? 1 : 0.5;
    return new Paced(
        unit -> (count, random) -> new ShellEnsemble(this, integrator, unit, count, random),
        share * sample().turn(),
        share * STEPS_PER_TURN * NANOSECONDS_PER_SERIES * integrator.cost());
  }

  @Override
  public Drawing draw(@Nullable Orbit orbit) {
    return new Paths(this).positions(orbit);
  }

  @Override
  public Drawing returnMap(@Nullable Orbit orbit) {
    return new Paths(this).crossings(orbit);
  }
}

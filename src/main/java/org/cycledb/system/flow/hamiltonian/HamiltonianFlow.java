package org.cycledb.system.flow.hamiltonian;

import static org.cycledb.system.flow.hamiltonian.EnergyShell.SIZE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.formula.Formula;
import org.cycledb.formula.Program;
import org.cycledb.formula.Taylor;
import org.cycledb.orbit.Dynamics;
import org.cycledb.orbit.Goal;
import org.cycledb.orbit.Guesses;
import org.cycledb.orbit.Leg;
import org.cycledb.orbit.Outcome;
import org.cycledb.orbit.Search;
import org.cycledb.orbit.SearchSink;
import org.cycledb.orbit.Seeds;
import org.cycledb.orbit.Shooting;
import org.cycledb.orbit.WordSearch;
import org.cycledb.system.DefinedSystem;
import org.cycledb.system.Drawable;
import org.cycledb.system.FlowSystem;
import org.cycledb.system.Iterated;
import org.cycledb.system.Observables;
import org.cycledb.system.Sampled;
import org.cycledb.system.Searchable;
import org.cycledb.system.Semiclassical;
import org.cycledb.system.SystemFile;
import org.cycledb.system.flow.Field;
import org.cycledb.system.flow.Integrator;
import org.jspecify.annotations.Nullable;

/** A flow of two degrees of freedom at one energy, with any symmetries divided out. */
final class HamiltonianFlow extends DefinedSystem
    implements FlowSystem, Iterated, Drawable, Sampled, Semiclassical {
  static final String KIND = "hamiltonian";

  private static final int SAMPLED_STARTS = 300;
  private static final int SAMPLED_RETURNS = 16;

  /** With no formula for it, a trajectory has escaped at this many times the size of its box. */
  private static final double FAR = 100;

  /** Legs that share this many symbols lie near each other, if the symbols tell orbits apart. */
  private static final int SHARED = 9;

  private static final double NANOSECONDS_PER_SERIES = 8;
  static final double STEPS_PER_TURN = 12;

  final EnergyShell shell;
  final List<Symmetry> group;
  final Section section;

  /** With the time alone. */
  final Integrator plain;

  /** With the tangents too. */
  final Integrator tangent;

  private final Map<Boolean, Integrator> measuring = new ConcurrentHashMap<>();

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
    // A stored definition has no short name, and must open as it was meant.
    if (file.has("hamiltonian") && !shortName().isEmpty()) {
      requirePositionsFirst();
    }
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
    plain = integrator(List.of(clock), 0, true);
    tangent = integrator(List.of(clock), 2, true);
  }

  private Integrator integrator(List<Formula> integrands, int vectors, boolean bySeries) {
    return new Integrator(
        shell.field, shell.weights, integrands, Integrator.Tangents.free(vectors), bySeries);
  }

  /**
   * With all that a cycle stores. Its sums are the time, the observables, the action, and then w
   * and π of two solutions of any transverse equation.
   */
  Integrator measuring(boolean bySeries) {
    return measuring.computeIfAbsent(
        bySeries,
        unused -> {
          List<Formula> integrands = new ArrayList<>(integrands(storedObservables()));
          integrands.add(shell.actionRate());
          for (int solution = 0; solution < transverse.size(); solution++) {
            int w = SIZE + integrands.size();
            integrands.add(transverse.get(0).times(Formula.variable(w + 1)));
            integrands.add(
                Formula.constant(-1).times(transverse.get(1)).times(Formula.variable(w)));
          }
          return integrator(integrands, 2, bySeries);
        });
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
              new ShellDynamics(this, true, true),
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
            && sample().legs().allMatch(leg -> String.valueOf(leg.symbol()).matches("[A-Za-z0-9]"));
    return Optional.ofNullable(
            named && !closed() ? new Seeds(new ShellDynamics(this, true, true)) : null)
        .filter(known -> known.letters() > 1 && known.confusion(SHARED) <= 0.1);
  }

  @Override
  public Outcome search(Goal goal, SearchSink sink) {
    Seeds known = freshSeeds().orElse(null);
    return known == null
        ? new Search(dynamics(List.of()), datasetName(), goal, sink).run()
        : new WordSearch(new ShellDynamics(this, true, true), known, goal, sink)
            .run(
                how ->
                    sink.note(
                        "the section of "
                            + datasetName()
                            + " does not tell orbits apart"
                            + how
                            + " Check the 'section', or remove it."));
  }

  @Override
  public Searchable at(Map<String, Double> parameters) {
    return of(file.at(parameters));
  }

  @Override
  public Dynamics dynamics(List<double[]> near) {
    return new ShellDynamics(this, false, true);
  }

  @Override
  public Dynamics namingDynamics(List<double[]> near) {
    return new ShellDynamics(this, seeds().isPresent(), true);
  }

  /** A stored cycle, from its point or, where rounding loses the way from there, from its word. */
  private Optional<Orbit> solve(Cycle cycle, boolean bySeries) {
    String word = Objects.toString(cycle.symbols(), "");
    Dynamics map = new ShellDynamics(this, !word.isEmpty(), bySeries);
    return Guesses.again(map, cycle)
        .filter(solved -> Leg.word(solved.legs()).equals(word))
        .or(
            () ->
                word.isEmpty()
                    ? Optional.empty()
                    : seeds().flatMap(known -> known.solve(Shooting.of(map), word, 0, 40)))
        .flatMap(solved -> solved.orbit(variables()));
  }

  private Optional<Seeds> seeds() {
    if (seeds == null) {
      seeds = freshSeeds().orElse(null);
    }
    return Optional.ofNullable(seeds);
  }

  @Override
  public Optional<Orbit> solve(Cycle like) {
    return solve(like, true);
  }

  @Override
  public Function<Cycle, Optional<Orbit>> secondSolver() {
    return like -> solve(like, false);
  }

  @Override
  public Function<Cycle, Optional<double[]>> summer(Observables chosen) {
    Integrator integrator = integrator(integrands(chosen.formulas()), 0, true);
    return cycle ->
        solve(cycle)
            .map(
                orbit -> {
                  double[] sums = new double[chosen.size()];
                  for (double[] point : orbit.points()) {
                    Passage.Return leg =
                        new Passage(this, integrator, point, Passage.Watcher.NONE).follow(null);
                    Arrays.setAll(
                        sums, i -> leg == null ? Double.NaN : sums[i] + leg.sums()[1 + i]);
                  }
                  return sums;
                });
  }

  @Override
  public Optional<Orbit> sample(Cycle cycle, int count) {
    return solve(cycle)
        .map(
            orbit ->
                new Orbit(
                    cycle,
                    variables(),
                    new Paths(this).atEvenTimes(orbit.points(), orbit.cycle().duration(), count)));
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
    return timedLauncher(averages).inUnitsOf().apply(1);
  }

  /** Where trajectories escape, most do so within a few turns, so a step is half of one. */
  @Override
  public TimedLauncher timedLauncher(Observables averages) {
    Integrator integrator =
        new Integrator(
            shell.field,
            shell.weights,
            integrands(averages.formulas()),
            Integrator.Tangents.spectrum(1, true),
            true);
    integrator.expect(Double.POSITIVE_INFINITY);
    double share = closed() ? 1 : 0.5;
    return new TimedLauncher(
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

  /**
   * Refuses variables that seem to be in pairs, as x, px, y, py are: by their names, or by where H
   * is quadratic.
   */
  private void requirePositionsFirst() {
    List<String> names = variables();
    BiPredicate<Integer, Integer> isMomentumOf =
        (momentum, position) ->
            names
                .get(momentum)
                .matches(
                    "(?i)[pv]_?" + Pattern.quote(names.get(position).replaceFirst("^q_?", "")));
    Formula energy = file.formula("hamiltonian", names);
    IntPredicate quadratic =
        i ->
            Symmetry.probes(shell).stream()
                .allMatch(
                    point ->
                        IntStream.range(0, SIZE)
                            .allMatch(
                                j ->
                                    energy.derivative(i).derivative(i).derivative(j).value(point)
                                        == 0));
    boolean anharmonic =
        !Symmetry.probes(shell).stream()
            .allMatch(point -> energy.derivative(2).derivative(2).derivative(2).value(point) == 0);
    if (IntStream.range(0, SIZE * SIZE)
            .anyMatch(
                i ->
                    i / SIZE != i % SIZE
                        && i / SIZE != i % SIZE + 2
                        && isMomentumOf.test(i / SIZE, i % SIZE))
        || (quadratic.test(1) && quadratic.test(3) && anharmonic)) {
      throw file.fault(
          "variables",
          "must be the two positions and then their momenta in the same order, as in [\"x\", \"y\","
              + " \"px\", \"py\"], which "
              + String.join(", ", names)
              + " do not seem to be. Put them, and any 'box' or 'start', in that order");
    }
  }

  /** Under each symmetry in turn, and coarsely: enough to show the range of a formula. */
  @Override
  public List<double[]> places(Cycle cycle) {
    return sample(cycle, 32 * Math.max(1, cycle.period())).stream()
        .flatMap(orbit -> group.stream().flatMap(each -> orbit.points().stream().map(each::apply)))
        .toList();
  }
}

package org.cycledb.system.lorentz;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Identity;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Orbit;
import org.cycledb.cycle.Shard;
import org.cycledb.cycle.Symbols;
import org.cycledb.support.Numbers;
import org.cycledb.system.Billiard;
import org.cycledb.system.CycleSink;
import org.cycledb.system.NamedValues;
import org.cycledb.system.NecklaceWalk;
import org.cycledb.system.Observables;
import org.cycledb.system.Splittable;
import org.cycledb.system.Symbolic;
import org.jspecify.annotations.Nullable;

/**
 * What the two kinds of cycle share. The cycle expansion is that of Cvitanović, Gaspard and
 * Schreiber, Chaos 2, 85, which Dettmann reviews in arXiv:1402.7010.
 */
abstract class LorentzGas implements Splittable, Symbolic, Billiard {
  /** Beneath this gap the automaton would not fit in memory. */
  private static final double NARROW = 0.01;

  /** Times the gap, since at a narrow one each depth takes more states. */
  private static final double DEEPEST = 12_000;

  private static final double MOST_WORDS = 3e10;

  final Lattice lattice;
  private final String kind;
  private @Nullable Automaton automaton;
  private byte @Nullable [] guesses;
  private double depth;
  private int longest;

  LorentzGas(String kind, double gap) {
    this.kind = kind;
    lattice = new Lattice(gap);
  }

  /** How many rounds of a word of turns, with this even total, make one of its cycles. */
  abstract int rounds(int total);

  /**
   * Gives the sink each cycle that a symmetry makes of an orbit. They share all that is in the
   * builder.
   */
  abstract void images(Reflections orbit, Cycle.Builder shared, CycleSink sink);

  /** The turns of a cycle's word; empty if it is none of this kind's. */
  abstract int[] turns(String word);

  /** The flights of a cycle, from its first on, for this many steps. */
  abstract int[] flights(String word, int steps);

  /** Adds what belongs to the cycle with this word alone. */
  abstract Cycle.Builder complete(Cycle.Builder shared, String word, Reflections orbit);

  @Override
  public Identity identity() {
    return NamedValues.identity(kind, parameters(), null);
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("gap", lattice.gap);
  }

  @Override
  public boolean conserved() {
    return true;
  }

  @Override
  public String fullAlphabet() {
    return "";
  }

  @Override
  public double meanFreeTime() {
    return lattice.meanFreeTime();
  }

  /**
   * The laws for the words and for the growth with the period are fits to harvests at gaps from
   * 0.01 up.
   */
  @Override
  public double estimateCycles(Bounds bounds) {
    double byPeriod = 2 * Symbolic.countByPeriod(2.2 + 6.3 * lattice.gap, bounds.maxPeriod());
    double words =
        Math.min(
            20 * byPeriod,
            lattice.gap < NARROW
                ? Double.POSITIVE_INFINITY
                : 8 * Math.pow(bounds.maxStability(), 0.9) * Math.pow(0.3 / lattice.gap, 1.9));
    double cycles = Math.min(byPeriod, Symbolic.countByStability(1, bounds.maxStability()));
    if (words > MOST_WORDS && words > 200 * cycles) {
      throw InputException.of(
          "at gap %s a bounce may spread a ray very little, and proving %s complete would take %s"
              + " words. %s",
          Numbers.format(lattice.gap),
          bounds.describe(),
          Double.isFinite(words) ? "some " + Numbers.rounded(words, 1) : "too many",
          lattice.gap < NARROW
              ? "Use a modest `maxPeriod`, or a gap of 0.01 or more."
              : "Lower the bound, or use `maxPeriod`.");
    }
    return cycles;
  }

  @Override
  public void find(Bounds bounds, Shard shard, CycleSink sink) {
    NecklaceWalk.walk(
        new TurnTree(this, automaton(bounds), bounds, sink), Turns.LETTERS, bounds, shard, sink);
  }

  /** Its depth changes only the speed: a deeper one prunes sooner, and takes longer to make. */
  private synchronized Automaton automaton(Bounds bounds) {
    double cycles = Math.min(bounds.maxStability(), 15 * estimateCycles(bounds));
    double wanted = Math.max(15, Math.min(DEEPEST * lattice.gap, Math.sqrt(cycles) / 3));
    int length = Math.min(bounds.maxPeriod(), 200);
    if (automaton == null || wanted > 1.5 * depth || length > longest) {
      // It is made deep enough for a harvest's next steps too.
      depth = 2 * wanted;
      automaton = new Automaton(State.start(lattice, depth, length));
      longest = length;
    }
    return automaton;
  }

  @Override
  public Optional<Orbit> solve(Symbols symbols) {
    String word = symbols.toString();
    return reflections(word)
        .map(
            orbit ->
                new Orbit(
                    complete(orbit.cycle(1), word, orbit).build(),
                    List.of("x", "y", "sin_incidence"),
                    orbit.bounces(flights(word, word.length()))));
  }

  @Override
  public Optional<List<double[]>> bounces(Cycle cycle) {
    String word = Objects.toString(cycle.symbols(), "");
    return reflections(word).map(orbit -> orbit.variables(flights(word, word.length())));
  }

  @Override
  public List<double[]> path(Cycle cycle) {
    String word = Objects.toString(cycle.symbols(), "");
    return reflections(word)
        .map(
            orbit ->
                orbit.bounces(
                    flights(word, word.length() * Turns.order(Turns.total(orbit.word)) + 1)))
        .orElse(List.of());
  }

  private Optional<Reflections> reflections(String word) {
    int[] turns = turns(word);
    return Optional.ofNullable(turns.length == 0 ? null : Reflections.solve(lattice, turns));
  }

  @Override
  public boolean isLattice() {
    return true;
  }

  @Override
  public Launcher launcher(Observables averages) {
    return (trajectories, random) ->
        new GasEnsemble(lattice, guesses(), trajectories, random).summing(averages);
  }

  private synchronized byte[] guesses() {
    if (guesses == null) {
      guesses = GasEnsemble.guesses(lattice);
    }
    return guesses;
  }

  /** A cycle is drawn until it is back at its first flight. */
  @Override
  public Drawing draw(@Nullable Orbit orbit) {
    return lattice.draw(
        orbit == null ? "" : orbit.cycle().toString(),
        orbit == null ? List.of() : path(orbit.cycle()));
  }
}

package org.cycledb.estimation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.cycle.Bounds;
import org.cycledb.expansion.CycleFunction;
import org.cycledb.expansion.Kernel;
import org.cycledb.expansion.TiltedZero;
import org.cycledb.expansion.Weight;
import org.cycledb.output.Uncertain;
import org.cycledb.system.Estimable;

/**
 * Rising cutoffs of one function of some cycles, with the rule for the error of its limit. It
 * serves the averages and the pressure alike.
 */
public final class Ladder {
  /** So many cycles of a finite grammar often give every digit, and then no more need be summed. */
  private static final int QUICK = 3000;

  /** A rival whose bar is under this many times the best one's must lie within that. */
  private static final double RIVAL = 3;

  private final EstimateInput input;
  private final Method method;
  final List<Bounds> cutoffs;
  final ErrorBar bar;
  private volatile double unresolved = Double.NaN;
  private final double doubt;
  private final boolean complete;
  private final boolean steep;

  private Ladder(
      EstimateInput input, Method method, List<Bounds> cutoffs, ErrorBar bar, double doubt) {
    this.doubt = doubt;
    this.input = input;
    this.method = method;
    this.cutoffs = cutoffs;
    this.bar = bar;
    Estimable map = input.map();
    complete = bar.byStability() && map != null && !map.ontoBranches().isEmpty();
    steep = bar.byStability() && map != null && Double.isInfinite(map.hiddenStretch());
  }

  /**
   * Those that these cycles allow: the determinant and the zeta function by length, and that by
   * stability.
   */
  static List<Ladder> all(EstimateInput input, CycleStatistics statistics) {
    List<Ladder> all = new ArrayList<>();
    List<Bounds> lengths = input.range().lengths();
    if (applies(input, lengths)) {
      ErrorBar bar = statistics.barByLength();
      all.add(new Ladder(input, Method.DETERMINANT_BY_LENGTH, lengths, bar, 1));
      all.add(new Ladder(input, Method.ZETA_BY_LENGTH, lengths, bar, 1));
    }
    List<Bounds> stabilities = input.range().stabilities();
    if (applies(input, stabilities)) {
      all.add(
          new Ladder(input, Method.ZETA_BY_STABILITY, stabilities, ErrorBar.byStability(input), 1));
    }
    return all;
  }

  private static boolean applies(EstimateInput input, List<Bounds> cutoffs) {
    return cutoffs.size() > 1 && input.cycles().count(cutoffs.get(cutoffs.size() - 1)) > 0;
  }

  /**
   * The same for other weights, from the likeliest to be exact. Their bars are widened as much as
   * the check widened an estimate's.
   */
  public static List<Ladder> of(EstimateInput input, Limits estimate) {
    List<Ladder> all = new ArrayList<>();
    for (Ladder each : all(input, new CycleStatistics(input))) {
      List<Bounds> quick =
          each.cutoffs.stream().filter(cutoff -> input.cycles().count(cutoff) <= QUICK).toList();
      if (all.isEmpty()
          && each.hasFiniteGrammar()
          && quick.size() < each.cutoffs.size()
          && quick.size() > each.cutoffs.size() / 2) {
        all.add(new Ladder(input, each.method, quick, each.bar, estimate.doubt));
      }
      // Under a period bound, a stability only leaves out some of a finite grammar's cycles.
      if (!(each.bar.byStability()
          && !all.isEmpty()
          && all.get(0).hasFiniteGrammar()
          && input.range().knownLog() == 0)) {
        all.add(new Ladder(input, each.method, each.cutoffs, each.bar, estimate.doubt));
      }
    }
    return all;
  }

  /** The least bar that a value may have, given what another method or ladder makes of it. */
  public static double allowanceFor(Uncertain own, Uncertain rival) {
    double apart = Math.abs(own.value() - rival.value());
    return rival.error() < RIVAL * own.error() && apart > 0 ? apart : 0;
  }

  CycleFunction function() {
    return method == Method.DETERMINANT_BY_LENGTH ? CycleFunction.DETERMINANT : CycleFunction.ZETA;
  }

  Kernel kernel() {
    return bar.byStability() ? Kernel.FLAT : Kernel.SHARP;
  }

  public boolean closed() {
    return input.closed();
  }

  public Method method() {
    return method;
  }

  /** The last of its cutoffs. */
  public Bounds cutoff() {
    return cutoffs.get(cutoffs.size() - 1);
  }

  /** Whether it is by length, and no word is pruned by surprise. */
  public boolean hasFiniteGrammar() {
    return bar.finiteGrammar();
  }

  /** See {@link Estimable#unresolved}. */
  public double unresolved() {
    if (Double.isNaN(unresolved)) {
      Estimable map = input.map();
      unresolved = map == null ? 0 : map.unresolved(cutoff());
    }
    return unresolved;
  }

  /** The zero of the weights exp(t·amount − s·clock)/|Λ|^exponent. */
  public TiltedZero zero(double exponent, NumberColumn clock, NumberColumn amount) {
    return new TiltedZero(
        input.cycles(), new Weight(function(), exponent), kernel(), cutoffs, clock, amount);
  }

  /**
   * The last of some values, one for each cutoff, with an error that is infinite if they diverge.
   *
   * @param slowTail whether long laminar runs, or steep steps, still have weight
   */
  public Uncertain limit(double[] values, boolean slowTail) {
    Uncertain limit = bar.tilted(slowTail, complete).of(values);
    return Uncertain.of(limit.value(), doubt * limit.error());
  }

  /** Whether its cutoffs leave out short cycles of a map whose slope has no bound. */
  public boolean dropsSteepSteps() {
    return steep;
  }

  /** The least unstable of its longest cycles, which stay longest beside any marginal one. */
  public int[] laminarCycles() {
    CycleColumns cycles = input.cycles();
    int[] within =
        IntStream.range(0, input.marginal().isEmpty() ? 0 : cycles.size())
            .filter(i -> cutoff().admits(cycles.period(i), cycles.logStability(i)))
            .toArray();
    int longest = IntStream.of(within).map(cycles::period).max().orElse(0);
    return IntStream.of(within).filter(i -> cycles.period(i) >= 0.8 * longest).limit(64).toArray();
  }
}

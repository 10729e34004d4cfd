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

/** One way to truncate the expansions of some cycles, with the rule for the error of its limit. */
public final class Ordering {
  /** So many cycles of a finite grammar often give every digit, and then no more need be summed. */
  private static final int QUICK = 3000;

  private final Evidence evidence;
  private final Method method;
  private final List<Bounds> cutoffs;
  private final ErrorBar bar;
  private final double unresolved;
  private final double doubt;
  private final boolean complete;
  private final boolean steep;

  private Ordering(
      Evidence evidence, Method method, List<Bounds> cutoffs, ErrorBar bar, double doubt) {
    this.doubt = doubt;
    this.evidence = evidence;
    this.method = method;
    this.cutoffs = cutoffs;
    this.bar = bar;
    Estimable map = evidence.map();
    complete = map != null && !map.ontoBranches().isEmpty();
    steep = bar.byStability() && map != null && Double.isInfinite(map.hiddenStretch());
    unresolved = map == null ? 0 : map.unresolved(cutoff());
  }

  /**
   * Those that these cycles allow, from the likeliest to be exact. Their bars are widened as much
   * as the check widened an estimate's.
   */
  public static List<Ordering> of(Evidence evidence, Limits estimate) {
    List<Ordering> all = new ArrayList<>();
    List<Bounds> lengths = evidence.range().lengths();
    if (TruncationSequence.applies(evidence, lengths)) {
      ErrorBar bar = new CycleStatistics(evidence).barByLength();
      List<Bounds> quick =
          lengths.stream().filter(each -> evidence.cycles().count(each) <= QUICK).toList();
      if (bar.finiteGrammar()
          && quick.size() < lengths.size()
          && quick.size() > lengths.size() / 2) {
        all.add(new Ordering(evidence, Method.DETERMINANT_BY_LENGTH, quick, bar, estimate.doubt));
      }
      all.add(new Ordering(evidence, Method.DETERMINANT_BY_LENGTH, lengths, bar, estimate.doubt));
      all.add(new Ordering(evidence, Method.ZETA_BY_LENGTH, lengths, bar, estimate.doubt));
    }
    List<Bounds> stabilities = evidence.range().stabilities();
    // Under a period bound, a stability only leaves out some of a finite grammar's cycles.
    boolean needless =
        !all.isEmpty() && all.get(0).hasFiniteGrammar() && evidence.range().knownLog() == 0;
    if (!needless && TruncationSequence.applies(evidence, stabilities)) {
      all.add(
          new Ordering(
              evidence,
              Method.ZETA_BY_STABILITY,
              stabilities,
              ErrorBar.byStability(evidence),
              estimate.doubt));
    }
    return all;
  }

  public boolean closed() {
    return evidence.closed();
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
    return unresolved;
  }

  /** The zero of the weights exp(t·amount − s·clock)/|Λ|^exponent. */
  public TiltedZero zero(double exponent, NumberColumn clock, NumberColumn amount) {
    boolean determinant = method == Method.DETERMINANT_BY_LENGTH;
    return new TiltedZero(
        evidence.cycles(),
        new Weight(determinant ? CycleFunction.DETERMINANT : CycleFunction.ZETA, exponent),
        bar.byStability() ? Kernel.FLAT : Kernel.SHARP,
        cutoffs,
        clock,
        amount);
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
    CycleColumns cycles = evidence.cycles();
    int[] within =
        IntStream.range(0, evidence.marginal().isEmpty() ? 0 : cycles.size())
            .filter(i -> cutoff().admits(cycles.period(i), cycles.logStability(i)))
            .toArray();
    int longest = IntStream.of(within).map(cycles::period).max().orElse(0);
    return IntStream.of(within).filter(i -> cycles.period(i) >= 0.8 * longest).limit(64).toArray();
  }
}

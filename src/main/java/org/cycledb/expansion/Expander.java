package org.cycledb.expansion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.InputException;

/** Turns cycles into {@link Expansion}s. */
public record Expander(CycleFunction function, Kernel kernel, Outputs outputs) {
  /** The zeta function at s = 0, which tends to 0 if nothing escapes and no cycle is missing. */
  public static double conservationSum(CycleColumns cycles, Bounds cutoff) {
    Terms terms = new Terms(cycles, Weight.ZETA, cycles.durations(), new NumberColumn[0], 0);
    return Truncation.sums(terms, List.of(cutoff), Kernel.SHARP)[0][Jet.VALUE];
  }

  /**
   * One result for each cutoff, in order. The cycles must be sorted.
   *
   * @param conserved whether to evaluate at s = 0, not at the leading zero
   */
  public List<Expansion> expand(
      CycleColumns cycles, List<Bounds> cutoffs, boolean conserved, Consumer<String> notes) {
    boolean timed = inspect(cycles, cutoffs);
    Quantities quantities = new Quantities(cycles, outputs);
    Terms terms =
        new Terms(cycles, new Weight(function, 1), cycles.durations(), quantities.columns, 0);
    double[][] atZero = Truncation.sums(terms, cutoffs, kernel);
    List<Expansion> results = new ArrayList<>();
    for (int i = 0; i < atZero.length; i++) {
      Bounds cutoff = cutoffs.get(i);
      Expansion result =
          new Expansion(cutoff, conserved, cycles.count(cutoff), atZero[i][Jet.VALUE]);
      LeadingZero.End end =
          conserved || !timed
              ? new LeadingZero.End(0, true)
              : LeadingZero.find(terms, cutoff, kernel);
      double[] jet =
          conserved || !timed
              ? atZero[i]
              : Truncation.sums(terms.at(end.s()), List.of(cutoff), kernel)[0];
      boolean twofold = Plausibility.isDouble(jet, cycles.durations().get(0));
      result.escapeRate =
          !conserved && timed && (end.found() || twofold) ? 0 - end.s() : Double.NaN;
      if (twofold) {
        result.flag(Caveat.DOUBLE_ZERO);
        notes.accept(
            "the leading zero is double at "
                + cutoff.describe()
                + ", as when the cycles belong to two separate attractors. Each has averages of its"
                + " own, so these are empty. Choose one's cycles with `where`.");
      } else if (!end.found()) {
        notes.accept(
            "no leading zero was found at "
                + cutoff.describe()
                + ", so the averages are empty. Try another cutoff, or `conserved` if nothing"
                + " escapes.");
      }
      if (twofold || !end.found()) {
        Arrays.fill(jet, Double.NaN);
      }
      quantities.read(jet, result);
      addDimensions(cycles, List.of(result));
      if (outputs.dimension() && Double.isNaN(result.dimension())) {
        notes.accept(
            "no leading zero was found for the dimension at "
                + cutoff.describe()
                + ". Try another cutoff.");
      }
      new Plausibility(cycles, notes).judge(result);
      results.add(result);
    }
    if (!timed) {
      notes.accept(
          "some cycles have neither a period nor a duration, so nothing per unit of time is"
              + " given.");
    }
    return results;
  }

  /**
   * The results at rising cutoffs, for the cost of two. The last is exact. The others are moved
   * from its zero to their own by a Taylor series, which is good where they are near it, and so
   * matter.
   */
  public List<Expansion> sequence(CycleColumns cycles, List<Bounds> cutoffs) {
    Bounds top = cutoffs.get(cutoffs.size() - 1);
    boolean timed = inspect(cycles, List.of(top));
    Quantities quantities = new Quantities(cycles, outputs);
    Terms terms =
        new Terms(cycles, new Weight(function, 1), cycles.durations(), quantities.columns, 0);
    LeadingZero.End end =
        !timed ? new LeadingZero.End(0, true) : LeadingZero.find(terms, top, kernel);
    double nudge = 1e-5 / cycles.durations().get(0);
    double[][] jets = Truncation.sums(terms.at(end.s()), cutoffs, kernel);
    double[][] nudged = !timed ? jets : Truncation.sums(terms.at(end.s() + nudge), cutoffs, kernel);
    List<Expansion> results = new ArrayList<>();
    for (int i = 0; i < jets.length; i++) {
      double[] jet = jets[i];
      Expansion result = new Expansion(cutoffs.get(i), false, 0, jet[Jet.VALUE]);
      if (Plausibility.isDouble(jet, cycles.durations().get(0))) {
        result.flag(Caveat.DOUBLE_ZERO);
      }
      double shift = end.found() ? shift(jet) : Double.NaN;
      result.escapeRate = 0 - (end.s() + shift);
      for (int j = 0; j < jet.length; j++) {
        jet[j] += shift / nudge * (nudged[i][j] - jet[j]);
      }
      quantities.read(jet, result);
      results.add(result);
    }
    addDimensions(cycles, results);
    return results;
  }

  /** From where a jet was taken to its zero, by Halley's step. */
  static double shift(double[] jet) {
    double newton = jet[Jet.VALUE] / jet[Jet.TIME];
    double bend = newton * jet[Jet.TIME_SQUARED] / jet[Jet.TIME] / 2;
    return Math.abs(bend) < 0.5 ? newton / (1 - bend) : newton;
  }

  /** For results at rising cutoffs, of which the last is exact. */
  private void addDimensions(CycleColumns cycles, List<Expansion> results) {
    if (outputs.dimension()) {
      solve(
          cycles,
          Quantities.stretches(cycles).orElseThrow(),
          results,
          (result, value) -> result.dimension = value);
      if (cycles.isPlanar()) {
        solve(
            cycles,
            Quantities.logMultipliers(cycles, 1, -1),
            results,
            (result, value) -> result.stableDimension = value);
      }
    }
  }

  private void solve(
      CycleColumns cycles,
      NumberColumn stretches,
      List<Expansion> results,
      ObjDoubleConsumer<Expansion> setter) {
    Terms terms = new Terms(cycles, new Weight(function, 0), stretches, new NumberColumn[0], 0);
    List<Bounds> cutoffs = results.stream().map(Expansion::cutoff).toList();
    int last = cutoffs.size() - 1;
    LeadingZero.End end = LeadingZero.find(terms, cutoffs.get(last), kernel);
    double[][] jets =
        last == 0 ? new double[0][] : Truncation.sums(terms.at(end.s()), cutoffs, kernel);
    for (int i = 0; i <= last; i++) {
      setter.accept(
          results.get(i),
          !end.found() ? Double.NaN : i == last ? end.s() : end.s() + shift(jets[i]));
    }
  }

  /** Refuses what the cycles cannot answer, and tells whether they all have a duration. */
  private boolean inspect(CycleColumns cycles, List<Bounds> cutoffs) {
    Bounds byPeriod = cutoffs.stream().filter(Bounds::limitsPeriod).findAny().orElse(Bounds.NONE);
    for (int i = 0; i < cycles.size() && byPeriod.limitsPeriod(); i++) {
      byPeriod.requireApplicable(cycles.period(i));
    }
    if (outputs.dimension() && Quantities.stretches(cycles).isEmpty()) {
      throw new InputException(
          "`dimension` is for systems with one expanding direction, or whose expanding multipliers"
              + " share one modulus, but these cycles have several. Leave the option out.");
    }
    for (Bounds cutoff : cutoffs) {
      if (cycles.count(cutoff) == 0) {
        throw new InputException(
            cutoff.describe()
                + " admits no cycle. Raise the bound, or widen `where` if you gave it.");
      }
    }
    return !cycles.durations().hasGaps();
  }
}

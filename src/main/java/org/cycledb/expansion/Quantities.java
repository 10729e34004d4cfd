package org.cycledb.expansion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.NumberColumn;

/**
 * What is averaged over some cycles, in the order of a {@link Jet}, and how the results are read.
 */
public final class Quantities {
  /** Logarithms this near are one: rounding parts a double eigenvalue by about its root. */
  private static final double ONE_MODULUS = 1e-7;

  /**
   * ln|Λ|, the translation, the observables, the sum of each pair of components, the spectrum and
   * the period.
   */
  final NumberColumn[] columns;

  private final int components;
  private final List<String> observables;
  private final int exponents;
  private final boolean reciprocal;
  private final Outputs outputs;

  Quantities(CycleColumns cycles, Outputs outputs) {
    this.outputs = outputs;
    observables = outputs.averages();
    components =
        cycles.quantities().size() - observables.size() - (outputs.correlation() != null ? 1 : 0);
    List<NumberColumn> all = new ArrayList<>(List.of(cycles.logStabilities()));
    all.addAll(cycles.quantities());
    // The variance of a sum gives the covariance.
    for (int row = 0; row < components; row++) {
      for (int column = row + 1; column < components; column++) {
        NumberColumn first = cycles.quantities().get(row);
        NumberColumn second = cycles.quantities().get(column);
        all.add(column(cycles, i -> first.get(i) + second.get(i)));
      }
    }
    reciprocal = cycles.allReciprocal();
    int shared = reciprocal ? 0 : cycles.sharedMultipliers();
    exponents = shared > 1 ? shared : 0;
    for (int rank = 0; rank < exponents; rank++) {
      all.add(logMultipliers(cycles, rank, 1));
    }
    if (outputs.freeTime()) {
      all.add(cycles.periods());
    }
    columns = all.toArray(NumberColumn[]::new);
  }

  /**
   * For each cycle, this factor times ln|m| of the multiplier with this rank, from the greatest.
   */
  public static NumberColumn logMultipliers(CycleColumns cycles, int rank, double factor) {
    return column(
        cycles,
        i -> {
          double[] multipliers = cycles.multipliers(i);
          double[] logs = new double[multipliers.length / 2];
          Arrays.setAll(logs, j -> multipliers[2 * j]);
          Arrays.sort(logs);
          return factor * logs[logs.length - 1 - rank];
        });
  }

  /**
   * For each cycle, ln|m| of an expanding multiplier; empty if those of some cycle differ in their
   * modulus.
   */
  public static Optional<NumberColumn> stretches(CycleColumns cycles) {
    if (cycles.sharedMultipliers() == 1 || cycles.allReciprocal()) {
      return Optional.of(cycles.logStabilities());
    }
    NumberColumn greatest = logMultipliers(cycles, 0, 1);
    NumberColumn mean = column(cycles, i -> cycles.logStability(i) / cycles.expandingDirections(i));
    return Optional.of(mean)
        .filter(
            unused ->
                IntStream.range(0, cycles.size())
                    .allMatch(
                        i ->
                            cycles.expandingDirections(i) == 1
                                || greatest.get(i) - mean.get(i) < ONE_MODULUS * mean.get(i)));
  }

  public static NumberColumn column(CycleColumns cycles, IntToDoubleFunction value) {
    return new NumberColumn(IntStream.range(0, cycles.size()).mapToDouble(value).toArray());
  }

  void read(double[] jet, Expansion result) {
    int quantity = 0;
    result.lyapunov = Moments.of(jet, quantity++).average().mean();
    for (int i = 0; i < components; i++) {
      result.translations.add(Moments.of(jet, quantity++).average());
    }
    for (String name : observables) {
      result.observables.put(name, Moments.of(jet, quantity++).average());
    }
    if (outputs.correlation() != null) {
      result.correlationDiffusion = Moments.of(jet, quantity++).average().mean() / 4;
    }
    for (int row = 0; row < components; row++) {
      for (int column = row + 1; column < components; column++) {
        double both = Moments.of(jet, quantity++).average().diffusion();
        result.crossDiffusion.put(
            List.of(row, column),
            (both - result.diffusion(row, row) - result.diffusion(column, column)) / 2);
      }
    }
    for (int i = 0; i < exponents; i++) {
      result.spectrum.add(Moments.of(jet, quantity++).average().mean());
    }
    if (reciprocal) {
      result.spectrum.addAll(List.of(result.lyapunov, -result.lyapunov));
    }
    if (outputs.freeTime()) {
      result.freeTime = 1 / Moments.of(jet, quantity).average().mean();
    }
  }
}

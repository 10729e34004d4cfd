package org.cycledb.collection;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Multiplier;
import org.jspecify.annotations.Nullable;

/**
 * Cycles as parallel arrays, which is how expansions read millions of them.
 *
 * <p>The quantities are whatever is to be averaged: the components of the translation, then the
 * chosen observables.
 */
public final class CycleColumns {
  /**
   * The bits of a cycle's flags: whether Λ is negative, and whether its multipliers are just Λ and
   * 1/Λ.
   */
  private static final byte NEGATIVE = 1;

  private static final byte RECIPROCAL = 2;

  private int size;

  /** Whether every cycle is known to have Λ as its one multiplier. */
  private boolean allPlain = true;

  /** How many of the first cycles are known to be in order. */
  private int sorted;

  private double[] logStabilities;
  private NumberColumn periods;
  private NumberColumn durations;
  byte[] flags;
  private final NumberColumn[] quantities;
  private double @Nullable [][] multipliers;

  /** Room for this many cycles. */
  public CycleColumns(int capacity, int quantityCount) {
    logStabilities = new double[capacity];
    periods = new NumberColumn(capacity);
    durations = new NumberColumn(capacity);
    flags = new byte[capacity];
    quantities = new NumberColumn[quantityCount];
    Arrays.setAll(quantities, unused -> new NumberColumn(capacity));
  }

  /** Appends a cycle that has one multiplier and at most one quantity. */
  public void add(
      double logStability, boolean isNegative, double period, double duration, double translation) {
    logStabilities[size] = logStability;
    flags[size] = (byte) (isNegative ? 1 : 0);
    periods.set(size, period);
    durations.set(size, duration);
    if (quantities.length > 0) {
      quantities[0].set(size, translation);
    }
    size++;
  }

  /** Appends one cycle of other such columns, which were unpacked. */
  public void add(CycleColumns other, int index) {
    add(other.logStability(index), false, other.period(index), other.durations.get(index), 0);
    flags[size - 1] = other.flags[index];
    allPlain &= other.allPlain;
    for (int i = 0; i < quantities.length; i++) {
      quantities[i].set(size - 1, other.quantities[i].get(index));
    }
  }

  void addMain(Cycle cycle) {
    boolean negative = cycle.stability() < 0;
    add(cycle.logStability(), negative, cycle.period(), cycle.duration(), cycle.translation());
  }

  /** Appends any cycle, keeping its translations and the observables at these positions. */
  public void add(Cycle cycle, int[] observables) {
    int index = size;
    addMain(cycle);
    int translations = quantities.length - observables.length;
    for (int i = 1; i < translations; i++) {
      quantities[i].set(index, cycle.moreTranslations()[i - 1]);
    }
    for (int i = 0; i < observables.length; i++) {
      quantities[translations + i].set(index, cycle.observables()[observables[i]]);
    }
    allPlain &= cycle.multipliers().isEmpty();
    if (isReciprocal(cycle)) {
      flags[index] |= RECIPROCAL;
    } else if (!cycle.multipliers().isEmpty()) {
      if (multipliers == null) {
        multipliers = new double[logStabilities.length][];
      }
      multipliers[index] = multipliers(cycle);
    }
  }

  /** A cycle's multipliers, or Λ if it has no others, as ln|m| and arg m by turns. */
  public static double[] multipliers(Cycle cycle) {
    return cycle.multipliers().isEmpty()
        ? new double[] {cycle.logStability(), cycle.stability() < 0 ? Math.PI : 0}
        : cycle.multipliers().stream()
            .flatMapToDouble(m -> DoubleStream.of(m.logModulus(), m.phase()))
            .toArray();
  }

  static boolean isReciprocal(Cycle cycle) {
    List<Multiplier> both = cycle.multipliers();
    double phase = cycle.stability() < 0 ? Math.PI : 0;
    return both.size() == 2
        && both.get(0).equals(new Multiplier(cycle.logStability(), phase))
        && both.get(1).equals(new Multiplier(-cycle.logStability(), phase));
  }

  /**
   * Counts in cycles whose columns were just filled, and which may be known to be in order, or to
   * have one multiplier each.
   */
  void grow(int count, boolean ordered, boolean plain) {
    allPlain &= plain;
    if (ordered && sorted == size && (size == 0 || compare(size - 1, size) <= 0)) {
      sorted += count;
    }
    size += count;
  }

  public int size() {
    return size;
  }

  public double logStability(int index) {
    return logStabilities[index];
  }

  public NumberColumn logStabilities() {
    return new NumberColumn(logStabilities);
  }

  /** The period of one cycle; 0 if unknown. */
  public int period(int index) {
    return (int) periods.get(index);
  }

  /** The periods; 0 where unknown. */
  public NumberColumn periods() {
    return periods;
  }

  /** The durations; NaN where unknown. */
  public NumberColumn durations() {
    return durations;
  }

  /** The quantities to average. */
  public List<NumberColumn> quantities() {
    return List.of(quantities);
  }

  public int quantityCount() {
    return quantities.length;
  }

  public double quantity(int which, int index) {
    return quantities[which].get(index);
  }

  /** The multipliers of one cycle, as ln|m| and arg m by turns. */
  public double[] multipliers(int index) {
    double[] known = multipliers == null ? null : multipliers[index];
    double log = logStabilities[index];
    double phase = reverses(index) ? Math.PI : 0;
    return known != null
        ? known
        : flags[index] < RECIPROCAL
            ? new double[] {log, phase}
            : new double[] {log, phase, -log, phase};
  }

  /** Whether the multipliers of each cycle are just Λ and 1/Λ. */
  public boolean allReciprocal() {
    return size > 0 && IntStream.range(0, size).allMatch(i -> flags[i] >= RECIPROCAL);
  }

  /** How many multipliers each cycle has; 0 if they differ in that. */
  public int sharedMultipliers() {
    int count = size == 0 ? 1 : multiplierCount(0);
    for (int i = 1; i < size && !allPlain; i++) {
      if (multiplierCount(i) != count) {
        return 0;
      }
    }
    return count;
  }

  /** Whether the cycles have one expanding and one contracting multiplier. */
  public boolean isPlanar() {
    return sharedMultipliers() == 2 && expandingDirections(0) == 1;
  }

  private int multiplierCount(int index) {
    double[] known = multipliers == null ? null : multipliers[index];
    return known != null ? known.length / 2 : flags[index] < RECIPROCAL ? 1 : 2;
  }

  /** How many of a cycle's multipliers expand. */
  public int expandingDirections(int index) {
    double[] all = multipliers(index);
    return (int) IntStream.range(0, all.length / 2).filter(i -> all[2 * i] > 0).count();
  }

  /** Whether a cycle's Λ is negative. */
  public boolean reverses(int index) {
    return (flags[index] & NEGATIVE) != 0;
  }

  /** How many of the cycles lie within the bounds. They must be sorted. */
  public int count(Bounds bounds) {
    int within = countUpTo(bounds.logLimit());
    return bounds.limitsPeriod()
        ? (int) IntStream.range(0, within).filter(i -> period(i) <= bounds.maxPeriod()).count()
        : within;
  }

  /** How many of the cycles have ln|Λ| up to this. They must be sorted. */
  public int countUpTo(double limit) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (logStabilities[middle] <= limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * Sorts by stability, breaking ties by the other numbers, so that no sum depends on the order in
   * which cycles were stored.
   */
  public void sort() {
    if (inOrder()) {
      return;
    }
    sorted = size;
    int[] order = IntStream.range(0, size).toArray();
    mergeSort(order, new int[size / 2 + 1], 0, size);
    double[] oldLogs = logStabilities;
    byte[] oldFlags = flags;
    logStabilities = new double[size];
    flags = new byte[size];
    for (int i = 0; i < size; i++) {
      logStabilities[i] = oldLogs[order[i]];
      flags[i] = oldFlags[order[i]];
    }
    periods = periods.reordered(order);
    durations = durations.reordered(order);
    Arrays.setAll(quantities, i -> quantities[i].reordered(order));
    double[][] oldMultipliers = multipliers;
    if (oldMultipliers != null) {
      multipliers = Arrays.stream(order).mapToObj(i -> oldMultipliers[i]).toArray(double[][]::new);
    }
  }

  boolean inOrder() {
    while (sorted < size && (sorted == 0 || compare(sorted - 1, sorted) <= 0)) {
      sorted++;
    }
    return sorted == size;
  }

  /**
   * The JDK sorts no primitive array by a comparator, and boxing would take five times the memory.
   */
  private void mergeSort(int[] order, int[] spare, int from, int to) {
    if (to - from < 2) {
      return;
    }
    int middle = (from + to) >>> 1;
    mergeSort(order, spare, from, middle);
    mergeSort(order, spare, middle, to);
    if (compare(order[middle - 1], order[middle]) <= 0) {
      return;
    }
    System.arraycopy(order, from, spare, 0, middle - from);
    int left = 0;
    int right = middle;
    for (int out = from; left < middle - from; out++) {
      order[out] =
          right < to && compare(order[right], spare[left]) < 0 ? order[right++] : spare[left++];
    }
  }

  private int compare(int first, int second) {
    if (logStabilities[first] != logStabilities[second]) {
      return logStabilities[first] < logStabilities[second] ? -1 : 1;
    }
    int order = Double.compare(periods.get(first), periods.get(second));
    for (int i = 0; order == 0 && i < quantities.length; i++) {
      order = Double.compare(quantities[i].get(first), quantities[i].get(second));
    }
    if (order == 0) {
      order = Double.compare(durations.get(first), durations.get(second));
    }
    return order == 0 ? Arrays.compare(multipliers(first), multipliers(second)) : order;
  }
}

package org.cycledb.expansion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cycledb.collection.CycleColumns;
import org.cycledb.cycle.Bounds;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.InputException;
import org.cycledb.output.Column;
import org.cycledb.output.ResultSink;
import org.cycledb.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The terms of an expansion at s = 0, one by one. An {@link Expander} sums the same without listing
 * them.
 */
public final class PseudoCycles {
  private static final int MOST = 5_000_000;
  private static final int MOST_FACTORS = 1000;
  private static final int MOST_REPEATS = 5000;
  private static final List<Column> COLUMNS =
      Stream.of("dataset parts period duration translation stability weight".split(" "))
          .map(Column::named)
          .toList();

  /** A pseudo-cycle: a shorter one, if any, times a cycle that is repeated. */
  private record Term(
      @Nullable Term head, Cycle cycle, int repeats, double log, int period, double weight) {}

  private final Weight weight;
  private final Bounds cutoff;
  private final double limit;

  /**
   * By period if that is bounded, and each in order of stability. A product takes its factors in
   * this order.
   */
  private final List<List<Cycle>> groups;

  private final Map<Cycle, double[]> factors = new HashMap<>();
  private final List<Term> terms = new ArrayList<>();

  /** Those of these cycles, which must lie within the cutoff. */
  public PseudoCycles(List<Cycle> cycles, CycleFunction function, Bounds cutoff) {
    if (cycles.isEmpty()) {
      throw new InputException(
          cutoff.describe()
              + " admits no cycle. Raise the bound, or widen `where` if you gave it.");
    }
    cycles.forEach(cycle -> cutoff.requireApplicable(cycle.period()));
    this.cutoff = cutoff;
    weight = new Weight(function, 1);
    limit = cutoff.logLimit();
    groups =
        List.copyOf(
            cycles.stream()
                .sorted(Comparator.comparingDouble(Cycle::logStability))
                .collect(Collectors.groupingBy(this::length, TreeMap::new, Collectors.toList()))
                .values());
  }

  private int length(Cycle cycle) {
    return cutoff.limitsPeriod() ? cycle.period() : 0;
  }

  /** Sends a row for each, in order of stability, with its parts named by a function. */
  public void print(String dataset, Kernel kernel, Function<Cycle, String> names, ResultSink sink) {
    extend(null, 0, 0, 0);
    terms.sort(Comparator.comparingDouble(Term::log));
    sink.describe(COLUMNS);
    if (kernel != Kernel.SHARP) {
      // The kernel softens the leading 1 too, which is the pseudo-cycle with no parts.
      sink.row(
          List.of(dataset, "", 0, 0.0, 0.0, 1.0, kernel.weight(1 / cutoff.maxStability()) - 1));
    }
    for (Term term : terms) {
      List<Cycle> parts = new ArrayList<>();
      for (Term part = term; part != null; part = part.head) {
        parts.addAll(0, Collections.nCopies(part.repeats, part.cycle));
      }
      parts.sort(Comparator.comparingDouble(Cycle::logStability));
      double softened =
          kernel == Kernel.SHARP ? 1 : kernel.weight(Math.exp(term.log) / cutoff.maxStability());
      sink.row(
          Arrays.<@Nullable Object>asList(
              dataset,
              parts.stream().map(names).collect(Collectors.joining(" ")),
              parts.stream().anyMatch(part -> part.period() == 0)
                  ? null
                  : parts.stream().mapToInt(Cycle::period).sum(),
              parts.stream().mapToDouble(Cycle::duration).sum(),
              parts.stream().mapToDouble(Cycle::translation).sum(),
              parts.stream()
                  .mapToDouble(Cycle::stability)
                  .reduce(1, (product, next) -> product * next),
              softened * term.weight + 0.0));
    }
    sink.finish();
  }

  /** Adds each product of a head and the cycles from a place in a group on. */
  private void extend(@Nullable Term head, int firstGroup, int from, int depth) {
    double log = head == null ? 0 : head.log;
    int period = head == null ? 0 : head.period;
    for (int group = firstGroup;
        group < groups.size()
            && period + (long) length(groups.get(group).get(0)) <= cutoff.maxPeriod();
        group++) {
      List<Cycle> cycles = groups.get(group);
      for (int i = group == firstGroup ? from : 0;
          i < cycles.size() && log + cycles.get(i).logStability() <= limit;
          i++) {
        for (Term term : products(head, cycles.get(i))) {
          if (terms.size() == MOST || depth == MOST_FACTORS) {
            throw tooMany();
          }
          terms.add(term);
          extend(term, group, i + 1, depth + 1);
        }
      }
    }
  }

  /** A head times each power of a cycle that stays within the cutoff. */
  private List<Term> products(@Nullable Term head, Cycle cycle) {
    double[] series =
        weight.function() == CycleFunction.ZETA
            ? weight.factor(new double[0], 1)
            : factors.computeIfAbsent(cycle, this::series);
    List<Term> products = new ArrayList<>();
    for (int repeats = 1; repeats < series.length; repeats++) {
      double log = (head == null ? 0 : head.log) + repeats * cycle.logStability();
      int period = (head == null ? 0 : head.period) + repeats * length(cycle);
      if (log > limit || period > cutoff.maxPeriod()) {
        break;
      }
      double size = series[repeats] * weight.size(cycle, repeats);
      products.add(
          new Term(head, cycle, repeats, log, period, head == null ? size : head.weight * size));
    }
    return products;
  }

  private double[] series(Cycle cycle) {
    double order =
        Math.min(limit / cycle.logStability(), (double) cutoff.maxPeriod() / length(cycle));
    if (order > MOST_REPEATS) {
      throw tooMany();
    }
    return weight.factor(CycleColumns.multipliers(cycle), Math.max(1, (int) order));
  }

  private InputException tooMany() {
    return InputException.of(
        "%s admits too many pseudo-cycles to list; the limit is %s. Lower the bound.",
        cutoff.describe(), Numbers.brief(MOST));
  }
}

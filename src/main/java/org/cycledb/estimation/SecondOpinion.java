package org.cycledb.estimation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Quantity;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;

/**
 * What a method that uses no cycles gives. Truncations can level off at a wrong value, and nothing
 * in the cycles shows it.
 *
 * @param method as the column {@code checked} names it
 * @param values each with a half-width that nearly always holds the truth
 */
public record SecondOpinion(String method, Map<Quantity, Uncertain> values) {
  /** A check whose half-width is more than this many times a bar cannot judge that bar. */
  private static final double BLIND = 3;

  /** No check is asked to see a miss below this share of a value. */
  private static final double ROUNDING = 1e-11;

  /**
   * The same with a flow's exponents numbered as its cycles' are, which have only so many. The
   * others are exactly 0, and a short run misses that by its ends alone.
   */
  public SecondOpinion withoutNeutral(int all, int stored) {
    if (all <= stored) {
      return this;
    }
    Map<Quantity, Uncertain> kept = new HashMap<>(values);
    List<Uncertain> spectrum = new ArrayList<>();
    IntStream.range(0, all)
        .forEach(
            i ->
                spectrum.add(
                    Objects.requireNonNullElse(kept.remove(Quantity.exponent(i)), Uncertain.NONE)));
    while (spectrum.size() > stored) {
      spectrum.remove(
          Collections.min(spectrum, Comparator.comparingDouble(each -> Math.abs(each.value()))));
    }
    IntStream.range(0, stored).forEach(i -> kept.put(Quantity.exponent(i), spectrum.get(i)));
    return new SecondOpinion(method, kept);
  }

  /**
   * Marks some limits as checked or as contradicted, and fits their bars to hold the truth. It
   * never changes a value.
   */
  public void judge(Limits limits, Consumer<String> notes) {

    List<Quantity> compared =
        limits.values.keySet().stream()
            .filter(quantity -> Double.isFinite(needed(limits, quantity)))
            .toList();
    List<Quantity> missed =
        compared.stream()
            .filter(
                quantity ->
                    apart(limits, quantity) > limits.get(quantity).error() + own(quantity).error())
            .toList();
    double factor =
        missed.stream()
            .mapToDouble(quantity -> needed(limits, quantity) / limits.get(quantity).error())
            .max()
            .orElse(1);
    Map<Quantity, Double> bars = new LinkedHashMap<>();
    limits.values.forEach(
        (quantity, value) -> {
          if (missed.contains(quantity) || value.error() > 0) {
            bars.put(
                quantity,
                missed.contains(quantity)
                    ? needed(limits, quantity)
                    : bar(limits, quantity, compared.contains(quantity), factor));
          }
        });
    if (!missed.isEmpty()) {
      limits.flag(Caveat.DISAGREES);
      limits.doubt = factor;
      String both =
          missed.stream()
              .map(
                  quantity ->
                      String.format(
                          "%s is %s by the cycles and %s by %s",
                          quantity, brief(limits.get(quantity)), brief(own(quantity)), method))
              .collect(Collectors.joining("; "));
      notes.accept(
          both
              + ". The bars are widened to hold that. Cycles that are longer, or missing, have much"
              + " of the weight, as near a window, a small hole or a rare jump. Find more, or"
              + " simulate it.");
    } else {
      confirm(limits, compared, bars, notes);
    }
    bars.forEach(limits::setBar);
    List<Quantity> lost =
        bars.keySet().stream()
            .filter(quantity -> Double.isNaN(limits.get(quantity).value()))
            .toList();
    if (!lost.isEmpty()) {
      notes.accept(
          "a bar that reaches the value by "
              + method
              + " would reach 0 too, so no "
              + Quantity.names(lost, " or ")
              + " is given.");
    }
  }

  /**
   * A row counts as checked only if every measured value was compared, and so sharply that its bar
   * holds the check's value with half of that one's own half-width.
   */
  private void confirm(
      Limits limits, List<Quantity> compared, Map<Quantity, Double> bars, Consumer<String> notes) {
    List<Quantity> unseen =
        limits.values.keySet().stream()
            .filter(quantity -> limits.get(quantity).error() > 0 && !compared.contains(quantity))
            .filter(quantity -> !quantity.equals(Quantity.MSD_EXPONENT))
            .toList();
    if (!unseen.isEmpty()) {
      notes.accept(
          method + " gives nothing to check " + Quantity.names(unseen, ", ") + " against.");
    } else if (compared.stream()
        .noneMatch(quantity -> own(quantity).error() < Math.abs(own(quantity).value()))) {
      notes.accept(method + " converges too slowly here to confirm a digit.");
    } else if (bars.entrySet().stream()
        .filter(bar -> compared.contains(bar.getKey()))
        .allMatch(
            bar ->
                likely(limits, bar.getKey())
                    <= bar.getValue() + ROUNDING * (1 + Math.abs(own(bar.getKey()).value())))) {
      limits.checked = method;
    }
  }

  /** The bar that the check alone would give a value. */
  private double likely(Limits limits, Quantity quantity) {
    return apart(limits, quantity) + own(quantity).error() / 2;
  }

  /**
   * The bar of a quantity that is not contradicted, when the worst of the others was too narrow by
   * a factor.
   */
  private double bar(Limits limits, Quantity quantity, boolean compared, double factor) {
    double bar = limits.get(quantity).error();
    if (!compared) {
      return factor * bar;
    }
    // What the check can see needs no allowance.
    double seen = limits.seen.getOrDefault(quantity, limits.get(quantity)).error();
    bar = Math.min(bar, Math.max(seen, 2 * needed(limits, quantity)));
    double likely = own(quantity).error() < BLIND * bar ? likely(limits, quantity) : 0;
    return Math.max(Math.max(bar, likely), Math.min(factor * bar, needed(limits, quantity)));
  }

  private Uncertain own(Quantity quantity) {
    return values.getOrDefault(quantity, Uncertain.NONE);
  }

  private double apart(Limits limits, Quantity quantity) {
    return Math.abs(limits.get(quantity).value() - own(quantity).value());
  }

  private double needed(Limits limits, Quantity quantity) {
    return apart(limits, quantity) + own(quantity).error();
  }

  private static String brief(Uncertain value) {
    int digits =
        (int) Math.max(2, Math.min(15, Math.log10(Math.abs(value.value()) / value.error()) + 2));
    return Numbers.rounded(value.value(), digits) + " ± " + Numbers.rounded(value.error(), 2);
  }
}

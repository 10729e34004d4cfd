package org.cycledb.estimation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cycledb.expansion.Caveat;
import org.cycledb.output.Uncertain;
import org.cycledb.support.Numbers;

/**
 * What a method that uses no cycles gives. Truncations can level off at a wrong value, and nothing
 * in the cycles shows it.
 *
 * @param method as the column {@code checked} names it
 * @param values by their columns, each with a half-width that nearly always holds the truth
 */
public record SecondOpinion(String method, Map<String, Uncertain> values) {
  /** A check whose half-width is more than this many times a bar cannot judge that bar. */
  private static final double BLIND = 3;

  /**
   * Marks some limits as checked or as contradicted, and fits their bars to hold the truth. It
   * never changes a value.
   */
  public void judge(Limits limits, Consumer<String> notes) {

    List<String> compared =
        limits.values.keySet().stream()
            .filter(column -> Double.isFinite(needed(limits, column)) && !isNeutral(limits, column))
            .toList();
    List<String> missed =
        compared.stream()
            .filter(
                column -> apart(limits, column) > limits.get(column).error() + own(column).error())
            .toList();
    double factor =
        missed.stream()
            .mapToDouble(column -> needed(limits, column) / limits.get(column).error())
            .max()
            .orElse(1);
    Map<String, Double> bars = new LinkedHashMap<>();
    limits.values.forEach(
        (column, value) -> {
          if (missed.contains(column) || value.error() > 0) {
            bars.put(
                column,
                missed.contains(column)
                    ? needed(limits, column)
                    : bar(limits, column, compared.contains(column), factor));
          }
        });
    if (!missed.isEmpty()) {
      limits.flag(Caveat.DISAGREES);
      limits.doubt = factor;
      String both =
          missed.stream()
              .map(
                  column ->
                      String.format(
                          "%s is %s by the cycles and %s by %s",
                          column, brief(limits.get(column)), brief(own(column)), method))
              .collect(Collectors.joining("; "));
      notes.accept(
          both
              + ". The bars are widened to hold that. Cycles that are longer, or missing, have much"
              + " of the weight, as near a window, a small hole or a rare jump. Find more, or"
              + " simulate it.");
    } else {
      confirm(limits, compared, notes);
    }
    bars.forEach(limits::setBar);
    List<String> lost =
        bars.keySet().stream().filter(column -> Double.isNaN(limits.get(column).value())).toList();
    if (!lost.isEmpty()) {
      notes.accept(
          "a bar that reaches the value by "
              + method
              + " would reach 0 too, so no "
              + String.join(" or ", lost)
              + " is given.");
    }
  }

  /** A row counts as checked only if every measured value was compared, and one was seen. */
  private void confirm(Limits limits, List<String> compared, Consumer<String> notes) {
    List<String> unseen =
        limits.values.keySet().stream()
            .filter(column -> limits.get(column).error() > 0 && !compared.contains(column))
            .filter(column -> !column.equals("msd_exponent"))
            .toList();
    if (!unseen.isEmpty()) {
      notes.accept(method + " gives nothing to check " + String.join(", ", unseen) + " against.");
    } else if (compared.stream()
        .anyMatch(column -> own(column).error() < Math.abs(own(column).value()))) {
      limits.checked = method;
    } else {
      notes.accept(method + " converges too slowly here to confirm a digit.");
    }
  }

  /** The exponent along a flow is exactly 0, and a short run misses that by its ends alone. */
  private static boolean isNeutral(Limits limits, String column) {
    return column.startsWith("lyapunov_") && limits.trivial.contains(column);
  }

  /**
   * The bar of a quantity that is not contradicted, when the worst of the others was too narrow by
   * a factor.
   */
  private double bar(Limits limits, String column, boolean compared, double factor) {
    double bar = limits.get(column).error();
    if (!compared) {
      return factor * bar;
    }
    // What the check can see needs no allowance.
    double seen = limits.seen.getOrDefault(column, limits.get(column)).error();
    bar = Math.min(bar, Math.max(seen, 2 * needed(limits, column)));
    double likely =
        own(column).error() < BLIND * bar ? apart(limits, column) + own(column).error() / 2 : 0;
    return Math.max(Math.max(bar, likely), Math.min(factor * bar, needed(limits, column)));
  }

  private Uncertain own(String column) {
    return values.getOrDefault(column, Uncertain.NONE);
  }

  private double apart(Limits limits, String column) {
    return Math.abs(limits.get(column).value() - own(column).value());
  }

  private double needed(Limits limits, String column) {
    return apart(limits, column) + own(column).error();
  }

  private static String brief(Uncertain value) {
    int digits =
        (int) Math.max(2, Math.min(15, Math.log10(Math.abs(value.value()) / value.error()) + 2));
    return Numbers.rounded(value.value(), digits) + " ± " + Numbers.rounded(value.error(), 2);
  }
}

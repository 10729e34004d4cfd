package org.cycledb.formula;

import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The places where some formulas have a kink, from abs, min or max. Between those each is smooth,
 * and is written out without them.
 */
public final class Kinks {
  private static final Set<Operator> KINKED = EnumSet.of(Operator.ABS, Operator.MIN, Operator.MAX);

  private final List<Formula.Operation> kinks;

  public Kinks(List<Formula> formulas) {
    kinks =
        formulas.stream()
            .flatMap(formula -> formula.operations(KINKED::contains).stream())
            .distinct()
            .toList();
  }

  public int size() {
    return kinks.size();
  }

  /**
   * For each kink a formula that changes sign there, and then the rate of each of those along a
   * flow with these rates.
   */
  public List<Formula> watched(List<Formula> rates) {
    List<Formula> heights =
        kinks.stream()
            .map(kink -> kink.operator == Operator.ABS ? kink.a : kink.a.minus(kink.b))
            .toList();
    Stream<Formula> changes =
        heights.stream()
            .map(
                height ->
                    IntStream.range(0, rates.size())
                        .mapToObj(i -> height.derivative(i).times(rates.get(i)))
                        .reduce(Formula.ZERO, Formula::plus));
    return Stream.concat(heights.stream(), changes).toList();
  }

  /** A formula as it is where just these of the watched ones are negative. */
  public Formula smooth(Formula formula, BitSet negative) {
    if (!(formula instanceof Formula.Operation operation) || !formula.piecewise()) {
      return formula;
    }
    Formula a = smooth(operation.a, negative);
    Formula b = smooth(operation.b, negative);
    boolean below = kinks.contains(operation) && negative.get(kinks.indexOf(operation));
    return switch (operation.operator) {
      case ABS -> below ? Formula.ZERO.minus(a) : a;
      case MIN -> below ? a : b;
      case MAX -> below ? b : a;
      default -> new Formula.Operation(operation.operator, a, b);
    };
  }
}

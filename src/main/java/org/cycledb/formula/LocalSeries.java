package org.cycledb.formula;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A formula near a point, on one side, as a sum of powers of the distance u. The powers need not be
 * whole, so it gives the order and the coefficients of a marginal fixed point exactly.
 */
public final class LocalSeries {
  private static final int MOST_TERMS = 40;
  private static final int TAYLOR_TERMS = 7;
  private static final double SAME_POWER = 1e-10;

  /** A sum this much smaller than its parts is rounding. */
  private static final double CANCELLED = 1e-12;

  /** Each power's coefficient. */
  private final NavigableMap<Double, Double> terms = new TreeMap<>();

  /** The power from which terms are missing; NaN if there is no such series, as for a logarithm. */
  private double unknownFrom;

  private LocalSeries(double unknownFrom) {
    this.unknownFrom = unknownFrom;
  }

  private static LocalSeries term(double power, double coefficient) {
    LocalSeries series =
        new LocalSeries(Double.isFinite(coefficient) ? Double.POSITIVE_INFINITY : Double.NaN);
    series.add(power, coefficient);
    return series;
  }

  /**
   * How much further from a point f takes x = point + side·u: side·(f(x) − x). Empty if no power
   * leads.
   */
  public static Optional<LocalSeries> excess(Formula map, double point, int side) {
    LocalSeries x = term(0, point).plus(term(1, side));
    LocalSeries excess = of(map, x).plus(x.times(term(0, -1))).times(term(0, side));
    return Optional.of(excess).filter(series -> series.leadingPower() < series.unknownFrom);
  }

  /**
   * The power with which a formula leaves its value at a point, on one side; NaN if it has none.
   */
  public static double leavingPower(Formula formula, double point, int side) {
    LocalSeries series = of(formula, term(0, point).plus(term(1, side)));
    Double power = series.terms.higherKey(SAME_POWER);
    return power != null && power < series.unknownFrom ? power : Double.NaN;
  }

  /** The least power. */
  public double leadingPower() {
    return terms.isEmpty() ? unknownFrom : terms.firstKey();
  }

  /** Its coefficient. */
  public double leadingCoefficient() {
    return terms.isEmpty() ? 0 : terms.firstEntry().getValue();
  }

  /** The sum at u, or with 1 its derivative. */
  public double value(double u, int derivative) {
    double sum = 0;
    for (Map.Entry<Double, Double> term : terms.entrySet()) {
      sum +=
          term.getValue()
              * (derivative == 0 ? 1 : term.getKey())
              * Math.pow(u, term.getKey() - derivative);
    }
    return sum;
  }

  private static LocalSeries of(Formula formula, LocalSeries x) {
    if (!(formula instanceof Formula.Operation operation)) {
      return formula instanceof Formula.Variable ? x : term(0, formula.value());
    }
    LocalSeries a = of(operation.a, x);
    LocalSeries b = of(operation.b, x);
    LocalSeries difference = a.plus(b.times(term(0, -1)));
    double sign = Math.signum(a.leadingCoefficient());
    return switch (operation.operator) {
      case ADD -> a.plus(b);
      case SUBTRACT -> difference;
      case MULTIPLY -> a.times(b);
      case DIVIDE -> a.times(b.power(-1));
      case POW ->
          operation.b instanceof Formula.Constant
              ? a.power(operation.b.value())
              : a.inside(Operator.LOG).times(b).inside(Operator.EXP);
      case SQRT -> a.power(0.5);
      case CBRT -> a.times(term(0, sign)).power(1.0 / 3).times(term(0, sign));
      case ABS -> a.times(term(0, sign));
      case MIN -> difference.leadingCoefficient() < 0 ? a : b;
      case MAX -> difference.leadingCoefficient() < 0 ? b : a;
      default -> a.inside(operation.operator);
    };
  }

  private void add(double power, double coefficient) {
    Double near = terms.ceilingKey(power - SAME_POWER);
    double key = near != null && near <= power + SAME_POWER ? near : power;
    double old = terms.getOrDefault(key, 0.0);
    terms.put(key, old + coefficient);
    if (!(Math.abs(old + coefficient) > CANCELLED * Math.abs(old))
        || !(key < unknownFrom - SAME_POWER)) {
      terms.remove(key);
    } else if (terms.size() > MOST_TERMS) {
      unknownFrom = terms.pollLastEntry().getKey();
    }
  }

  private LocalSeries plus(LocalSeries other) {
    LocalSeries sum = new LocalSeries(Math.min(unknownFrom, other.unknownFrom));
    terms.forEach(sum::add);
    other.terms.forEach(sum::add);
    return sum;
  }

  private LocalSeries times(LocalSeries other) {
    LocalSeries product =
        new LocalSeries(
            Math.min(unknownFrom + other.leadingPower(), other.unknownFrom + leadingPower()));
    terms.forEach(
        (power, coefficient) ->
            other.terms.forEach(
                (otherPower, otherCoefficient) ->
                    product.add(power + otherPower, coefficient * otherCoefficient)));
    return product;
  }

  /** (c·uᵏ)ᵉ times the binomial series of the rest. */
  private LocalSeries power(double exponent) {
    if (terms.isEmpty()) {
      return new LocalSeries(exponent > 0 ? unknownFrom * exponent : Double.NaN);
    }
    LocalSeries relative = times(term(-leadingPower(), 1 / leadingCoefficient()));
    return relative
        .taylor(Formula.variable(0).power(Formula.constant(exponent)), 1)
        .times(term(leadingPower() * exponent, Math.pow(leadingCoefficient(), exponent)));
  }

  private LocalSeries inside(Operator function) {
    return taylor(
        Formula.call(function, Formula.variable(0)),
        leadingPower() > SAME_POWER ? 0 : leadingCoefficient());
  }

  /** A smooth function of this series, which tends to the centre. */
  private LocalSeries taylor(Formula function, double centre) {
    LocalSeries step = plus(term(0, -centre));
    LocalSeries sum =
        new LocalSeries(step.leadingPower() > 0 ? TAYLOR_TERMS * step.leadingPower() : Double.NaN);
    LocalSeries power = term(0, 1);
    Formula derivative = function;
    for (int order = 0; order < TAYLOR_TERMS; order++) {
      double value = derivative.value(centre);
      // The sine of π is 0.
      sum = sum.plus(power.times(term(0, Math.abs(value) < 1e-14 * Math.abs(centre) ? 0 : value)));
      power = power.times(step).times(term(0, 1.0 / (order + 1)));
      derivative = order + 1 < TAYLOR_TERMS ? derivative.derivative(0) : derivative;
    }
    return sum;
  }
}

package org.cycledb.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.cycledb.cycle.InputException;

/** A function of some variables, with its parameters already put in. */
public abstract class Formula {
  static final Formula ZERO = constant(0);
  static final Formula ONE = constant(1);

  private Formula() {}

  /**
   * Reads a formula; an {@link InputException} gives the position of a fault.
   *
   * @param where what the formula is, for that message
   */
  public static Formula parse(
      String text, List<String> variables, Map<String, Double> parameters, String where) {
    return parse(text, variables, parameters, Map.of(), where);
  }

  /** The same for a text that may also use some named formulas, each made when it is first used. */
  public static Formula parse(
      String text,
      List<String> variables,
      Map<String, Double> parameters,
      Map<String, Supplier<Formula>> definitions,
      String where) {
    return new FormulaParser(text, variables, parameters, definitions, where).parse();
  }

  /** The same function of other formulas, one for each of its variables. */
  public final Formula of(List<Formula> arguments) {
    if (this instanceof Operation operation) {
      return combine(operation.operator, operation.a.of(arguments), operation.b.of(arguments));
    }
    return this instanceof Variable variable ? arguments.get(variable.index) : this;
  }

  public final double value(double... point) {
    return valueBeside(point, point);
  }

  /**
   * The value at a point, approached from the side of another. That decides the derivative at a
   * kink.
   */
  public abstract double valueBeside(double[] point, double[] side);

  /** An interval that holds all the values of a formula in one variable. */
  public abstract Interval enclose(Interval x);

  /** The exact derivative by the variable at this position. */
  public abstract Formula derivative(int variable);

  /** Whether it uses {@code floor}, {@code mod} or {@code sign} on a variable. */
  public final boolean jumps() {
    return !operations(Operator::jumps).isEmpty();
  }

  /** Whether it jumps, or has a kink. */
  public final boolean piecewise() {
    return jumps()
        || !operations(EnumSet.of(Operator.ABS, Operator.MIN, Operator.MAX)::contains).isEmpty();
  }

  /**
   * Whether it takes a root, a power that is not whole or an arcsine or arccosine, any of which can
   * hide a kink.
   */
  public final boolean hasRoot() {
    return operations(
            EnumSet.of(Operator.SQRT, Operator.CBRT, Operator.POW, Operator.ASIN, Operator.ACOS)
                ::contains)
        .stream()
        .anyMatch(
            each ->
                each.operator != Operator.POW
                    || !(each.b instanceof Constant
                        && each.b.value() == Math.rint(each.b.value())));
  }

  /** How many operations one evaluation takes. */
  public long size() {
    return 0;
  }

  /** About how far rounding moves the value at a point. */
  public double rounding(double[] point) {
    return 0;
  }

  /** As machine code, for a formula in one variable. At a kink it takes either side. */
  public final DoubleUnaryOperator compile() {
    return Compiler.function(this);
  }

  /** 1 where it is not negative, and elsewhere 0, also where it has no value. */
  public final Formula atLeastZero() {
    return call(Operator.STEP, this);
  }

  /** The formula less a number. */
  public final Formula less(double number) {
    return minus(constant(number));
  }

  /**
   * A formula that takes another round a circle: mod(lift − low, length) + low.
   *
   * @param low where the circle is cut open
   */
  public record Wrap(Formula lift, double low, double length) {}

  /** Its parts, if it is {@code mod(…, c)} at its top, with or without a number added. */
  public Optional<Wrap> asWrap() {
    return Optional.empty();
  }

  /** Its operations of the chosen kinds, each once, and the inner before the outer. */
  final List<Operation> operations(Predicate<Operator> chosen) {
    List<Operation> found = new ArrayList<>();
    collect(chosen, Collections.newSetFromMap(new IdentityHashMap<>()), found);
    return found;
  }

  void collect(Predicate<Operator> chosen, Set<Formula> seen, List<Operation> found) {}

  /** Whether another is written in the same way. */
  final boolean sameAs(Formula other) {
    if (this instanceof Operation one && other instanceof Operation two) {
      return equals(other)
          || (one.operator == two.operator
              && size() == other.size()
              && one.a.sameAs(two.a)
              && one.b.sameAs(two.b));
    } else if (this instanceof Variable one && other instanceof Variable two) {
      return one.index == two.index;
    }
    return this instanceof Constant && other.is(value());
  }

  /** With something else in the place of each part that the test picks. */
  Formula replace(Predicate<Formula> picked, Formula other) {
    return picked.test(this) ? other : this;
  }

  public static Formula constant(double value) {
    return new Constant(value);
  }

  public static Formula variable(int index) {
    return new Variable(index);
  }

  static Formula call(Operator operator, Formula argument) {
    return combine(operator, argument, ZERO);
  }

  /** Folds constants, and drops the zeros and ones with which derivatives are strewn. */
  static Formula combine(Operator operator, Formula a, Formula b) {
    if (a instanceof Constant && b instanceof Constant) {
      return constant(operator.apply(a.value(), b.value()));
    }
    boolean product = operator == Operator.MULTIPLY;
    if ((product && b.is(0)) || ((product || operator == Operator.DIVIDE) && a.is(0))) {
      return ZERO;
    }
    if ((product && a.is(1)) || (operator == Operator.ADD && a.is(0))) {
      return b;
    }
    boolean sum = operator == Operator.ADD || operator == Operator.SUBTRACT;
    return ((product || operator == Operator.POW) && b.is(1)) || (sum && b.is(0))
        ? a
        : new Operation(operator, a, b);
  }

  private boolean is(double number) {
    return this instanceof Constant && value() == number;
  }

  public final Formula plus(Formula other) {
    return combine(Operator.ADD, this, other);
  }

  public final Formula minus(Formula other) {
    return combine(Operator.SUBTRACT, this, other);
  }

  public final Formula times(Formula other) {
    return combine(Operator.MULTIPLY, this, other);
  }

  final Formula over(Formula other) {
    return combine(Operator.DIVIDE, this, other);
  }

  final Formula power(Formula other) {
    return combine(Operator.POW, this, other);
  }

  static final class Constant extends Formula {
    private final double value;

    Constant(double value) {
      this.value = value;
    }

    @Override
    public double valueBeside(double[] point, double[] side) {
      return value;
    }

    @Override
    public Interval enclose(Interval x) {
      return Interval.of(value, value);
    }

    @Override
    public Formula derivative(int variable) {
      return ZERO;
    }
  }

  static final class Variable extends Formula {
    final int index;

    Variable(int index) {
      this.index = index;
    }

    @Override
    public double valueBeside(double[] point, double[] side) {
      return point[index];
    }

    @Override
    public Interval enclose(Interval x) {
      return x;
    }

    @Override
    public Formula derivative(int variable) {
      return variable == index ? ONE : ZERO;
    }
  }

  static final class Operation extends Formula {
    final Operator operator;
    final Formula a;
    final Formula b;
    private final long size;

    Operation(Operator operator, Formula a, Formula b) {
      this.operator = operator;
      this.a = a;
      this.b = b;
      size = Math.min(Integer.MAX_VALUE, 1 + a.size() + b.size());
    }

    @Override
    public double valueBeside(double[] point, double[] side) {
      return operator.apply(
          a.valueBeside(operator == Operator.STEP ? side : point, side),
          b.valueBeside(point, side));
    }

    @Override
    public Interval enclose(Interval x) {
      return operator.enclose(a.enclose(x), b.enclose(x));
    }

    @Override
    public long size() {
      return size;
    }

    /** Its own rounding, and what it makes of its arguments', which jumps are taken to pass on. */
    @Override
    public double rounding(double[] point) {
      double first = a.value(point);
      double second = b.value(point);
      double value = operator.apply(first, second);
      double firstError = a.rounding(point);
      double secondError = b.rounding(point);
      if (operator.jumps()) {
        return operator == Operator.MOD ? firstError + Math.ulp(first) : 0;
      }
      return Math.ulp(value)
          + Math.abs(operator.apply(first + firstError, second) - value)
          + Math.abs(operator.apply(first, second + secondError) - value);
    }

    @Override
    public Optional<Wrap> asWrap() {
      if (operator == Operator.MOD && b instanceof Constant && b.value() > 0) {
        return Optional.of(new Wrap(a, 0, b.value()));
      }
      boolean sum = operator == Operator.ADD;
      Formula number = sum && a instanceof Constant ? a : b;
      if (!(number instanceof Constant && (sum || operator == Operator.SUBTRACT))) {
        return Optional.empty();
      }
      double shift = sum ? number.value() : -number.value();
      return (a instanceof Constant ? b : a)
          .asWrap()
          .map(inner -> new Wrap(inner.lift().less(-shift), inner.low() + shift, inner.length()));
    }

    @Override
    void collect(Predicate<Operator> chosen, Set<Formula> seen, List<Operation> found) {
      if (seen.add(this)) {
        a.collect(chosen, seen, found);
        b.collect(chosen, seen, found);
        if (chosen.test(operator)) {
          found.add(this);
        }
      }
    }

    @Override
    Formula replace(Predicate<Formula> picked, Formula other) {
      return picked.test(this)
          ? other
          : combine(operator, a.replace(picked, other), b.replace(picked, other));
    }

    @Override
    public Formula derivative(int variable) {
      Formula da = a.derivative(variable);
      Formula db = b.derivative(variable);
      Formula two = constant(2);
      return switch (operator) {
        case ADD -> da.plus(db);
        case SUBTRACT -> da.minus(db);
        case MULTIPLY -> da.times(b).plus(a.times(db));
        case DIVIDE -> da.over(b).minus(a.times(db).over(b.power(two)));
        case POW ->
            b.times(a.power(b.minus(ONE))).times(da).plus(times(call(Operator.LOG, a)).times(db));
        case MIN, MAX -> {
          Formula first = call(Operator.STEP, operator == Operator.MAX ? a.minus(b) : b.minus(a));
          yield da.times(first).plus(db.times(ONE.minus(first)));
        }
        case MOD -> da.minus(db.times(call(Operator.FLOOR, a.over(b))));
        case STEP, SIGN, FLOOR -> ZERO;
        case ABS -> da.times(two.times(call(Operator.STEP, a)).minus(ONE));
        case SQRT -> da.times(constant(0.5).over(this));
        case CBRT -> da.times(constant(1.0 / 3).over(power(two)));
        case EXP -> da.times(this);
        case LOG, LOG2, LOG10 -> da.times(constant(operator.apply(Math.E, 0))).over(a);
        case SIN -> da.times(call(Operator.COS, a));
        case COS -> ZERO.minus(da.times(call(Operator.SIN, a)));
        case TAN -> da.times(ONE.plus(power(two)));
        case ASIN, ACOS ->
            da.times(
                constant(operator == Operator.ASIN ? 1 : -1)
                    .over(call(Operator.SQRT, ONE.minus(a.power(two)))));
        case ATAN -> da.over(ONE.plus(a.power(two)));
        case SINH -> da.times(call(Operator.COSH, a));
        case COSH -> da.times(call(Operator.SINH, a));
        case TANH -> da.over(call(Operator.COSH, a).power(two));
      };
    }
  }
}

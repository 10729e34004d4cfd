package org.cycledb.formula;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Formulas as a list of operations on power series, in which each shared part stands once. */
final class Tape {
  /** The first of these are the variables. */
  final List<Node> nodes = new ArrayList<>();

  /** Whether only the terms of degree 0 are wanted, as for a map. */
  final boolean valuesOnly;

  private final Map<Node, Integer> shared = new HashMap<>();
  private final IdentityHashMap<Formula, Integer> placed = new IdentityHashMap<>();

  enum Step {
    VARIABLE,
    CONSTANT,
    ADD,
    SUBTRACT,
    SCALE,
    MULTIPLY,
    DIVIDE,
    /** A function of a whose further terms are 0, as is the side of a kink all through a step. */
    LEVEL,
    /** Its value is that of the level `number`, and its b is its derivative at a. */
    FUNCTION,
    /** Gives the variable b its next term, or its next value, from a. */
    INTEGRATE
  }

  /** One operation, on the nodes at the places a and b. */
  record Node(Step step, int a, int b, double number, Operator function) {
    /** Whether a term needs all the earlier ones. */
    boolean convolves() {
      return step == Step.MULTIPLY || step == Step.DIVIDE || step == Step.FUNCTION;
    }

    IntStream arguments() {
      return switch (step) {
        case VARIABLE, CONSTANT -> IntStream.empty();
        case SCALE -> IntStream.of(a);
        case FUNCTION -> IntStream.of(a, b, (int) number);
        default -> IntStream.of(a, b);
      };
    }
  }

  Tape(int variables, boolean valuesOnly) {
    this.valuesOnly = valuesOnly;
    nodes.addAll(Collections.nCopies(variables, new Node(Step.VARIABLE, 0, 0, 0, Operator.ADD)));
  }

  /** The nodes that change sign at a kink. */
  int[] kinks() {
    return nodes.stream()
        .filter(node -> node.function == Operator.STEP)
        .mapToInt(Node::a)
        .distinct()
        .toArray();
  }

  int place(Formula formula) {
    Integer known = placed.get(formula);
    if (known == null) {
      known =
          formula instanceof Formula.Variable variable
              ? variable.index
              : formula instanceof Formula.Operation operation
                  ? place(operation)
                  : node(Step.CONSTANT, 0, 0, formula.value());
      placed.put(formula, known);
    }
    return known;
  }

  private int place(Formula.Operation operation) {
    Formula a = operation.a;
    Formula b = operation.b;
    return switch (operation.operator) {
      case ADD -> node(Step.ADD, place(a), place(b), 0);
      case SUBTRACT -> node(Step.SUBTRACT, place(a), place(b), 0);
      case MULTIPLY -> product(operation);
      case DIVIDE -> node(Step.DIVIDE, place(a), place(b), 0);
      case STEP -> level(operation);
      case SIGN -> place(a.atLeastZero().minus(Formula.ZERO.minus(a).atLeastZero()));
      case FLOOR -> place(floor(a));
      case MOD -> place(a.minus(b.times(floor(a.over(b)))));
      case ABS, MIN, MAX -> valuesOnly ? level(operation) : place(sided(operation));
      case POW -> power(operation);
      default ->
          function(
              operation,
              () ->
                  Formula.call(operation.operator, Formula.variable(0))
                      .derivative(0)
                      .replace(Formula.Variable.class::isInstance, a));
    };
  }

  private static Formula floor(Formula argument) {
    Formula rounder = Formula.constant(LaneFunctions.ROUNDER);
    Formula nearest = argument.plus(rounder).minus(rounder);
    return nearest.minus(Formula.ONE).plus(argument.minus(nearest).atLeastZero());
  }

  /** A kink, as the smooth piece on whichever side a step starts. */
  private static Formula sided(Formula.Operation kink) {
    if (kink.operator == Operator.ABS) {
      return kink.a.times(Formula.constant(2).times(kink.a.atLeastZero()).minus(Formula.ONE));
    }
    Formula first =
        (kink.operator == Operator.MAX ? kink.a.minus(kink.b) : kink.b.minus(kink.a)).atLeastZero();
    return kink.a.times(first).plus(kink.b.times(Formula.ONE.minus(first)));
  }

  private int product(Formula.Operation operation) {
    Formula a = operation.a;
    Formula b = operation.b;
    if (a instanceof Formula.Constant) {
      return node(Step.SCALE, place(b), 0, a.value());
    } else if (b instanceof Formula.Constant) {
      return node(Step.SCALE, place(a), 0, b.value());
    }
    // The slope of a root is infinite on the flat side of a kink, where the product must be 0.
    return valuesOnly && operation.hasRoot() && operation.piecewise()
        ? level(operation)
        : node(Step.MULTIPLY, Math.min(place(a), place(b)), Math.max(place(a), place(b)), 0);
  }

  private int power(Formula.Operation power) {
    Formula base = power.a;
    if (!(power.b instanceof Formula.Constant)) {
      return valuesOnly
          ? level(power)
          : place(Formula.call(Operator.EXP, power.b.times(Formula.call(Operator.LOG, base))));
    }
    double exponent = power.b.value();
    return exponent % 1 != 0 || Math.abs(exponent) > 64
        ? function(power, () -> power.b.times(power).over(base))
        : power(base, (int) exponent);
  }

  /** Whole powers are products, which hold where the base is 0. */
  private int power(Formula base, int exponent) {
    if (exponent == 0 || exponent == 1) {
      return place(exponent == 0 ? Formula.ONE : base);
    }
    return exponent < 0
        ? node(Step.DIVIDE, place(Formula.ONE), power(base, -exponent), 0)
        : node(Step.MULTIPLY, power(base, exponent / 2), power(base, (exponent + 1) / 2), 0);
  }

  private int level(Formula.Operation operation) {
    return add(new Node(Step.LEVEL, place(operation.a), place(operation.b), 0, operation.operator));
  }

  /** A term of y needs only earlier terms of its derivative, so that may itself use y. */
  private int function(Formula.Operation operation, Supplier<Formula> derivative) {
    int value = level(operation);
    if (valuesOnly) {
      return value;
    }
    Node key = new Node(Step.FUNCTION, place(operation.a), 0, value, operation.operator);
    Integer known = shared.get(key);
    if (known == null) {
      known = add(key);
      nodes.set(
          known,
          new Node(Step.FUNCTION, key.a, place(derivative.get()), value, operation.operator));
    }
    return known;
  }

  int node(Step step, int a, int b, double number) {
    return add(new Node(step, a, b, number, Operator.ADD));
  }

  private int add(Node wanted) {
    return shared.computeIfAbsent(
        wanted,
        node -> {
          nodes.add(node);
          return nodes.size() - 1;
        });
  }
}

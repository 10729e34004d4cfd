package org.cycledb.formula;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;

/**
 * Recursive descent over {@code + - * / ^}, calls and parentheses. A power binds tighter than a
 * sign, and groups to the right.
 */
final class FormulaParser {
  private static final int DEEPEST = 50;
  private static final int LONGEST = 2000;
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*");
  private static final Map<String, Double> CONSTANTS =
      Map.of("pi", Math.PI, "π", Math.PI, "e", Math.E);
  private static final Map<String, Operator> FUNCTIONS =
      new TreeMap<>(
          Map.of(
              "ln",
              Operator.LOG,
              "arcsin",
              Operator.ASIN,
              "arccos",
              Operator.ACOS,
              "arctan",
              Operator.ATAN));

  static {
    for (Operator operator : Operator.values()) {
      if (operator.arity > 0) {
        FUNCTIONS.put(operator.name().toLowerCase(Locale.ROOT), operator);
      }
    }
  }

  private final String text;
  private final List<String> variables;
  private final Map<String, Double> parameters;
  private final Map<String, Supplier<Formula>> definitions;
  private final String where;
  private int at;
  private int depth;

  FormulaParser(
      String text,
      List<String> variables,
      Map<String, Double> parameters,
      Map<String, Supplier<Formula>> definitions,
      String where) {
    this.definitions = definitions;
    this.text = Numbers.plainMinus(text).replace('×', '*').replace('·', '*').replace('\u00A0', ' ');
    this.variables = variables;
    this.parameters = parameters;
    this.where = where;
  }

  Formula parse() {
    Formula formula = sum();
    if (formula.size() > 5L * LONGEST) {
      throw fault("with its definitions written out, it has over " + 5 * LONGEST + " operations");
    }
    if (at < text.length()) {
      throw fault(
          text.charAt(at) == ')'
              ? "this ')' closes nothing"
              : "an operator is missing here, such as * for a product");
    }
    return formula;
  }

  private Formula sum() {
    Formula sum = product();
    while (true) {
      if (take("+")) {
        sum = sum.plus(product());
      } else if (take("-")) {
        sum = sum.minus(product());
      } else {
        return sum;
      }
    }
  }

  private Formula product() {
    Formula product = signed();
    while (true) {
      if (take("*")) {
        product = product.times(signed());
      } else if (take("/")) {
        product = product.over(signed());
      } else {
        return product;
      }
    }
  }

  private Formula signed() {
    if (++depth > DEEPEST || at > LONGEST) {
      throw fault(
          depth > DEEPEST
              ? "the nesting is deeper than the limit of " + DEEPEST
              : "the formula is longer than the limit of " + LONGEST + " characters");
    }
    Formula result;
    if (take("-")) {
      result = Formula.constant(-1).times(signed());
    } else if (take("+")) {
      result = signed();
    } else {
      Formula base = atom();
      result = take("^") || take("**") ? base.power(signed()) : base;
    }
    depth--;
    return result;
  }

  private Formula atom() {
    if (take("(")) {
      Formula inner = sum();
      expect(")");
      return inner;
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt()) {
      at = number.end();
      return Formula.constant(Double.parseDouble(number.group()));
    }
    Matcher name = NAME.matcher(text).region(at, text.length());
    if (!name.lookingAt()) {
      throw fault("a number, a name or '(' is missing here");
    }
    return named(name.group());
  }

  private Formula named(String name) {
    Supplier<Formula> defined = definitions.get(name);
    if (defined != null) {
      at += name.length();
      return defined.get();
    }
    Double value = parameters.getOrDefault(name, CONSTANTS.get(name));
    Operator function = FUNCTIONS.get(name);
    if (variables.contains(name) || value != null) {
      at += name.length();
      return value == null || variables.contains(name)
          ? Formula.variable(variables.indexOf(name))
          : Formula.constant(value);
    }
    if (function == null) {
      boolean called = text.substring(at + name.length()).stripLeading().startsWith("(");
      Collection<String> known =
          called
              ? FUNCTIONS.keySet()
              : Stream.of(variables, parameters.keySet(), definitions.keySet(), List.of("pi", "e"))
                  .flatMap(Collection::stream)
                  .toList();
      throw InputException.of(
          "%sthere is no %s%s. %s",
          place(),
          called ? "function " : "variable or parameter ",
          Text.quote(name),
          Text.suggest(name, known));
    }
    at += name.length();
    expect("(");
    Formula first = sum();
    if (function.arity == 2) {
      expect(",");
    }
    Formula second = function.arity == 2 ? sum() : Formula.ZERO;
    expect(")");
    return Formula.combine(function, first, second);
  }

  private boolean take(String token) {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    boolean found = text.startsWith(token, at);
    at += found ? token.length() : 0;
    return found;
  }

  private void expect(String token) {
    if (!take(token)) {
      throw fault("'" + token + "' is missing here");
    }
  }

  private InputException fault(String problem) {
    return new InputException(place() + problem + ".");
  }

  private String place() {
    int mark = Math.min(at, text.length());
    return String.format(
        "%s, position %s, at the mark in %s: ",
        where,
        mark + 1,
        Text.quote(text.substring(Math.max(0, mark - 40), mark) + "[*]" + text.substring(mark)));
  }
}

package org.cycledb.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.cycledb.cycle.InputException;
import org.cycledb.cycle.Reporter;
import org.cycledb.io.Arguments;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;
import picocli.CommandLine;

/**
 * Reads a list of numbers and ranges, such as {@code 1e3,1e4}, {@code -0.5:2:0.1} or {@code
 * 1e2:1e7:x10}, in decimal arithmetic.
 */
final class Sweep {
  static final int MOST_VALUES = 100_000;

  private Sweep() {}

  static List<Double> reals(String text, String option, Reporter reporter) {
    String plain = Numbers.plainMinus(text).strip();
    if (plain.matches("[+-]?0,\\d+([eE][+-]?\\d+)?|[+-]?\\d+(,0\\d+)+")) {
      throw InputException.of(
          "%s is %s, which looks like one number with a comma in it. Write one number with a point"
              + " and no separators, like 0.5 or 1000; write a list like 0.0,5.",
          option, Text.quote(text));
    }
    if (plain.matches("[+-]?\\d,\\d+([eE][+-]?\\d+)?|([+-]?\\d+,)*[+-]?0(,[+-]?\\d+)+")) {
      reporter.note(option + " " + text + " is read as a list. For decimals, use a point.");
    }
    return values(plain, option).stream().map(value -> value.doubleValue() + 0.0).toList();
  }

  /** The same where small whole numbers are usual, so that 0,1 is a list. */
  static List<Double> powers(String text, String option, Reporter reporter) {
    if (Numbers.plainMinus(text).strip().matches("[+-]?\\d,(5|\\d\\d+)")) {
      reporter.note(option + " " + text + " is read as a list. For decimals, use a point.");
    }
    return values(Numbers.plainMinus(text).strip(), option).stream()
        .map(value -> value.doubleValue() + 0.0)
        .toList();
  }

  /** Whole numbers from 1 to {@code most}. */
  static List<Long> counts(String text, String option, long most) {
    List<Long> counts = new ArrayList<>();
    for (BigDecimal value : values(text, option)) {
      if (value.compareTo(BigDecimal.ONE) < 0
          || value.compareTo(BigDecimal.valueOf(most)) > 0
          || value.stripTrailingZeros().scale() > 0) {
        throw InputException.of(
            "%s is %s, but must be a whole number from 1 to %s.",
            option, Numbers.format(value.doubleValue()), Numbers.brief((double) most));
      }
      counts.add(value.longValue());
    }
    return counts;
  }

  static long count(String text, String option, long most) {
    return only(counts(text, option, most), option);
  }

  /** For picocli: a whole number of either sign, which may be written as 1e4. */
  static BigDecimal whole(String text, long most) {
    try {
      BigDecimal value = Arguments.decimal(text, "it");
      if (value.stripTrailingZeros().scale() <= 0
          && value.abs().compareTo(BigDecimal.valueOf(most)) <= 0) {
        return value;
      }
    } catch (InputException noNumber) {
      // The message below says more.
    }
    throw new CommandLine.TypeConversionException(
        Text.quote(text) + " is not a whole number of size " + most + " or less");
  }

  static <T> T only(List<T> values, String option) {
    if (values.size() != 1) {
      throw new InputException(
          option + " takes one value here, not a list of " + values.size() + ".");
    }
    return values.get(0);
  }

  private static List<BigDecimal> values(String text, String option) {
    List<BigDecimal> values = new ArrayList<>();
    for (String item : text.split(",", -1)) {
      String[] parts = item.split(":", -1);
      if (parts.length == 1) {
        values.add(Arguments.decimal(item, option));
      } else if (parts.length <= 3) {
        addRange(parts, option + " " + Text.quote(item), values);
      } else {
        throw InputException.of(
            "%s %s is not a range. Write FROM:TO:STEP or FROM:TO:xFACTOR.",
            option, Text.quote(item));
      }
    }
    return values;
  }

  private static void addRange(String[] parts, String what, List<BigDecimal> values) {
    BigDecimal from = Arguments.decimal(parts[0], "the start of " + what);
    BigDecimal to = Arguments.decimal(parts[1], "the end of " + what);
    String stepText = parts.length == 3 ? parts[2].strip() : "1";
    boolean geometric = stepText.matches("[xX×*].*");
    BigDecimal step =
        Arguments.decimal(geometric ? stepText.substring(1) : stepText, "the step of " + what);
    int direction = geometric ? step.compareTo(BigDecimal.ONE) : step.signum();
    if (direction == 0
        || direction * to.compareTo(from) < 0
        || (geometric && (from.signum() <= 0 || to.signum() <= 0 || step.signum() <= 0))) {
      throw new InputException(
          "the range " + what + " never reaches its end. Write it like 0:1:0.1 or 1e2:1e7:x10.");
    }
    for (BigDecimal value = from;
        direction * to.compareTo(value) >= 0;
        value = geometric ? value.multiply(step, MathContext.DECIMAL128) : value.add(step)) {
      if (values.size() == MOST_VALUES) {
        throw InputException.of(
            "the range %s has more than the limit of %s values. Give it a larger step.",
            what, MOST_VALUES);
      }
      values.add(value);
    }
  }
}

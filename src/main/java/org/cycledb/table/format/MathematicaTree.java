package org.cycledb.table.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.cycle.InputException;
import org.cycledb.support.Numbers;

/**
 * Reads the lists, rules and associations of the Wolfram Language as {@link Trees}. Nothing is
 * evaluated.
 */
final class MathematicaTree {
  private static final Pattern FRACTION = Pattern.compile("(-?\\d{1,300})/(\\d{1,300})");

  private final String text;
  private int at;
  private int values;

  private MathematicaTree(String text) {
    this.text = text;
  }

  static Object read(String source) {
    MathematicaTree tree =
        new MathematicaTree(
            source
                .replace("\\\n", "")
                .replace("\\[CapitalLambda]", "Λ")
                .replace("\\[Lambda]", "λ"));
    List<Object> roots = new ArrayList<>();
    Map<String, Object> named = new LinkedHashMap<>();
    for (tree.skip(); tree.at < tree.text.length(); tree.take(";")) {
      Object value = tree.value(0);
      if (value instanceof String name && tree.take("=")) {
        Trees.put(named, name, tree.value(0));
      } else {
        roots.add(value);
      }
    }
    if (!named.isEmpty() && !roots.isEmpty()) {
      throw tree.fault("it mixes named lists with other text");
    }
    return named.isEmpty() ? Trees.ofRoots(roots) : named;
  }

  private Object value(int depth) {
    Trees.requireWithin(++values, depth);
    if (take("{")) {
      return items("}", depth);
    }
    if (take("<|")) {
      return items("|>", depth);
    }
    boolean quoted = text.startsWith("\"", at);
    int start = at;
    if (quoted) {
      at = text.indexOf('"', at + 1) + 1;
    }
    while (!quoted
        && at < text.length()
        && ",{}[]|;=\"".indexOf(text.charAt(at)) < 0
        && !text.startsWith("->", at)
        && !text.startsWith("(*", at)) {
      at++;
    }
    if (at <= start) {
      at = start;
      throw fault("a value is missing, or a string is not closed");
    }
    String atom =
        quoted
            ? text.substring(start + 1, at - 1)
            : text.substring(start, at).replaceAll("\\s+", " ").strip();
    if (!quoted && take("[")) {
      return call(atom, items("]", depth));
    }
    skip();
    Matcher fraction = FRACTION.matcher(atom);
    return quoted
        ? atom
        : fraction.matches()
            ? Numbers.format(
                Double.parseDouble(fraction.group(1)) / Double.parseDouble(fraction.group(2)))
            : atom.replace(" I", "*I");
  }

  private Object call(String head, Object arguments) {
    if (head.matches("List|Association")) {
      return arguments;
    }
    if (arguments instanceof List<?> list
        && list.size() == 1
        && head.matches("Dataset|TableForm|MatrixForm|Grid")) {
      return list.get(0);
    }
    return head.equals("Complex") && arguments instanceof List<?> parts && parts.size() == 2
        ? "(" + parts.get(0) + "," + parts.get(1) + ")"
        : head + "[…]";
  }

  /** A list, or a map if its items are rules. */
  private Object items(String close, int depth) {
    List<Object> items = new ArrayList<>();
    Map<String, Object> rules = new LinkedHashMap<>(4);
    for (boolean more = !take(close); more; more = !take(close)) {
      if (items.size() + rules.size() > 0 && !take(",")) {
        throw fault("a comma or " + close + " is missing");
      }
      Object item = value(depth + 1);
      if (take("->")) {
        Trees.put(rules, Trees.cell(item), value(depth + 1));
      } else {
        items.add(item);
      }
    }
    if (!items.isEmpty() && !rules.isEmpty()) {
      throw fault("a list mixes rules with values");
    }
    return rules.isEmpty() ? items : rules;
  }

  private boolean take(String token) {
    boolean found = text.startsWith(token, at);
    at += found ? token.length() : 0;
    skip();
    return found;
  }

  private void skip() {
    while (at < text.length()
        && (Character.isWhitespace(text.charAt(at)) || text.startsWith("(*", at))) {
      int end = text.startsWith("(*", at) ? text.indexOf("*)", at + 2) : at - 1;
      at = end < 0 && text.startsWith("(*", at) ? text.length() : end + 2;
    }
  }

  private InputException fault(String problem) {
    return InputException.of(
        "it starts as a Mathematica list, but at line %s %s. Mend it, or export it as CSV.",
        1 + text.substring(0, at).chars().filter(letter -> letter == '\n').count(), problem);
  }
}

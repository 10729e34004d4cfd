package org.cycledb.output;

import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cycledb.support.TexSigns;
import org.cycledb.support.Text;

/** Prints a {@code tabular} that needs no package but booktabs. */
public final class LatexPrinter extends DocumentPrinter {
  /** Pairs that TeX would set as one other sign. */
  private static final Pattern LIGATURE = Pattern.compile("([-,'`])(?=\\1)|[!?](?=`)");

  public LatexPrinter(Writer out) {
    super(out);
  }

  @Override
  String head(List<String> names, List<Boolean> textual) {
    String sides = textual.stream().map(text -> text ? "l" : "r").collect(Collectors.joining());
    return "\\begin{tabular}{" + sides + "}\n\\toprule\n" + line(names) + "\\midrule\n";
  }

  /** After a rule or the end of a row, a bracket or a star would be taken for its option. */
  @Override
  String line(List<String> cells) {
    return String.join(" & ", cells).replaceFirst("^\\s*[\\[*]", "{}$0") + " \\\\\n";
  }

  @Override
  String foot() {
    return "\\bottomrule\n\\end{tabular}\n";
  }

  @Override
  String text(String text) {
    String escaped = text.codePoints().mapToObj(TexSigns::inText).collect(Collectors.joining());
    return LIGATURE.matcher(escaped).replaceAll("$0{}");
  }

  @Override
  String word(String symbols) {
    StringBuilder math = new StringBuilder();
    for (int start = 0; start < symbols.length(); ) {
      int letter = symbols.codePointAt(start);
      int run = Text.runEnd(symbols, start) - start;
      boolean power = run > Text.LONGEST_PLAIN_RUN;
      math.append(symbol(letter)).append(power ? "^{" + run + "}" : "");
      start += power ? run : Character.charCount(letter);
    }
    return "$\\overline{" + math + "}$";
  }

  /** In braces a sign is spaced as a letter is, and not as an operator. */
  private static String symbol(int letter) {
    String symbol = Character.toString(letter);
    if (symbol.matches("[a-zA-Z0-9]")) {
      return symbol;
    }
    return switch (symbol) {
      case " " -> "\\ ";
      case "+", "-" -> "{" + symbol + "}";
      default -> "\\mbox{" + TexSigns.inText(letter) + "}";
    };
  }

  @Override
  String number(String digits) {
    String math =
        digits
            .replaceAll("[eE]\\+?(-?\\d+)", "\\\\times10^{$1}")
            .replace("Infinity", "\\infty")
            .replace("±", "\\pm");
    return math.matches("[\\d.()]+") ? math : "$" + math + "$";
  }

  @Override
  String quoted(Rounded value) {
    return number(value.concise());
  }
}

package org.cycledb.output;

import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import org.cycledb.support.Text;

/** Prints a table as GitHub and notebooks render it. */
public final class MarkdownPrinter extends DocumentPrinter {
  /** An underscore within a word is no emphasis. */
  private static final Pattern MARKUP =
      Pattern.compile("[\\\\|*`\\[\\]<>&~$]|(?<![a-zA-Z0-9])_|_(?![a-zA-Z0-9])");

  public MarkdownPrinter(Writer out) {
    super(out);
  }

  @Override
  String head(List<String> names, List<Boolean> textual) {
    return line(names) + line(textual.stream().map(text -> text ? ":--" : "--:").toList());
  }

  @Override
  String line(List<String> cells) {
    return "| " + String.join(" | ", cells) + " |\n";
  }

  @Override
  String foot() {
    return "";
  }

  @Override
  String text(String text) {
    return MARKUP.matcher(text).replaceAll("\\\\$0");
  }

  @Override
  String word(String symbols) {
    return text(Text.abbreviate(symbols));
  }

  @Override
  String number(String digits) {
    return digits;
  }

  @Override
  String quoted(Rounded value) {
    return value.toString();
  }
}

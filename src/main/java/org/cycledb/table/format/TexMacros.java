package org.cycledb.table.format;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.table.sheet.Tex;

/** The macros that a document defines, so that its cells can be written out. */
final class TexMacros {
  private static final Pattern DEFINITION =
      Pattern.compile(
          "\\\\(?:(?:re)?newcommand|providecommand|def)\\*?\\s*\\{?\\s*\\\\([a-zA-Z]++)\\s*\\}?\\s*"
              + "(?:\\[([0-9])\\]|(?:#[1-9]){0,8}#([1-9]))?("
              + Tex.ARGUMENT
              + ")");
  private static final Pattern USE = Pattern.compile("\\\\([a-zA-Z]++)\\s*");
  private static final Pattern ARGUMENT = Pattern.compile(Tex.ARGUMENT + "|\\s*[^\\s\\\\{}]");

  /** A macro may call itself. */
  private static final int MOST_USES = 50;

  private record Macro(int arguments, String body) {}

  private final Map<String, Macro> macros = new HashMap<>();

  /** Learns the definitions, and returns the document without them, line for line. */
  String learn(String document) {
    return DEFINITION
        .matcher(document)
        .replaceAll(
            found -> {
              String count = found.group(2) != null ? found.group(2) : found.group(3);
              macros.put(
                  found.group(1),
                  new Macro(count == null ? 0 : Integer.parseInt(count), inside(found.group(4))));
              return found.group().replaceAll("[^\n]", "");
            });
  }

  String expand(String cell) {
    String text = cell;
    Matcher use = USE.matcher(text);
    for (int uses = 0; uses < MOST_USES && text.length() < Tex.LONGEST_CELL && use.find(); ) {
      Macro macro = macros.get(use.group(1));
      if (macro != null) {
        String body = macro.body;
        Matcher argument = ARGUMENT.matcher(text);
        int end = use.end();
        for (int i = 1;
            i <= macro.arguments && argument.region(end, text.length()).lookingAt();
            i++) {
          body = body.replace("#" + i, inside(argument.group()));
          end = argument.end();
        }
        // A space keeps a macro at the body's end apart from the letters after it.
        String close = body.matches("(?s).*\\\\[a-zA-Z]+") ? " " : "";
        text = text.substring(0, use.start()) + body + close + text.substring(end);
        use.reset(text);
        uses++;
      }
    }
    return text;
  }

  private static String inside(String group) {
    return group.strip().replaceFirst("(?s)^\\{(.*)\\}$", "$1");
  }
}

package org.cycledb.table.sheet;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.support.TexSigns;

/**
 * Turns a cell that is written in TeX into plain text. A macro that it does not know stays as it is
 * written, and a footnote becomes a dagger.
 */
public final class Tex {
  /** A group in braces. */
  public static final String ARGUMENT =
      "\\s*+\\{(?:[^{}]++|\\{(?:[^{}]++|\\{[^{}]*+\\})*+\\})*+\\}";

  private static final String OPTION = "(?:\\s*+\\[[^\\]]{0,100}+\\]|\\([lr]{1,2}\\))?";
  public static final int LONGEST_CELL = 2000;

  /** What prints nothing that belongs to the cell, each with its arguments. */
  private static final Pattern UNSEEN =
      Pattern.compile(
          "\\\\(?:rule|setlength|renewcommand)"
              + OPTION
              + ARGUMENT
              + ARGUMENT
              + "|\\\\specialrule"
              + ARGUMENT.repeat(3)
              + "|\\\\(?:c(?:mid)?(?:rule|line)|hhline|noalign|caption|label|(?:row|cell|text)?color|[hv]?phantom|vspace|raisebox|parbox)(?![a-zA-Z])\\*?"
              + OPTION
              + OPTION
              + ARGUMENT
              + "|\\\\(?:(?:top|mid|bottom)rule|addlinespace)"
              + OPTION
              + "|\\\\(?:h(?:dash)?line|tableline|colrule|botrule|[bm]r|end(?:first|last)?(?:head|foot)|bf|it|rm|tt|sf|em|bfseries|itshape|ttfamily|small|footnotesize|scriptsize|tiny|centering|displaystyle|left|right|[bB]ig[lr]?|strut|relax|xspace)(?![a-zA-Z])"
              + "|\\\\[,;:!()]|\\$");

  private static final Pattern FOOTNOTE =
      Pattern.compile(
          "\\\\(?:footnote|tnote|tablenotemark|cite[pt]?|(?:eq)?ref)\\*?"
              + OPTION
              + OPTION
              + ARGUMENT
              + "|\\\\(?:footnotemark"
              + OPTION
              + "|d?dag(?:ger)?(?![a-zA-Z]))");
  private static final Pattern GAP =
      Pattern.compile("\\\\[ \\\\]|~|\\\\(?:q?quad|hfill?)(?![a-zA-Z])|\\\\hspace\\*?" + ARGUMENT);
  private static final Pattern STYLE =
      Pattern.compile(
          "(?:math|text)(?:bf|it|rm|tt|sf|sc|sl|cal|normal)|text|emph|[mh]box|makecell|thead|shortstack"
              + "|colhead|ensuremath|bm|boldsymbol|operatorname|num|tablenum|cycle");

  /** A sign that is meant as text. It is hidden while those that mean something are read. */
  private static final Pattern ESCAPED =
      Pattern.compile(
          "\\\\\\\\|\\\\([_#%&{}$])|\\\\(text(?:backslash|ascii[a-z]+|less|greater|bar))\\b\\s*");

  private static final char HIDDEN = '\uE000';

  /** TeX raises or lowers one sign unless there are braces, but 2×10^12 can mean only one thing. */
  private static final Pattern SCRIPT = Pattern.compile("(_|(?<!×\\s?10)\\^)\\s*([^\\s\\\\{}])");

  private static final Pattern WRAPPED =
      Pattern.compile("([-+]?)(\\\\[a-zA-Z]+)(" + ARGUMENT + ")");
  private static final Pattern MACRO = Pattern.compile("\\\\([a-zA-Z]+)\\s*+(\\{)?");
  private static final Pattern WHOLE_ACCENT =
      Pattern.compile(
          "\\\\(?:overline|bar|underline)(?![a-zA-Z])\\s*+(?:(" + ARGUMENT + ")|(\\w))");
  private static final Pattern STYLING =
      Pattern.compile(
          "\\\\(?!(?:(?:over|under)line|bar|(?:wide)?(?:tilde|hat)|dot|frac|sqrt)\\{)[a-zA-Z]+(?=\\{[^}])");
  private static final Map<String, String> SIGNS =
      Map.of(
          "Lambda", "Λ", "lambda", "λ", "nu", "ν", "times", "×", "cdot", "×", "pm", "±", "dots",
          "…", "ldots", "…", "cdots", "…", "vdots", "…");

  private Tex() {}

  /**
   * An accent stays unless it is a bar over the whole cell, since on one symbol it makes another.
   */
  public static String plain(String cell) {
    if (cell.length() > LONGEST_CELL
        || cell.chars().noneMatch(letter -> "\\${~".indexOf(letter) >= 0)) {
      return cell.strip().replaceFirst("^--(?=\\d+\\.)", "-");
    }
    String text = ESCAPED.matcher(cell).replaceAll(Tex::hidden);
    text = FOOTNOTE.matcher(UNSEEN.matcher(text).replaceAll("")).replaceAll("†");
    text =
        GAP.matcher(text)
            .replaceAll(" ")
            .replaceAll("\\\\[lr]?vert\\b|\\\\\\|", "|")
            .replaceAll("\\^(?:\\{\\s*(†?)\\s*\\}|(†))", "$1$2");
    text = MACRO.matcher(text).replaceAll(macro -> Matcher.quoteReplacement(printed(macro)));
    text = withoutGroups(SCRIPT.matcher(text).replaceAll("$1{$2}")).strip();
    Matcher accent = WHOLE_ACCENT.matcher(text);
    if (accent.matches()) {
      text = accent.group(1) == null ? accent.group(2) : withoutGroups(accent.group(1));
    }
    StringBuilder shown = new StringBuilder();
    text.chars()
        .forEach(sign -> shown.append((char) ((sign & ~0x7F) == HIDDEN ? sign - HIDDEN : sign)));
    return shown.toString().replaceAll("\\s+", " ").strip();
  }

  private static String hidden(MatchResult escape) {
    String sign =
        escape.group(2) == null ? escape.group(1) : TexSigns.of(escape.group(2)).orElse(null);
    return sign == null ? "$0" : Character.toString(HIDDEN + sign.charAt(0));
  }

  /** What stands for a macro and the brace after it. */
  private static String printed(MatchResult macro) {
    String name = macro.group(1);
    String brace = Objects.requireNonNullElse(macro.group(2), "");
    if (SIGNS.containsKey(name) || name.matches("ln|log|Re|Im")) {
      return SIGNS.getOrDefault(name, name) + brace;
    }
    if (STYLE.matcher(name).matches()) {
      return brace;
    }
    boolean bare =
        TexSigns.of(name).isPresent()
            || (brace.isEmpty() && STYLING.matcher("\\" + name + "{a").find());
    // An empty group keeps the name apart from the letters after it.
    return bare
        ? "\\" + name + (char) (HIDDEN + '{') + (char) (HIDDEN + '}') + brace
        : macro.group();
  }

  /** What is within the macros that enclose a whole plain cell. Each is told to the listener. */
  public static String unwrapped(String cell, Consumer<String> macros) {
    Matcher wrapped = cell.indexOf('\\') < 0 ? null : WRAPPED.matcher(cell);
    if (wrapped == null
        || !wrapped.matches()
        || !STYLING.matcher(wrapped.group(2) + wrapped.group(3)).lookingAt()) {
      return cell;
    }
    macros.accept(wrapped.group(2));
    return wrapped.group(1) + unwrapped(plain(wrapped.group(3)), macros);
  }

  /** A plain header as one would type it. Each macro that goes is told to the listener. */
  public static String typed(String header, Consumer<String> macros) {
    String text =
        STYLING
            .matcher(header)
            .replaceAll(
                macro -> {
                  macros.accept(macro.group());
                  return "";
                });
    text = text.replaceAll("\\\\([a-zA-Z]++)(?:\\{\\}|(?!\\{))", "$1");
    return withoutGroups(text.replaceAll("_\\{([^{}]*)\\}", "_$1"));
  }

  /** Drops the braces that only group, and keeps those of powers, subscripts and macros. */
  private static String withoutGroups(String text) {
    StringBuilder plain = new StringBuilder();
    Deque<Boolean> kept = new ArrayDeque<>();
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      if (letter == '{') {
        kept.push(text.substring(Math.max(0, i - 24), i).matches("(?s).*([_^]|\\\\[a-zA-Z]+\\s*)"));
      }
      boolean dropped =
          (letter == '{' && !kept.element()) || (letter == '}' && !kept.isEmpty() && !kept.pop());
      plain.append(dropped ? "" : letter);
    }
    return plain.toString();
  }
}

package org.cycledb.table.sheet;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a cell that is written in TeX into plain text. */
public final class Tex {
  private static final String ARGUMENT =
      "\\s*+\\{(?:[^{}]++|\\{(?:[^{}]++|\\{[^{}]*+\\})*+\\})*+\\}";
  private static final String OPTION = "(?:\\s*+\\[[^\\]]{0,100}+\\]|\\([lr]{1,2}\\))?";
  private static final int LONGEST_CELL = 2000;

  /** What prints nothing that belongs to the cell, each with its arguments. */
  private static final Pattern UNSEEN =
      Pattern.compile(
          "\\\\(?:rule|setlength|renewcommand)"
              + OPTION
              + ARGUMENT
              + ARGUMENT
              + "|\\\\specialrule"
              + ARGUMENT.repeat(3)
              + "|\\\\(?:c(?:mid)?(?:rule|line)|hhline|noalign|caption|label|(?:row|cell|text)?color|[hv]?phantom|[hv]space|footnote|tnote|tablenotemark|cite[pt]?|(?:eq)?ref|raisebox|parbox)(?![a-zA-Z])\\*?"
              + OPTION
              + OPTION
              + ARGUMENT
              + "|\\\\(?:(?:top|mid|bottom)rule|addlinespace|footnotemark)"
              + OPTION
              + "|\\\\(?:h(?:dash)?line|tableline|colrule|botrule|[bm]r|end(?:first|last)?(?:head|foot)|bf|it|rm|tt|sf|em|bfseries|itshape|ttfamily|small|footnotesize|scriptsize|tiny|centering|displaystyle|q?quad|left|right|[bB]ig[lr]?|hfill?|strut|relax|dagger|ddagger)(?![a-zA-Z])"
              + "|\\\\[,;:!()]|\\$");

  private static final Pattern MACRO = Pattern.compile("\\\\([a-zA-Z]+)\\s*+(\\{)?");
  private static final Pattern WHOLE_ACCENT =
      Pattern.compile(
          "\\\\(?:overline|bar|underline)(?![a-zA-Z])\\s*+(?:(" + ARGUMENT + ")|(\\w))");
  private static final Set<String> ACCENTS =
      Set.of(
          "overline",
          "underline",
          "bar",
          "tilde",
          "widetilde",
          "hat",
          "widehat",
          "dot",
          "frac",
          "sqrt");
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
    String text =
        UNSEEN
            .matcher(cell)
            .replaceAll("")
            .replaceAll("\\\\ |~|\\\\\\\\", " ")
            .replaceAll("\\\\[lr]?vert\\b|\\\\\\|", "|")
            .replaceAll("\\^\\{\\s*\\}", "");
    text = MACRO.matcher(text).replaceAll(macro -> Matcher.quoteReplacement(printed(macro)));
    text = withoutGroups(text).strip();
    Matcher accent = WHOLE_ACCENT.matcher(text);
    if (accent.matches()) {
      text = accent.group(1) == null ? accent.group(2) : withoutGroups(accent.group(1));
    }
    return text.replaceAll("\\\\([_#%&{}])", "$1").replaceAll("\\s+", " ").strip();
  }

  /**
   * What stands for a macro and the brace after it. An unknown one with an argument only styles
   * that.
   */
  private static String printed(MatchResult macro) {
    String name = macro.group(1);
    String brace = Objects.requireNonNullElse(macro.group(2), "");
    if (ACCENTS.contains(name)) {
      return macro.group();
    }
    boolean prints = brace.isEmpty() || SIGNS.containsKey(name) || name.matches("ln|log|Re|Im");
    return (prints ? SIGNS.getOrDefault(name, name) : "") + brace;
  }

  /** Drops the braces that only group, and keeps those of powers and accents. */
  private static String withoutGroups(String text) {
    StringBuilder plain = new StringBuilder();
    Deque<Boolean> kept = new ArrayDeque<>();
    for (int i = 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      boolean escaped = i > 0 && text.charAt(i - 1) == '\\';
      if (letter == '{' && !escaped) {
        kept.push(text.substring(Math.max(0, i - 12), i).matches("(?s).*(\\^|\\\\[a-z]+\\s*)"));
      }
      boolean dropped =
          !escaped
              && ((letter == '{' && !kept.element())
                  || (letter == '}' && !kept.isEmpty() && !kept.pop()));
      plain.append(dropped ? "" : letter);
    }
    return plain.toString();
  }
}

package org.cycledb.table;

import java.util.BitSet;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Words;
import org.cycledb.support.Numbers;
import org.cycledb.support.TexSigns;
import org.cycledb.support.Text;
import org.cycledb.table.sheet.Tex;

/**
 * Reads a column of words, which may be set in brackets, quotes or TeX, and have anything between
 * their symbols.
 */
final class WordCells {
  private static final Pattern TOKENS = Pattern.compile("[\\w+-]++(?:[\\s,]++[\\w+-]++)++");
  private static final Pattern BRACKETED =
      Pattern.compile(
          "(?s)\\[(.*)\\]|\\((.*)\\)(?:\\^\\{?(?:∞|infty|inf)\\}?)?|\\{(.*)\\}|[<⟨](.*)[>⟩]");
  private static final Pattern SUBSCRIPTED =
      Pattern.compile("\\s*+([^_\\s])(?:(_)(?:\\{([^{}\\s]++)\\}|([^_\\s])))?+");
  private static final Pattern QUOTED =
      Pattern.compile("(?<![^\\s,])(['\"])([^'\"]*+)\\1(?![^\\s,])");
  private static final Pattern MACRO = Pattern.compile("\\\\([a-zA-Z]++)\\{\\}");
  private static final Pattern SPACED_POWER = Pattern.compile("\\^(?:(\\d+)|\\{(\\d+)\\}) +");
  private static final String SEPARATORS = "-_|;:/→·";

  /**
   * The separators that stand between two symbols somewhere, and those that stand elsewhere too.
   */
  private final BitSet between = new BitSet();

  private final BitSet astray = new BitSet();
  private boolean spaced;
  private boolean underscores;
  private boolean looseUnderscores;

  /** What is in the words besides letters, digits and signs. */
  private final SortedSet<String> unusual = new TreeSet<>();

  private boolean longTokens;
  private final BitSet longBetween = new BitSet();

  /** Takes a cell, before any is read. */
  void survey(String cell) {
    String word = bare(cell);
    if ((word.indexOf(' ') > 0 || word.indexOf(',') > 0) && TOKENS.matcher(word).matches()) {
      spaced = true;
      longTokens |= Stream.of(word.split("[\\s,]+", -1)).anyMatch(token -> token.length() > 1);
    }
    if (word.indexOf('_') >= 0) {
      underscores = true;
      looseUnderscores |= !SUBSCRIPTED.matcher(word).replaceAll("").isEmpty();
    }
    Words.expand(word)
        .codePoints()
        .filter(sign -> !Character.isLetterOrDigit(sign) && "+- ".indexOf(sign) < 0)
        .forEach(sign -> unusual.add(Character.toString(sign)));
    for (int i = 0; i < SEPARATORS.length(); i++) {
      char separator = SEPARATORS.charAt(i);
      if (word.indexOf('+') >= 0) {
        astray.set(i);
      } else if (word.indexOf(separator) >= 0) {
        String[] tokens = word.split("\\s*\\" + separator + "\\s*", -1);
        (Stream.of(tokens).allMatch(token -> token.matches("[\\p{L}\\p{N}]+")) ? between : astray)
            .set(i);
        longBetween.set(
            i, longBetween.get(i) || Stream.of(tokens).anyMatch(token -> token.length() > 1));
      }
    }
  }

  /** What stands between symbols in every word that has it; empty if nothing does. */
  private String separator() {
    for (int i = between.nextSetBit(0); i >= 0; i = between.nextSetBit(i + 1)) {
      if (!astray.get(i)) {
        return SEPARATORS.substring(i, i + 1);
      }
    }
    return "";
  }

  /** Whether each underscore joins a mark to the symbol before it. */
  private boolean subscripted() {
    return underscores && !looseUnderscores && !spaced && separator().isEmpty();
  }

  /** How the words are read, if that is not plain. */
  Optional<String> note() {
    String parted = ", part the symbols with spaces.";
    if (!separator().isEmpty()) {
      return Optional.of(
          "in the words, '"
              + separator()
              + "' is taken to stand between symbols. If it is itself a symbol, part them with"
              + " spaces.");
    } else if (subscripted()) {
      return Optional.of(
          "in the words, a letter and its subscript are one symbol. If not" + parted);
    }
    return spaced || unusual.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "in the words, each of "
                + Text.quote(String.join(" ", unusual))
                + " is a symbol of its own. If it marks another"
                + parted);
  }

  /** Whether some symbols have several letters. */
  boolean longTokens() {
    if (subscripted()) {
      return true;
    }
    return separator().isEmpty() ? longTokens : longBetween.get(SEPARATORS.indexOf(separator()));
  }

  /** The word as it is stored; empty if the cell holds none. */
  String read(String cell) {
    String word = bare(cell);
    String separator = separator();
    if (spaced || !separator.isEmpty()) {
      String[] symbols =
          (separator.isEmpty() ? word : word.replace(separator, " ")).split("[\\s,]+", -1);
      word = String.join(longTokens() ? " " : "", symbols);
    } else {
      // A space may only end a power, as in 0^2 1.
      word = Words.expand(SPACED_POWER.matcher(word).replaceAll("^{$1$2}"));
      word = subscripted() ? SUBSCRIPTED.matcher(word).replaceAll("$1$2$3$4 ").strip() : word;
    }
    return word.chars().anyMatch(letter -> "[](){}\\".indexOf(letter) >= 0) ? "" : word;
  }

  private static String bare(String cell) {
    String word = Numbers.plainMinus(cell);
    if (word.chars()
        .allMatch(letter -> Character.isLetterOrDigit(letter) || letter == '-' || letter == '+')) {
      return word;
    }
    word = word.matches(".*\\\\[a-zA-Z]++(?!\\{\\}).*|\\$.+\\$") ? Tex.plain(word) : word;
    word =
        MACRO
            .matcher(word)
            .replaceAll(
                macro -> TexSigns.of(macro.group(1)).map(Matcher::quoteReplacement).orElse("$0"));
    word = word.matches("(?:[^\u0305]\u0305)++") ? word.replace("\u0305", "") : word;
    for (Matcher brackets = BRACKETED.matcher(word); brackets.matches(); brackets.reset(word)) {
      word =
          IntStream.rangeClosed(1, 4)
              .mapToObj(brackets::group)
              .filter(Objects::nonNull)
              .findFirst()
              .orElseThrow()
              .transform(symbols -> QUOTED.matcher(symbols).replaceAll("$2"))
              .replaceFirst(",\\s*$", "")
              .strip();
    }
    return word.replaceFirst("^'(.+)'$", "$1");
  }
}

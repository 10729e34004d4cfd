package org.cycledb.table;

import java.util.BitSet;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.cycle.Words;
import org.cycledb.support.Numbers;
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
  private static final String SEPARATORS = "-_|;:/→·";

  /**
   * The separators that stand between two symbols somewhere, and those that stand elsewhere too.
   */
  private final BitSet between = new BitSet();

  private final BitSet astray = new BitSet();
  private boolean spaced;
  private boolean longTokens;
  private final BitSet longBetween = new BitSet();

  /** Takes a cell, before any is read. */
  void survey(String cell) {
    String word = bare(cell);
    if ((word.indexOf(' ') > 0 || word.indexOf(',') > 0) && TOKENS.matcher(word).matches()) {
      spaced = true;
      longTokens |= Stream.of(word.split("[\\s,]+", -1)).anyMatch(token -> token.length() > 1);
    }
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
  String separator() {
    for (int i = between.nextSetBit(0); i >= 0; i = between.nextSetBit(i + 1)) {
      if (!astray.get(i)) {
        return SEPARATORS.substring(i, i + 1);
      }
    }
    return "";
  }

  /** Whether some symbols have several letters. */
  boolean longTokens() {
    return separator().isEmpty() ? longTokens : longBetween.get(SEPARATORS.indexOf(separator()));
  }

  /** The word as it is stored; empty if the cell holds none. */
  String read(String cell) {
    String word = bare(cell);
    String separator = separator();
    word =
        spaced || !separator.isEmpty()
            ? String.join(
                longTokens() ? " " : "",
                (separator.isEmpty() ? word : word.replace(separator, " ")).split("[\\s,]+", -1))
            : Words.expand(word);
    return word.chars().anyMatch(letter -> "[](){}\\".indexOf(letter) >= 0) ? "" : word;
  }

  private static String bare(String cell) {
    String word = Numbers.plainMinus(cell);
    if (word.chars()
        .allMatch(letter -> Character.isLetterOrDigit(letter) || letter == '-' || letter == '+')) {
      return word;
    }
    word = word.contains("\\") || word.matches("\\$.+\\$") ? Tex.plain(word) : word;
    word = word.matches("(?:[^\u0305]\u0305)++") ? word.replace("\u0305", "") : word;
    for (Matcher brackets = BRACKETED.matcher(word); brackets.matches(); brackets.reset(word)) {
      word =
          IntStream.rangeClosed(1, 4)
              .mapToObj(brackets::group)
              .filter(Objects::nonNull)
              .findFirst()
              .orElseThrow()
              .replaceAll("['\"]|,\\s*$", "")
              .strip();
    }
    return word.replaceFirst("^'(.+)'$", "$1");
  }
}

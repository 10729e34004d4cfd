package org.cycledb.support;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Users' words inside messages. */
public final class Text {
  private static final int LONGEST_QUOTE = 80;

  /** A longer run of one symbol is written as a power. */
  public static final int LONGEST_PLAIN_RUN = 8;

  private Text() {}

  /** In quotes, cut short, and with nothing that a terminal would obey. */
  public static String quote(String text) {
    return "'"
        + printable(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "…" : text)
        + "'";
  }

  /** With each control character replaced by a visible mark. */
  public static String printable(String text) {
    char[] letters = text.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      if (Character.isISOControl(letters[i])) {
        letters[i] = '·';
      }
    }
    return new String(letters);
  }

  /** As one word of a shell command. */
  public static String shellWord(String text) {
    return text.matches("[\\w./=+:,-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** A sentence that offers the nearest known word, and lists the others if they are few. */
  public static String suggest(String word, Collection<String> known) {
    if (known.isEmpty()) {
      return "There are none.";
    }
    String typed = word.toLowerCase(Locale.ROOT);
    String nearest =
        Collections.min(
            known,
            Comparator.comparingInt(other -> distance(typed, other.toLowerCase(Locale.ROOT))));
    String all =
        known.size() > 1 && known.size() <= 24
            ? " Known: " + printable(String.join(", ", known)) + "."
            : "";
    return "Did you mean " + quote(nearest) + "?" + all;
  }

  /** Levenshtein's edit distance. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < Math.min(from.length(), LONGEST_QUOTE); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int replace = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }

  /** Writes long runs as {@code 0^{40}}. */
  public static String abbreviate(String word) {
    StringBuilder brief = new StringBuilder();
    int start = 0;
    while (start < word.length()) {
      int end = runEnd(word, start);
      if (end - start > LONGEST_PLAIN_RUN) {
        brief.append(word.charAt(start)).append("^{").append(end - start).append('}');
      } else {
        brief.append(word, start, end);
      }
      start = end;
    }
    return brief.toString();
  }

  /** Where the run of equal letters that starts here ends. */
  public static int runEnd(String word, int start) {
    int end = start + 1;
    while (end < word.length() && word.charAt(end) == word.charAt(start)) {
      end++;
    }
    return end;
  }
}

package org.cycledb.cycle;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cycledb.support.Numbers;
import org.cycledb.support.Text;

/** Rotations and repeats of words. A word that has spaces is made of the tokens between them. */
public final class Words {
  /** The most symbols that a word may have. */
  public static final int LONGEST = 5_000_000;

  private static final Pattern POWER = Pattern.compile("(.)\\^(?:\\{(\\d{1,9})\\}|(\\d{1,9}))");

  private Words() {}

  /** The number of symbols. */
  public static int length(String word) {
    return word.indexOf(' ') < 0 ? word.codePointCount(0, word.length()) : tokens(word).length;
  }

  /** The least rotation, with letters in Unicode order except that {@code +} follows the digits. */
  public static String leastRotation(String word) {
    if (word.indexOf(' ') < 0) {
      return rotate(word, leastShift(word));
    }
    List<String> tokens = Arrays.asList(tokens(word));
    Collections.rotate(tokens, -leastShift(word));
    return String.join(" ", tokens);
  }

  /** The position at which the least rotation starts. */
  public static int leastShift(String word) {
    int[] ranks = ranks(word);
    int length = ranks.length;
    // Two candidate starts race; a mismatch after k equal letters rules out k + 1 starts.
    int first = 0;
    int second = 1;
    int matched = 0;
    while (first < length && second < length && matched < length) {
      int order = ranks[(first + matched) % length] - ranks[(second + matched) % length];
      if (order == 0) {
        matched++;
        continue;
      }
      if (order > 0) {
        first += matched + 1;
      } else {
        second += matched + 1;
      }
      if (first == second) {
        second++;
      }
      matched = 0;
    }
    return Math.min(first, second);
  }

  /** The shortest word of which this one is a repeat; the word itself if it is prime. */
  public static String root(String word) {
    String gap = word.indexOf(' ') < 0 ? "" : " ";
    String closed = word + gap;
    int length = closed.length();
    for (int part = 1; part <= length / 2; part++) {
      if (length % part == 0 && closed.regionMatches(0, closed, part, length - part)) {
        return closed.substring(0, part - gap.length());
      }
    }
    return word;
  }

  /** Writes out {@code 0^6+} and {@code 0^{40}1}, and reads a Unicode minus as a minus. */
  public static String expand(String text) {
    String word = Numbers.plainMinus(text.strip());
    if (word.indexOf('^') < 0) {
      return word;
    }
    StringBuilder full = new StringBuilder();
    Matcher power = POWER.matcher(word);
    while (power.find()) {
      int count = Integer.parseInt(power.group(2) == null ? power.group(3) : power.group(2));
      if (full.length() + count > LONGEST) {
        throw new InputException(
            Text.quote(text) + " has more than the limit of " + LONGEST + " symbols.");
      }
      power.appendReplacement(full, Matcher.quoteReplacement(power.group(1).repeat(count)));
    }
    return power.appendTail(full).toString();
  }

  private static String rotate(String word, int shift) {
    int cut = word.offsetByCodePoints(0, shift);
    return cut == 0 ? word : word.substring(cut) + word.substring(0, cut);
  }

  private static String[] tokens(String word) {
    return word.split(" ", -1);
  }

  private static int[] ranks(String word) {
    if (word.indexOf(' ') >= 0) {
      String[] tokens = tokens(word);
      String[] sorted = Arrays.stream(tokens).distinct().sorted().toArray(String[]::new);
      return Arrays.stream(tokens).mapToInt(token -> Arrays.binarySearch(sorted, token)).toArray();
    }
    int[] ranks = new int[length(word)];
    int at = 0;
    for (int i = 0; i < ranks.length; i++) {
      int letter = word.codePointAt(at);
      at += Character.charCount(letter);
      ranks[i] = letter == '+' ? 2 * '9' + 1 : 2 * letter;
    }
    return ranks;
  }
}

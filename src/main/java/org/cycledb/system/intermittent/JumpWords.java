package org.cycledb.system.intermittent;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cycledb.cycle.Symbols;

/**
 * Words whose letters are excursions, listed backwards in time. The letter 2n + 1 is n zeros and
 * then {@code +}; 2n is n zeros and then {@code -}.
 */
final class JumpWords {
  private JumpWords() {}

  static int zeros(int letter) {
    return letter >> 1;
  }

  static int sign(int letter) {
    return 2 * (letter & 1) - 1;
  }

  /** The letters of a word of symbols that has at least one jump. */
  static int[] parse(String word) {
    IntStream.Builder letters = IntStream.builder();
    int length = word.length();
    for (int i = length - 1; i >= 0; i--) {
      if (word.charAt(i) != '0') {
        int zeros = 0;
        while (word.charAt(Math.floorMod(i - zeros - 1, length)) == '0') {
          zeros++;
        }
        letters.add(2 * zeros + (word.charAt(i) == '+' ? 1 : 0));
      }
    }
    return letters.build().toArray();
  }

  /**
   * Positive if the word exceeds every rotation of its mirror image, 0 if it equals one, and
   * otherwise negative.
   */
  static int compareWithMirror(int[] word, int length) {
    for (int shift = 0; shift < length; shift++) {
      int order = 0;
      int at = shift;
      for (int i = 0; i < length && order == 0; i++) {
        order = word[i] - (word[at] ^ 1);
        at = at + 1 == length ? 0 : at + 1;
      }
      if (order <= 0) {
        return order;
      }
    }
    return 1;
  }

  /**
   * The symbols in their least rotation, found in O(jumps).
   *
   * @param flip 1 for the mirror image, else 0
   */
  static Symbols symbols(int[] word, int length, int period, int flip) {
    // The least rotation starts at a `-` if there is one, and else at the head of a run.
    int best = -1;
    for (int i = 0; i < length; i++) {
      if (((word[i] ^ flip) & 1) == 0 && (best < 0 || followsLess(word, length, flip, i, best))) {
        best = i;
      }
    }
    boolean hasMinus = best >= 0;
    for (int i = 0; i < length && !hasMinus; i++) {
      if (best < 0 || followsLess(word, length, flip, i, best)) {
        best = i;
      }
    }
    byte[] text = new byte[period];
    Arrays.fill(text, (byte) '0');
    int position = hasMinus ? 0 : -1;
    int at = best;
    for (int i = 0; i < length; i++) {
      at = later(at, length);
      position += zeros(word[at]) + 1;
      text[position == period ? 0 : position] = (byte) (sign(word[at] ^ flip) > 0 ? '+' : '-');
    }
    return Symbols.verbatim(new String(text, StandardCharsets.ISO_8859_1));
  }

  /** Whether the symbols that follow one letter in time sort before those that follow another. */
  private static boolean followsLess(int[] word, int length, int flip, int first, int second) {
    for (int i = 0; i < length; i++) {
      first = later(first, length);
      second = later(second, length);
      if (word[first] != word[second]) {
        return rank(word[first] ^ flip) < rank(word[second] ^ flip);
      }
    }
    return false;
  }

  private static int later(int index, int length) {
    return (index == 0 ? length : index) - 1;
  }

  /** The order of the texts: - &lt; 0- &lt; 00- &lt; … &lt; 00+ &lt; 0+ &lt; +. */
  private static int rank(int letter) {
    return sign(letter) < 0 ? zeros(letter) : Integer.MAX_VALUE - zeros(letter);
  }
}

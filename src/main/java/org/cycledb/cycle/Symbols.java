package org.cycledb.cycle;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cycledb.support.Hash;
import org.cycledb.support.Text;
import org.jspecify.annotations.Nullable;

/**
 * The symbols of a cycle.
 *
 * <p>A harvest holds a million at once, so a short word in the commonest letters is packed into a
 * long, and a long word is held as runs.
 */
public final class Symbols {
  private static final String PACKED_LETTERS = "-0+1";
  private static final int LONGEST_PACKED = 31;
  private static final int LONGEST_PLAIN = 64;

  /** A leading 1 and then two bits for each letter; 0 if the word is in the other fields. */
  private final long packed;

  private final String letters;
  private final int @Nullable [] runs;

  private Symbols(long packed, String letters, int @Nullable [] runs) {
    this.packed = packed;
    this.letters = letters;
    this.runs = runs;
  }

  /** The cycle with this word or any rotation of it. A repeat is refused: it is not prime. */
  public static Symbols of(String word) {
    if (word.isEmpty()) {
      throw new InputException("a cycle needs at least one symbol.");
    }
    String root = Words.root(word);
    if (!root.equals(word)) {
      throw InputException.of(
          "%s is not a prime cycle: it repeats %s. Give that one.",
          Text.quote(word), Text.quote(root));
    }
    return verbatim(Words.leastRotation(word));
  }

  /** Takes on trust a word that is already prime and in its least rotation. */
  public static Symbols verbatim(String word) {
    long packed = word.length() <= LONGEST_PACKED ? 1 : 0;
    for (int i = 0; i < word.length() && packed != 0; i++) {
      char letter = word.charAt(i);
      int code = letter == '-' ? 0 : letter == '0' ? 1 : letter == '+' ? 2 : letter == '1' ? 3 : -1;
      packed = code < 0 ? 0 : packed << 2 | code;
    }
    if (word.length() <= LONGEST_PLAIN) {
      return new Symbols(packed, packed == 0 ? word : "", null);
    }
    StringBuilder letters = new StringBuilder();
    IntStream.Builder runs = IntStream.builder();
    int start = 0;
    while (start < word.length()) {
      int end = Text.runEnd(word, start);
      letters.append(word.charAt(start));
      runs.add(end - start);
      start = end;
    }
    return new Symbols(0, letters.toString(), runs.build().toArray());
  }

  /** The word that {@link #packed} gave. */
  public static Symbols ofPacked(long packed) {
    return new Symbols(packed, "", null);
  }

  /** The whole word in one long; 0 if it does not fit. */
  public long packed() {
    return packed;
  }

  /** A 64-bit hash that is the same in every release. */
  public long fingerprint() {
    long hash = Hash.mix(letters.length(), packed);
    for (int i = 0; i < letters.length(); i++) {
      hash =
          Hash.mix(
              hash, runs == null ? letters.charAt(i) : (long) runs[i] << 16 | letters.charAt(i));
    }
    return hash;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Symbols that
        && packed == that.packed
        && letters.equals(that.letters)
        && Arrays.equals(runs, that.runs);
  }

  @Override
  public int hashCode() {
    return Long.hashCode(fingerprint());
  }

  /** The word, written out in full. */
  @Override
  public String toString() {
    if (packed != 0) {
      char[] word = new char[(63 - Long.numberOfLeadingZeros(packed)) / 2];
      for (int i = 0; i < word.length; i++) {
        word[i] = PACKED_LETTERS.charAt((int) (packed >> (2 * (word.length - 1 - i))) & 3);
      }
      return new String(word);
    }
    if (runs == null) {
      return letters;
    }
    StringBuilder word = new StringBuilder();
    for (int i = 0; i < runs.length; i++) {
      word.append(String.valueOf(letters.charAt(i)).repeat(runs[i]));
    }
    return word.toString();
  }
}

package org.cycledb.cycle;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The symbols of a cycle. Long words are held as runs, so that 0ⁿ+ takes no more memory than 0+.
 */
public final class Symbols {
  private static final int LONGEST_PLAIN = 64;

  private final String letters;
  private final int @Nullable [] runs;

  private Symbols(String letters, int @Nullable [] runs) {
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
      throw new InputException(
          Text.quote(word)
              + " is not a prime cycle: it repeats "
              + Text.quote(root)
              + ". Give that one.");
    }
    return verbatim(Words.leastRotation(word));
  }

  /** Takes on trust a word that is already prime and in its least rotation. */
  public static Symbols verbatim(String word) {
    if (word.length() <= LONGEST_PLAIN) {
      return new Symbols(word, null);
    }
    StringBuilder letters = new StringBuilder();
    IntStream.Builder runs = IntStream.builder();
    int start = 0;
    while (start < word.length()) {
      int end = Words.runEnd(word, start);
      letters.append(word.charAt(start));
      runs.add(end - start);
      start = end;
    }
    return new Symbols(letters.toString(), runs.build().toArray());
  }

  /** A 64-bit hash that is the same in every release. */
  public long fingerprint() {
    long hash = letters.length();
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

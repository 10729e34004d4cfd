package org.cycledb.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The words that a system may have: those with no block of letters that a long itinerary never
 * shows.
 */
final class Grammar {
  private static final int LONGEST_BLOCK = 10;

  /** Blocks count as forbidden at a length where the others each show about this often. */
  private static final int SHOWINGS = 200;

  private final String letters;

  /** The blocks that show, as a tree with a branch for each letter. */
  private final Block empty;

  /** How many different blocks of each length show. */
  private final int[] shown = new int[LONGEST_BLOCK + 2];

  private int blockLength;

  private final class Block {
    final @Nullable Block[] longer = new Block[letters.length()];

    final int length;

    /** The same without its first letter. */
    Block rest = this;

    Block(int length) {
      this.length = length;
      shown[length]++;
    }
  }

  /** With the symmetry that takes an itinerary to its image, whose rare blocks count too. */
  Grammar(String alphabet, String itinerary, UnaryOperator<String> symmetry) {
    char[] sorted = alphabet.toCharArray();
    Arrays.sort(sorted);
    letters = new String(sorted);
    empty = new Block(0);
    add(itinerary);
    while (blockLength < LONGEST_BLOCK && shown[blockLength + 1] * SHOWINGS < itinerary.length()) {
      blockLength++;
    }
    for (String image = symmetry.apply(itinerary);
        !image.equals(itinerary) && isFamiliar(image);
        image = symmetry.apply(image)) {
      add(image);
    }
  }

  /** Whether nearly all its blocks show, as they would not if it lay on a twin of the attractor. */
  private boolean isFamiliar(String itinerary) {
    int[] places = places(itinerary);
    int strange = 0;
    for (int start = 0; start < places.length - blockLength; start++) {
      strange += shows(places, start, start + blockLength) ? 0 : 1;
    }
    return strange < 0.01 * places.length;
  }

  private int[] places(String word) {
    int[] places = new int[word.length()];
    for (int i = 0; i < places.length; i++) {
      places[i] = letters.indexOf(word.charAt(i));
    }
    return places;
  }

  /** From the end, so that the rest of each block is there before it. */
  private void add(String itinerary) {
    int[] places = places(itinerary);
    for (int start = places.length - 1; start >= 0; start--) {
      add(places, start, Math.min(places.length, start + LONGEST_BLOCK + 1));
    }
  }

  private void add(int[] itinerary, int start, int end) {
    Block block = empty;
    for (int i = start; i < end; i++) {
      int letter = itinerary[i];
      Block longer = block.longer[letter];
      if (longer == null) {
        longer = new Block(i + 1 - start);
        longer.rest = i == start ? empty : Objects.requireNonNull(block.rest.longer[letter]);
        block.longer[letter] = longer;
      }
      block = longer;
    }
  }

  /** About how many times as many words each further letter gives. */
  double growth() {
    return blockLength == 0
        ? letters.length() + 1e-3
        : Math.max(1.1, (double) shown[blockLength + 1] / shown[blockLength]);
  }

  /** Whether a word can repeat without a forbidden block. */
  boolean admits(String word) {
    return admits(places(word), 0);
  }

  /** Whether no block that starts here or later is forbidden, as the word repeats. */
  private boolean admits(int[] word, int from) {
    for (int start = from; start < word.length; start++) {
      if (!shows(word, start, start + blockLength)) {
        return false;
      }
    }
    return true;
  }

  /** Whether this stretch of a word's repetition is a block that shows. */
  private boolean shows(int[] word, int start, int end) {
    Block block = empty;
    for (int i = start; i < end && block != null; i++) {
      block = block.longer[word[i % word.length]];
    }
    return block != null;
  }

  List<String> words(int length, Predicate<String> wanted, BooleanSupplier late) {
    List<String> words = new ArrayList<>();
    grow(
        new int[length],
        0,
        1,
        empty,
        word -> {
          if (wanted.test(word)) {
            words.add(word);
          }
        },
        late);
    return words;
  }

  /**
   * Walks the tree of prenecklaces, in which a word goes on with no less than the letter one Lyndon
   * period back.
   */
  private void grow(
      int[] word,
      int length,
      int lyndon,
      Block last,
      Consumer<String> words,
      BooleanSupplier late) {
    if (length == word.length) {
      if (lyndon == length
          && admits(word, length == 1 ? 0 : Math.max(0, length + 1 - blockLength))) {
        char[] spelled = new char[length];
        for (int i = 0; i < length; i++) {
          spelled[i] = letters.charAt(word[i]);
        }
        words.accept(new String(spelled));
      }
      return;
    }
    int least = length == 0 ? 0 : word[length - lyndon];
    for (int letter = least;
        letter < letters.length() && (length != 10 || !late.getAsBoolean());
        letter++) {
      Block next =
          blockLength == 0 ? empty : (last.length < blockLength ? last : last.rest).longer[letter];
      word[length] = letter;
      if (next != null) {
        grow(
            word,
            length + 1,
            length > 0 && letter == least ? lyndon : length + 1,
            next,
            words,
            late);
      }
    }
  }
}

package org.cycledb.collection;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cycledb.cycle.Cycle;

/**
 * The words of some cycles in the form that databases store: the number of characters and of
 * letters, the letters, and then each character's place among those in 2, 4 or 8 bits. Each word
 * ends in the letter 0.
 */
public final class PackedWords {
  /** Longer words, on average, are better read from the rows, which compress their runs. */
  private static final int LONGEST_MEAN = 64;

  private static final int LETTERS = 128;
  private static final int HEADING = Integer.BYTES + 1;

  private final byte[] text;
  private final int[] starts;

  /** Unpacks the words of this many cycles. */
  public PackedWords(byte[] packed, int count) {
    int length = ByteBuffer.wrap(packed).getInt();
    int bits = bits(packed[Integer.BYTES] & 0xFF);
    int each = Byte.SIZE / bits;
    text = new byte[length + each];
    for (int at = 0, from = HEADING + (packed[Integer.BYTES] & 0xFF); at < length; from++) {
      for (int codes = packed[from], end = at + each; at < end; at++, codes >>= bits) {
        text[at] = packed[HEADING + (codes & ((1 << bits) - 1))];
      }
    }
    starts = new int[count + 1];
    for (int at = 0, word = 0; at < length; at++) {
      if (text[at] == 0) {
        starts[++word] = at + 1;
      }
    }
  }

  /** Empty for a cycle that has none. */
  public String get(int index) {
    return new String(text, starts[index], starts[index + 1] - 1 - starts[index], ISO_8859_1);
  }

  private static int bits(int letters) {
    return letters <= 4 ? 2 : letters <= 16 ? 4 : 8;
  }

  /** No bytes if the words are long, or not plain ASCII. */
  public static byte[] pack(List<Cycle> cycles) {
    StringBuilder joined = new StringBuilder(16 * cycles.size());
    for (Cycle cycle : cycles) {
      String word = Objects.toString(cycle.symbols(), "");
      if (joined.length() + word.length() > LONGEST_MEAN * cycles.size() || word.indexOf(0) >= 0) {
        return new byte[0];
      }
      joined.append(word).append((char) 0);
    }
    byte[] text = joined.toString().getBytes(StandardCharsets.UTF_8);
    return text.length == joined.length() ? pack(text) : new byte[0];
  }

  private static byte[] pack(byte[] text) {
    int[] codes = new int[LETTERS];
    for (byte letter : text) {
      codes[letter] = 1;
    }
    int[] letters = IntStream.range(0, LETTERS).filter(letter -> codes[letter] > 0).toArray();
    int bits = bits(letters.length);
    int from = HEADING + letters.length;
    byte[] packed = new byte[from + (text.length * bits + 7) / 8];
    ByteBuffer.wrap(packed).putInt(text.length).put((byte) letters.length);
    for (int i = 0; i < letters.length; i++) {
      codes[letters[i]] = i;
      packed[HEADING + i] = (byte) letters[i];
    }
    for (int at = 0; at < text.length; at++) {
      packed[from + ((at * bits) >> 3)] |= (byte) (codes[text[at]] << ((at * bits) & 7));
    }
    return packed;
  }
}

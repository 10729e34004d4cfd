package org.cycledb.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GrammarTest {
  private static List<String> words(Grammar grammar, int length) {
    return grammar.words(length, any -> true, () -> false);
  }

  /** Random letters, but never the forbidden block. */
  private static String itinerary(String alphabet, String forbidden, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    StringBuilder text = new StringBuilder();
    while (text.length() < 100_000) {
      text.append(alphabet.charAt(random.nextInt(alphabet.length())));
      if (text.indexOf(forbidden, text.length() - forbidden.length()) >= 0) {
        text.setLength(text.length() - 1);
      }
    }
    return text.toString();
  }

  @Test
  void theGoldenMeanShiftHasItsKnownCounts() {
    Grammar grammar = new Grammar("10", itinerary("01", "00", 1), UnaryOperator.identity());
    // Möbius inversion of the Lucas numbers.
    assertThat(IntStream.rangeClosed(1, 14).map(length -> words(grammar, length).size()))
        .containsExactly(1, 1, 1, 1, 2, 2, 4, 5, 8, 11, 18, 25, 40, 58);
    assertThat(grammar.growth()).isBetween(1.617, 1.619);
  }

  @Test
  void listsTheWordsThatTryingEveryStringFinds() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 6; trial++) {
      String forbidden = Integer.toString(27 + random.nextInt(27), 3).substring(1);
      Grammar grammar =
          new Grammar("012", itinerary("012", forbidden, trial), UnaryOperator.identity());
      for (int length = 1, all = 3; length <= 7; length++, all *= 3) {
        List<String> expected = new ArrayList<>();
        for (int number = all; number < 2 * all; number++) {
          String word = Integer.toString(number, 3).substring(1);
          if (!word.repeat(3).contains(forbidden) && leastOfItsRotations(word)) {
            expected.add(word);
          }
        }
        assertThat(words(grammar, length)).isEqualTo(expected);
      }
    }
  }

  @Test
  void theImageOfARareBlockCountsButATwinAttractorDoesNot() {
    UnaryOperator<String> swap = text -> text.replace('0', 'x').replace('1', '0').replace('x', '1');
    String symmetric = itinerary("01", "000", 1).replaceAll("111+", "11");
    assertThat(words(new Grammar("01", symmetric, swap), 4)).containsExactly("0011");
    Grammar rare = new Grammar("01", symmetric + "01" + "0001".repeat(5) + "01", swap);
    assertThat(words(rare, 4)).containsExactly("0001", "0011", "0111");
    assertThat(words(new Grammar("01", itinerary("01", "00", 1), swap), 3)).containsExactly("011");
  }

  private static boolean leastOfItsRotations(String word) {
    return IntStream.range(1, word.length())
        .allMatch(i -> word.compareTo(word.substring(i) + word.substring(0, i)) < 0);
  }
}

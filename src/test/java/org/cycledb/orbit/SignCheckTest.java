package org.cycledb.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Symbols;
import org.junit.jupiter.api.Test;

class SignCheckTest {
  @Test
  void signsThatFollowFromTheLettersNeverClashAndOneThatDoesNotIsFound() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 20; trial++) {
      int reversing = random.nextInt(8);
      SignCheck signs = new SignCheck();
      for (int i = 0; i < 300; i++) {
        signs.add(cycle(Integer.toString(random.nextInt(20_000), 3), reversing, 1));
      }
      assertThat(signs.clash()).isEmpty();
      signs.add(cycle("0011220121", reversing, -1));
      assertThat(signs.clash()).contains("0011220121");
    }
  }

  /** Each letter whose bit is set reverses the sign. */
  private static Cycle cycle(String word, int reversing, int sign) {
    long turns = word.chars().filter(letter -> ((reversing >> (letter - '0')) & 1) == 1).count();
    return Cycle.builder()
        .symbols(Symbols.verbatim(word))
        .stability(turns % 2 == 0 ? 2 * sign : -2 * sign)
        .build();
  }
}

package org.cycledb.orbit;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.cycledb.cycle.Cycle;
import org.jspecify.annotations.Nullable;

/**
 * Tests a partition by the signs of its cycles' stabilities. If the return map folds only at the
 * cuts, each short block of symbols either keeps the unstable direction or reverses it, and the
 * sign of Λ is the product of its blocks' signs. So each cycle is a linear equation, modulo 2, in
 * those. Round a fold with no cut, a word has two cycles of opposite signs, and the equations
 * clash.
 */
final class SignCheck {
  private static final int BLOCK = 3;

  /** The bit of an equation's right-hand side. Each block has a higher one. */
  private static final int NEGATIVE = 0;

  private final Map<String, Integer> bits = new HashMap<>();

  /** The equations so far, by their highest bits, which all differ. */
  private final Map<Integer, BitSet> equations = new HashMap<>();

  private @Nullable String clash;

  void add(Cycle cycle) {
    if (clash != null || cycle.symbols() == null) {
      return;
    }
    String word = String.valueOf(cycle.symbols());
    String round = word.repeat(BLOCK);
    BitSet equation = new BitSet();
    equation.set(NEGATIVE, cycle.stability() < 0);
    for (int i = 0; i < word.length(); i++) {
      equation.flip(bits.computeIfAbsent(round.substring(i, i + BLOCK), block -> bits.size() + 1));
    }
    while (equation.length() > 1) {
      BitSet known = equations.putIfAbsent(equation.length(), equation);
      if (known == null) {
        return;
      }
      equation.xor(known);
    }
    clash = equation.get(NEGATIVE) ? word : null;
  }

  /** The first word whose sign the others rule out. */
  Optional<String> clash() {
    return Optional.ofNullable(clash);
  }
}

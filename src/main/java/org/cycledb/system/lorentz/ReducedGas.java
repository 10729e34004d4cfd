package org.cycledb.system.lorentz;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cycledb.cycle.Cycle;
import org.cycledb.cycle.Layout;
import org.cycledb.cycle.Symbols;
import org.cycledb.cycle.Words;
import org.cycledb.system.CycleSink;

/**
 * The cycles that close up to a rotation by a multiple of 60°. A symbol is a bounce: a to k turn by
 * 30° to 330° on to a short flight, and A to K on to a long one.
 */
final class ReducedGas extends LorentzGas {
  static final String KIND = "lorentz-gas-reduced";

  private static final String CORRELATION = "G";

  ReducedGas(double gap) {
    super(KIND, gap);
  }

  @Override
  public Layout layout() {
    return new Layout(0, List.of(CORRELATION));
  }

  /** A cycle that closes up to a rotation has no one angle round the disk. */
  @Override
  public List<String> variables() {
    return super.variables().subList(0, 3);
  }

  @Override
  public Optional<String> correlation() {
    return Optional.of(CORRELATION);
  }

  @Override
  public List<String> caveats() {
    return List.of(
        "the diffusion constant of reduced cycles, the mean of G over 4, is heuristic: it agrees"
            + " with simulations, but is not proved.");
  }

  @Override
  int rounds(int total) {
    return 1;
  }

  @Override
  void images(Reflections orbit, Cycle.Builder shared, CycleSink sink) {
    shared.observables(orbit.correlation());
    Set<String> words = new HashSet<>();
    for (int symmetry = 0; symmetry < 4; symmetry++) {
      StringBuilder word = new StringBuilder();
      for (int letter : Turns.image(orbit.word, symmetry)) {
        word.append((char) ((Turns.leaving(letter) == 0 ? 'a' : 'A') + Turns.turn(letter) - 1));
      }
      String least = Words.leastRotation(word.toString());
      if (words.add(least)) {
        sink.accept(shared.symbols(Symbols.verbatim(least)).build());
      }
    }
  }

  @Override
  Cycle.Builder complete(Cycle.Builder shared, String word, Reflections orbit) {
    return shared.symbols(Symbols.verbatim(word)).observables(orbit.correlation());
  }

  @Override
  int[] flights(String word, int steps) {
    return Turns.flights(turns(word), steps);
  }

  @Override
  int[] turns(String word) {
    int[] turns = new int[word.matches("[a-kA-K]+") ? word.length() : 0];
    for (int i = 0; i < turns.length; i++) {
      int arriving = word.charAt((i + turns.length - 1) % turns.length) < 'a' ? 1 : 0;
      turns[i] = Turns.letter(arriving, Character.toLowerCase(word.charAt(i)) - 'a' + 1);
      if (Turns.leaving(turns[i]) != (word.charAt(i) < 'a' ? 1 : 0)) {
        return new int[0];
      }
    }
    return turns;
  }
}

package org.cycledb.estimation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.cycledb.collection.CycleColumns;
import org.cycledb.collection.WordVisitor;
import org.cycledb.expansion.Jet;
import org.cycledb.expansion.Weight;
import org.cycledb.support.Text;
import org.cycledb.system.Estimable;

/**
 * The traces of an intermittent map's cycles, summed in groups that have the same {@link
 * RunAlphabet}, and from them the determinant as a polynomial with a variable for each letter.
 */
final class GroupedTraces implements WordVisitor {
  /** No group with more letters is ever complete and of any weight. */
  private static final int MOST_LETTERS = 40;

  /** Repeats are needed to a little over twice the reach of the cycles themselves. */
  private static final double REPEATS_REACH = 2.2;

  private static final long[] HASHES = new SplittableRandom(1).longs(1 << 15).toArray();

  private final Estimable map;
  private final RunAlphabet letters;
  private final CompleteRange range;
  private final int width;
  private final boolean divergent;
  private final Map<Long, Group> byHash = new HashMap<>();
  private final Map<String, Double> needs = new HashMap<>(Map.of("", 0.0));
  private final Map<String, double[]> coefficients = new HashMap<>();
  private final char[] read = new char[MOST_LETTERS];
  private final double[] term;

  private static final class Group {
    final String letters;
    final Jet.Sum trace;
    double words;

    /** The share of the reach that its furthest cycle takes. */
    double need;

    Group(String letters, int width) {
      this.letters = letters;
      trace = new Jet.Sum(width);
    }
  }

  /**
   * For cycles with this many quantities, the first being ln|Λ| and the second the translation.
   *
   * @param divergent whether the mean time diverges, so that only the translation counts
   */
  GroupedTraces(
      Estimable map, RunAlphabet letters, CompleteRange range, int quantities, boolean divergent) {
    this.map = map;
    this.letters = letters;
    this.range = range;
    this.divergent = divergent;
    width = Jet.width(quantities);
    term = new double[width];
    coefficients.put("", Jet.one(width));
  }

  @Override
  public void visit(String word, CycleColumns columns, int index) {
    double log = columns.logStability(index);
    double need = range.share(word.length(), log);
    int count = need <= 1 ? letters.read(word, read) : 0;
    long hash = hash(new String(read, 0, count));
    double share = word.length() == 1 ? 1.0 / map.fixedPoints(word.charAt(0)) : 1;
    for (int repeats = 1;
        count > 0 && repeats * need <= REPEATS_REACH && repeats * count <= MOST_LETTERS;
        repeats++) {
      Group group = byHash.get(repeats * hash);
      if (group == null) {
        group = new Group(sorted(new String(read, 0, count).repeat(repeats)), width);
        byHash.put(repeats * hash, group);
      }
      term[Jet.VALUE] =
          share
              * Weight.DETERMINANT.size(log, 0, repeats)
              * Weight.DETERMINANT.shape(columns.multipliers(index), repeats)
              / repeats;
      for (int quantity = 0; Jet.offset(quantity) < width; quantity++) {
        double amount =
            divergent && quantity != 1
                ? 0
                : repeats * (quantity == 0 ? log : columns.quantity(quantity - 1, index));
        term[Jet.offset(quantity)] = term[Jet.VALUE] * amount;
        term[Jet.offset(quantity) + 1] = term[Jet.VALUE] * amount * amount;
      }
      group.trace.add(term);
      group.words += share * count;
      group.need = Math.max(group.need, need);
    }
  }

  private static long hash(String group) {
    long hash = 0;
    for (int i = 0; i < group.length(); i++) {
      hash += HASHES[group.charAt(i)];
    }
    return hash;
  }

  static String sorted(String letters) {
    char[] all = letters.toCharArray();
    Arrays.sort(all);
    return new String(all);
  }

  /** The groups that can be used, shortest first. */
  List<String> kept() {
    return byHash.values().stream()
        .map(group -> group.letters)
        .filter(group -> need(group) <= 1)
        .sorted(Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  /**
   * The share of the reach from which a group has all its words, and so has each group that is a
   * level lower in one letter; infinite if that is never.
   */
  double need(String name) {
    Double known = needs.get(name);
    if (known == null) {
      Group group = byHash.get(hash(name));
      boolean complete = Math.abs((group == null ? 0 : group.words) - letters.words(name)) < 0.5;
      double need = !complete ? Double.POSITIVE_INFINITY : group == null ? 0 : group.need;
      for (int i = 0; i < name.length() && need <= 1; i++) {
        char letter = name.charAt(i);
        // The first of equal letters stays in order when it is lowered.
        if (i == 0 || letter != name.charAt(i - 1)) {
          String lower = letters.isLowest(letter) ? "" : String.valueOf((char) (letter - 1));
          need = Math.max(need, need(name.substring(0, i) + lower + name.substring(i + 1)));
        }
      }
      needs.put(name, need);
      known = need;
    }
    return known;
  }

  /** A kept group's coefficient in exp(−traces), by Newton's identities in many variables. */
  double[] coefficient(String name) {
    double[] known = coefficients.get(name);
    if (known == null) {
      Jet.Sum sum = new Jet.Sum(width);
      addParts(name, 0, "", "", sum);
      known = sum.value();
      coefficients.put(name, known);
    }
    return known;
  }

  /** Over each way of sharing the letters from a place on between one trace and the rest. */
  private void addParts(String name, int from, String part, String rest, Jet.Sum sum) {
    if (from < name.length()) {
      int to = Text.runEnd(name, from);
      for (int cut = from; cut <= to; cut++) {
        addParts(name, to, part + name.substring(from, cut), rest + name.substring(cut, to), sum);
      }
      return;
    }
    Group group = part.isEmpty() ? null : byHash.get(hash(part));
    if (group != null) {
      double[] product = new double[width];
      Jet.multiply(group.trace.value(), coefficient(rest), product);
      Arrays.setAll(product, i -> -product[i] * part.length() / name.length());
      sum.add(product);
    }
  }
}

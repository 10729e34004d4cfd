package org.cycledb.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.cycledb.system.Estimable;
import org.jspecify.annotations.Nullable;

/**
 * Reads a word as letters, each a laminar run or one other symbol, and counts such words.
 *
 * <p>Runs are summed from a few lengths alone, whose places in {@link #RUNS} are their levels. A
 * letter is its family and its level, as one char, and a group of words is their letters, sorted.
 * With one laminar point, a letter is a run of 0 or more and the symbol that ends it. With several,
 * a run of 1 or more is a letter, and so is each other symbol.
 */
final class RunAlphabet {
  static final int[] RUNS = {
    0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512
  };

  private static final int LEVELS = 32;

  /** The runs on one side of one point; with no point, the other symbols. */
  record Family(Estimable.@Nullable Laminar point, Estimable.@Nullable Side side) {}

  /**
   * Letters that may be followed by the same ones.
   *
   * @param place that of their first symbol, from left to right
   * @param next −1 or 1 if the next letter must start left or right of it, and otherwise 0
   */
  private record Sort(int family, int place, int next, int count) {}

  final List<Family> families = new ArrayList<>();
  final int lowestLevel;

  private final boolean single;
  private final boolean[] laminar;

  /** By a symbol's place, and by whether what follows its run lies to the right. */
  private final int[][] familyOf;

  private final int[] placeOf;
  private final int[] levelOf = new int[RUNS[RUNS.length - 1] + 1];
  private final List<Sort> sorts = new ArrayList<>();
  private final Map<String, double[][]> paths = new HashMap<>();

  RunAlphabet(String symbols, List<Estimable.Laminar> points) {
    single = points.size() == 1;
    lowestLevel = single ? 0 : 1;
    laminar = new boolean[symbols.length()];
    familyOf = new int[symbols.length()][2];
    placeOf = new int[symbols.chars().max().orElseThrow() + 1];
    Arrays.fill(levelOf, -1);
    IntStream.range(0, RUNS.length).forEach(level -> levelOf[RUNS[level]] = level);
    IntStream.range(0, symbols.length()).forEach(place -> placeOf[symbols.charAt(place)] = place);
    families.add(new Family(null, null));
    for (Estimable.Laminar point : points) {
      int place = symbols.indexOf(point.symbol());
      laminar[place] = true;
      for (Estimable.Side side : point.sides()) {
        int family = families.size();
        families.add(new Family(point, side));
        familyOf[place][side.direction() > 0 ? 1 : 0] = family;
        familyOf[place][side.direction() >= 0 ? 1 : 0] = family;
        int enders =
            (side.direction() <= 0 ? place : 0)
                + (side.direction() >= 0 ? symbols.length() - 1 - place : 0);
        sorts.add(new Sort(family, place, single ? 0 : side.direction(), single ? enders : 1));
      }
    }
    for (int from = 0, to = 0; from < laminar.length && !single; from = ++to) {
      while (to < laminar.length && !laminar[to]) {
        to++;
      }
      sorts.add(new Sort(0, from, 0, to - from));
    }
  }

  static char letter(int family, int level) {
    return (char) (family * LEVELS + level);
  }

  static int family(char letter) {
    return letter / LEVELS;
  }

  static int level(char letter) {
    return letter % LEVELS;
  }

  /** Whether no letter of its family has a shorter run. */
  boolean isLowest(char letter) {
    return family(letter) == 0 || level(letter) == lowestLevel;
  }

  /**
   * Fills in a cyclic word's letters, and returns how many; 0 if it has a run of another length, or
   * too many.
   */
  int read(String word, char[] letters) {
    int length = word.length();
    // Start where a run does: after the last symbol that differs from the first, or ends one.
    int start = length;
    while (start > 0
        && laminar[placeOf[word.charAt(start - 1)]]
        && (single || word.charAt(start - 1) == word.charAt(0))) {
      start--;
    }
    int count = 0;
    int run = 0;
    for (int i = 0, at = start % length; i < length && start > 0; i++) {
      int place = placeOf[word.charAt(at)];
      at = at + 1 == length ? 0 : at + 1;
      int next = placeOf[word.charAt(at)];
      run += laminar[place] ? 1 : 0;
      if (single ? !laminar[place] : !laminar[place] || next != place) {
        if (run >= levelOf.length || levelOf[run] < 0 || count == letters.length) {
          return 0;
        }
        int home = single ? sorts.get(0).place : place;
        letters[count++] =
            letter(
                laminar[home] ? familyOf[home][(single ? place : next) > home ? 1 : 0] : 0,
                levelOf[run]);
        run = 0;
      }
    }
    return count;
  }

  /** How many words a group has, with each rotation counted as one. */
  double words(String group) {
    char[] lowest = group.toCharArray();
    for (int i = 0; i < lowest.length; i++) {
      lowest[i] = letter(family(lowest[i]), 0);
    }
    String byFamily = new String(lowest);
    double[][] closed = paths(byFamily);
    return IntStream.range(0, sorts.size()).mapToDouble(i -> closed[i][i]).sum()
        * symmetry(byFamily)
        / symmetry(group);
  }

  /** The number of orders of a group's letters that leave it as it is. */
  static double symmetry(String group) {
    double product = 1;
    for (int i = 1, equal = 1; i < group.length(); i++) {
      equal = group.charAt(i) == group.charAt(i - 1) ? equal + 1 : 1;
      product *= equal;
    }
    return product;
  }

  /** For a sort before and a last sort, the sequences that have these families. */
  private double[][] paths(String group) {
    double[][] counts = paths.get(group);
    if (counts == null) {
      counts = new double[sorts.size()][sorts.size()];
      for (int last = 0; last < sorts.size(); last++) {
        Sort sort = sorts.get(last);
        int at = group.indexOf(letter(sort.family, 0));
        counts[last][last] = group.isEmpty() ? 1 : counts[last][last];
        for (int before = 0; before < sorts.size() && at >= 0; before++) {
          Sort earlier = sorts.get(before);
          if (earlier.next == 0 || earlier.next == Integer.signum(sort.place - earlier.place)) {
            double[][] shorter = paths(group.substring(0, at) + group.substring(at + 1));
            for (int first = 0; first < sorts.size(); first++) {
              counts[first][last] += shorter[first][before] * sort.count;
            }
          }
        }
      }
      paths.put(group, counts);
    }
    return counts;
  }
}
